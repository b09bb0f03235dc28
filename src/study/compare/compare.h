/* The paper's comparison: each method against the reference, bin by bin. */
#pragma once

#include "store/run.h"
#include "study/study.h"

/* One star's deviations. They last until the observer returns. */
struct compared_star {
    const struct star *star; /* as the reference saw it */
    bool dominated;          /* one draw dominates the reference, and inflates errors' deviations */
    const double *of[METHODS_MOST]; /* of[method][quantity], for the run's kept quantities */
};

/* Either function may be NULL. */
struct compare_observer {
    bool (*star_done)(void *context, const struct compared_star *star, struct error *error);
    /* The run has one more finished bin. */
    void (*bin_done)(void *context, const struct run *run);
    void *context;
    bool skips_summaries; /* leaves the bins' summaries empty, and so needs no memory for them */
};

/* `run` comes with its methods, reference, bins and per_bin, and perhaps axes, limits and
 * keeps_reference. This fills in the study's settings and the findings. `observer` may be NULL. */
bool compare_methods(struct study *study, struct run *run, const struct compare_observer *observer,
                     struct error *error);

/* Quantiles are interpolated linearly, as NumPy's are. Sorts `values`. */
struct summary summary_of(double *values, size_t count);
