/* How Monte Carlo closes in on the reference, for one star, as the draws grow. */
#pragma once

#include "store/run.h"
#include "study/study.h"

enum { CONVERGENCE_SEEDS = 5, CONVERGENCE_MOST_STEPS = 11 };

/* Start from {0}, and set the first two members. Quantities are numbered as a run's are. */
struct convergence {
    struct axis_list axes; /* none for the paper's four deviations */
    struct method reference;

    bool has_prior;
    int quantity_count, step_count;
    /* From 10 to 10⁶, or 10⁴ where orbits are integrated, and to a tenth of the reference's. */
    int64_t samples[CONVERGENCE_MOST_STEPS];
    double sampled[CONVERGENCE_MOST_STEPS][CONVERGENCE_SEEDS][RUN_QUANTITIES_MOST];
    double noise[RUN_QUANTITIES_MOST]; /* the scatter that theory expects is this over √N */
    struct method_list analytic;
    double levels[METHODS_MOST][RUN_QUANTITIES_MOST]; /* of the analytic methods */
    unsigned reference_flags;
};

/* The seeds count up from the study's. Of `methods`, the analytic ones become levels. */
bool convergence_measure(struct study *study, const struct star *star,
                         const struct method_list *methods, struct convergence *convergence,
                         struct error *error);
