#include "study/batch.h"

#include <stdlib.h>

enum { LEAST_BATCH_STARS = 128, BATCH_STARS_PER_THREAD = 16, MOST_BATCH_STARS = 2048 };

struct slot {
    struct star star;
    struct text name;
};

struct batch {
    struct study *study;
    struct batch_plan plan;
    int64_t finished; /* stars */
    size_t count, capacity;
    struct slot *slots;
    struct job *jobs;           /* star by star */
    struct estimate *estimates; /* likewise */
    struct recipe recipes[];    /* one for each method */
};

struct batch *batch_open(struct study *study, const struct batch_plan *plan, struct error *error)
{
    size_t methods = plan->methods.count;
    size_t capacity = BATCH_STARS_PER_THREAD * (size_t)study->workers.threads;
    capacity = capacity < LEAST_BATCH_STARS ? LEAST_BATCH_STARS : capacity;
    capacity = capacity > MOST_BATCH_STARS ? MOST_BATCH_STARS : capacity;
    struct batch *batch = calloc(1, sizeof *batch + methods * sizeof *batch->recipes);
    if (batch) {
        *batch = (struct batch){.study = study, .plan = *plan, .capacity = capacity};
        batch->slots = calloc(capacity, sizeof *batch->slots);
        batch->jobs = malloc((capacity * methods + 1) * sizeof *batch->jobs);
        batch->estimates = malloc((capacity * methods + 1) * sizeof *batch->estimates);
    }
    if (!batch || !batch->slots || !batch->jobs || !batch->estimates) {
        batch_free(batch);
        (void)memory_failure(error);
        return NULL;
    }
    for (size_t m = 0; m < methods; m++) {
        batch->recipes[m] = study_recipe(study, plan->methods.items[m], &plan->axes);
        batch->recipes[m].quantiles = plan->quantiles;
        batch->recipes[m].correlations = plan->correlations;
    }
    return batch;
}

bool batch_add(struct batch *batch, const struct star *star, const char *name, struct error *error)
{
    size_t methods = batch->plan.methods.count, first = batch->count * methods;
    struct slot *slot = &batch->slots[batch->count++];
    slot->star = *star;
    text_truncate(&slot->name, 0);
    if (name)
        text_append(&slot->name, name);
    for (size_t m = 0; m < methods; m++)
        job_start(&batch->jobs[first + m], &slot->star, &batch->recipes[m],
                  &batch->estimates[first + m]);
    return batch->count < batch->capacity || batch_flush(batch, error);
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
    const struct slot *slot = &batch->slots[place];
    size_t first = place * plan->methods.count;
    struct star_results results;
    results.star = &slot->star;
    results.name = slot->name.length ? slot->name.bytes : NULL;
    results.estimates = &batch->estimates[first];
    for (size_t m = 0; !plan->axes.count && m < plan->methods.count; m++)
        results.moments[m] =
            moments_in_frame(&batch->jobs[first + m].moments, results.star, &batch->study->frame);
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
    if (!batch)
        return;
    for (size_t i = 0; batch->slots && i < batch->capacity; i++)
        text_free(&batch->slots[i].name);
    free(batch->slots);
    free(batch->jobs);
    free(batch->estimates);
    free(batch);
}

bool star_estimate(struct study *study, const struct star *star, const struct recipe *recipes,
                   size_t count, struct estimate *estimates, struct error *error)
{
    struct job *jobs = malloc((count + 1) * sizeof *jobs);
    if (!jobs)
        return memory_failure(error);
    for (size_t i = 0; i < count; i++)
        job_start(&jobs[i], star, &recipes[i], &estimates[i]);
    bool ok = study_run(study, jobs, count, study->progress, error);
    free(jobs);
    return ok;
}
