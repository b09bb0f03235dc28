/* The paper's comparison: each method against the reference, bin by bin. */
#pragma once

#include "store/run.h"
#include "study/study.h"

/* Either function may be NULL. */
struct compare_observer {
    /* `deviations` has an entry for each of the run's methods. */
    bool (*star_done)(void *context, const struct star *star, const struct deviations *deviations,
                      bool reference_dominated, struct error *error);
    /* The run has one more finished bin. */
    void (*bin_done)(void *context, const struct run *run);
    void *context;
};

/* `run` comes with its methods, reference, bins and count a bin; this fills in its findings.
 * `observer` may be NULL. */
bool compare_methods(struct study *study, struct run *run, const struct compare_observer *observer,
                     struct error *error);

/* Quantiles are interpolated linearly, as NumPy's are. Sorts `values`. */
struct summary summary_of(double *values, size_t count);
