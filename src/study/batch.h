/* Runs a list of methods on a stream of stars, a few hundred at a time, so that every thread has
 * work and memory stays small. */
#pragma once

#include "study/study.h"

struct star_results {
    const struct star *star;
    const char *name;                     /* or NULL */
    const struct estimate *estimates;     /* of the plan's axes, one for each method */
    struct moments moments[METHODS_MOST]; /* likewise, in the study's frame, if it has no axes */
};

struct batch_plan {
    const char *task; /* for progress */
    struct method_list methods;
    int64_t star_count; /* for progress; 0 if it is unknown */
    /* Is given the stars in the order they were added. */
    bool (*take)(void *context, const struct star_results *results, struct error *error);
    void *context;
    /* With no axes, the results are Cartesian moments, whose vt is not repaired. */
    struct axis_list axes;
    bool quantiles, correlations; /* as in struct recipe */
};

struct batch;

struct batch *batch_open(struct study *study, const struct batch_plan *plan, struct error *error);

bool batch_add(struct batch *batch, const struct star *star, const char *name, struct error *error);

/* Finishes the stars added so far. */
bool batch_flush(struct batch *batch, struct error *error);

/* Accepts NULL. */
void batch_free(struct batch *batch);

/* One star's estimate for each of `count` recipes, on all threads and through the cache. */
bool star_estimate(struct study *study, const struct star *star, const struct recipe *recipes,
                   size_t count, struct estimate *estimates, struct error *error);
