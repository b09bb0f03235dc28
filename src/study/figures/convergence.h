/* How Monte Carlo closes in on the reference, for one star, as the samples grow. */
#pragma once

#include "propagate/deviation.h"
#include "study/study.h"

enum { CONVERGENCE_SEEDS = 5, CONVERGENCE_MOST_STEPS = 11 };

struct convergence {
    int step_count;
    int64_t samples[CONVERGENCE_MOST_STEPS]; /* from 10 to 10⁶, or to a tenth of the reference's */
    struct deviations sampled[CONVERGENCE_MOST_STEPS][CONVERGENCE_SEEDS];
    struct deviations noise; /* the scatter that theory expects is this over √N */
    struct method_list analytic;
    struct deviations levels[METHODS_MOST]; /* of the analytic methods */
    unsigned reference_flags;
};

/* The seeds count up from the study's. Of `methods`, the analytic ones become levels. */
bool convergence_measure(struct study *study, const struct star *star,
                         const struct method_list *methods, struct method reference,
                         struct convergence *convergence, struct error *error);
