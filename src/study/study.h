/* What every piece of work on a sample is told: which sources, corrected how, in what frame. */
#pragma once

#include "estimate/jobs.h"
#include "store/cursor.h"
#include "study/census.h"
#include "study/what_if.h"

struct study {
    struct workspace *workspace; /* NULL for work on files alone */
    struct dataset sample;
    const char *where; /* an SQL condition, or NULL */
    unsigned corrections;
    bool has_what_if;
    struct what_if what_if;
    struct prior prior;
    struct frame frame;
    struct galaxy galaxy;
    struct workers workers;
    uint64_t seed;
    const struct progress *progress;
    struct text *notes; /* receives what the user should know, a line each */
    bool cannot_cache;  /* learnt on the first try, and noted then */
};

static inline struct sampler study_sampler(const struct study *study)
{
    return (struct sampler){study->workers.kernel, study->seed};
}

static inline struct recipe study_recipe(const struct study *study, struct method method,
                                         const struct axis_list *axes)
{
    struct sampler sampler = study_sampler(study);
    return recipe_make(method, axes, &study->frame, &study->galaxy, &sampler);
}

/* Applies the what-if to `source`, then checks and corrects it, and gives it the prior. */
enum defect study_prepare(const struct study *study, struct source *source, struct star *star);

/* `star` is NULL for a source that cannot be used. */
typedef bool source_visitor(void *context, const struct source_row *row, const struct star *star,
                            struct error *error);

/* Visits each selected source, and counts it in `census`. */
bool study_scan(const struct study *study, source_visitor *visit, void *context,
                struct census *census, struct error *error);

/* Fetches a selected source again, through a cursor opened by id. */
bool study_fetch(const struct study *study, struct cursor *by_id, int64_t id,
                 struct source_row *row, struct error *error);

/* Does the jobs, through the cache. What finished before a cancel is kept. */
bool study_run(struct study *study, struct job *jobs, size_t count, const struct progress *progress,
               struct error *error);
