/* Makes many estimates on many threads. Even a single long one is shared among them. */
#pragma once

#include "estimate/estimate.h"

struct job {
    const struct star *star;
    const struct recipe *recipe;
    struct estimate *estimate; /* receives the result */
    double *draws;             /* as for estimate_with_draws(); or NULL */
    bool done;                 /* one that starts so is skipped */
    bool from_cache;
    /* Where the recipe is Cartesian, the moments in the star's triad, which the cache keeps. */
    struct moments moments;
};

/* Cheaper than an initialiser, which would also clear the moments. */
static inline void job_start(struct job *job, const struct star *star, const struct recipe *recipe,
                             struct estimate *estimate)
{
    job->star = star;
    job->recipe = recipe;
    job->estimate = estimate;
    job->draws = NULL;
    job->done = job->from_cache = false;
}

/* Progress is the cost of the work done in this call. If it is cancelled, the jobs that are
 * `done` are sound. The results are those of estimate_star(), whatever `threads` is. */
bool jobs_run(struct job *jobs, size_t count, int threads, const struct progress *progress,
              struct error *error);
