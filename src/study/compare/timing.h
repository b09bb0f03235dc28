/* The paper's Fig. 2: the CPU time that one thread takes from a source's catalogue values to its
 * mean and covariance in the frame, or to the means and errors of some axes. Bias corrections are
 * not counted. A prior is, for the methods that honour it. */
#pragma once

#include "astro/bins.h"
#include "store/run.h"
#include "study/study.h"

struct timing {
    struct method_list methods;
    struct axis_list axes; /* none for the Cartesian state */
    int64_t stars;         /* that were tried */
    struct method_time {
        int64_t stars; /* those that it has a result for, on which alone it is timed */
        int64_t runs;  /* propagations timed */
        /* Per propagation, over the rounds that they were timed in. NaN if `stars` is 0. */
        struct summary seconds;
    } time[METHODS_MOST];
};

/* Times `timing->methods` for `timing->axes`, on a few stars of each bin. Nothing is cached. */
bool timing_measure(const struct study *study, const struct bins *bins, struct timing *timing,
                    struct error *error);

/* Times a run's methods on its bins, as run_advise() needs. */
bool timing_of_run(const struct study *study, const struct run *run, struct timing *timing,
                   struct error *error);
