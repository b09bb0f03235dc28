/* The paper's Fig. 2: the CPU time that one thread takes from a source's catalogue values to its
 * mean and covariance in the frame. Bias corrections and the mending of vt are not counted. */
#pragma once

#include "astro/bins.h"
#include "store/run.h"
#include "study/study.h"

struct timing {
    struct method_list methods;
    struct method_time {
        int64_t runs;           /* propagations timed */
        struct summary seconds; /* a propagation, over the rounds that they were timed in */
    } time[METHODS_MOST];
};

/* Times `timing->methods` on a few stars of each bin. Nothing is cached. */
bool timing_measure(const struct study *study, const struct bins *bins, struct timing *timing,
                    struct error *error);
