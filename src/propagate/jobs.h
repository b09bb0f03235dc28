/* Runs many propagations on many threads. Even a single long one is shared among them. */
#pragma once

#include "base/progress.h"
#include "propagate/method.h"

struct job {
    const struct star *star;
    struct method method;
    uint64_t seed;
    bool done; /* one that starts so is skipped */
    bool from_cache;
    struct moments moments; /* in the star's triad */
    int64_t redrawn;        /* draws whose parallax was not positive */
};

struct workers {
    const struct kernel *kernel;
    int threads;
};

/* How many vector samples a plain one costs, generously. */
enum { PLAIN_SLOWNESS = 64 };

/* A job's cost in samples, for showing progress. */
static inline double method_cost(struct method method)
{
    return 300 + (double)method.samples;
}

/* Progress is the cost of the work done in this call. If it is cancelled, the jobs that are
 * `done` are sound. */
bool jobs_run(struct job *jobs, size_t count, const struct workers *workers,
              const struct progress *progress, struct error *error);

/* As method_propagate(), on this thread, but asking `progress` during a run that is long. */
bool propagate_watched(struct method method, const struct star *star, const struct sampler *sampler,
                       const struct progress *progress, struct moments *moments,
                       struct error *error);
