#include "study/batch.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH_STARS = 128 };

struct batch {
    struct study *study;
    struct batch_plan plan;
    int64_t finished; /* stars */
    size_t count;
    struct star stars[BATCH_STARS];
    struct text names[BATCH_STARS];
    struct job jobs[]; /* star by star */
};

struct batch *batch_open(struct study *study, const struct batch_plan *plan, struct error *error)
{
    struct batch *batch =
        calloc(1, sizeof *batch + BATCH_STARS * plan->methods.count * sizeof *batch->jobs);
    if (!batch) {
        (void)memory_failure(error);
        return NULL;
    }
    batch->study = study;
    batch->plan = *plan;
    return batch;
}

bool batch_add(struct batch *batch, const struct star *star, const char *name, struct error *error)
{
    const struct method_list *methods = &batch->plan.methods;
    size_t place = batch->count++;
    batch->stars[place] = *star;
    text_truncate(&batch->names[place], 0);
    if (name)
        text_append(&batch->names[place], name);
    for (size_t m = 0; m < methods->count; m++)
        batch->jobs[place * methods->count + m] = (struct job){
            .star = &batch->stars[place], .method = methods->items[m], .seed = batch->study->seed};
    return batch->count < BATCH_STARS || batch_flush(batch, error);
}

/* Restates the progress of this batch's jobs as that of the whole plan. */
static bool report_stars(void *context, const char *task, double done, double total)
{
    (void)task;
    const struct batch *batch = context;
    struct error ignored;
    double stars = (double)batch->finished + (double)batch->count * done / total;
    return progress_report(batch->study->progress, batch->plan.task, stars,
                           (double)batch->plan.star_count, &ignored);
}

static bool hand_on(struct batch *batch, size_t place, struct error *error)
{
    const struct batch_plan *plan = &batch->plan;
    struct sampler sampler = study_sampler(batch->study);
    struct job *jobs = &batch->jobs[place * plan->methods.count];
    struct star_results results;
    results.star = &batch->stars[place];
    results.name = batch->names[place].length ? batch->names[place].bytes : NULL;
    results.jobs = jobs;
    for (size_t m = 0; m < plan->methods.count; m++) {
        if (plan->needs_speed)
            method_mend_speed(jobs[m].method, results.star, &sampler, &jobs[m].moments);
        results.moments[m] = moments_in_frame(&jobs[m].moments, results.star, &batch->study->frame);
    }
    return plan->take(plan->context, &results, error);
}

bool batch_flush(struct batch *batch, struct error *error)
{
    struct progress progress = {report_stars, batch};
    bool ok = study_run(batch->study, batch->jobs, batch->count * batch->plan.methods.count,
                        &progress, error);
    for (size_t i = 0; ok && i < batch->count; i++)
        ok = hand_on(batch, i, error);
    batch->finished += (int64_t)batch->count;
    batch->count = 0;
    return ok && progress_report(batch->study->progress, batch->plan.task, (double)batch->finished,
                                 (double)batch->plan.star_count, error);
}

void batch_free(struct batch *batch)
{
    for (size_t i = 0; batch && i < BATCH_STARS; i++)
        text_free(&batch->names[i]);
    free(batch);
}

struct single_star {
    struct moments *moments;
    size_t count;
};

static bool copy_moments(void *context, const struct star_results *results, struct error *error)
{
    (void)error;
    const struct single_star *single = context;
    memcpy(single->moments, results->moments, single->count * sizeof *single->moments);
    return true;
}

bool star_propagate(struct study *study, const struct star *star, const struct method_list *methods,
                    struct moments moments[METHODS_MOST], struct error *error)
{
    struct single_star single = {moments, methods->count};
    struct batch_plan plan = {"propagating", *methods, 1, true, copy_moments, &single};
    struct batch *batch = batch_open(study, &plan, error);
    bool ok = batch && batch_add(batch, star, NULL, error) && batch_flush(batch, error);
    batch_free(batch);
    return ok;
}
