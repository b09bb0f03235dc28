/* A star's distance under a prior: p(r) exp(−(ϖ − 1000/r)²/2σ²), for a parallax of any sign.
 *
 * It is held at nodes evenly spaced in ln r. There it is smooth and dies away at both ends, so the
 * trapezoid rule converges exponentially. */
#pragma once

#include "astro/prior.h"

enum { POSTERIOR_NODES_MOST = 4096 };

enum posterior_use {
    POSTERIOR_FOR_MOMENTS,   /* some tens of nodes */
    POSTERIOR_FOR_QUANTILES, /* three times as many, and `below` */
};

struct posterior {
    int count;
    double step; /* in ln r */
    double mean_pc, variance_pc2;
    double log_variance; /* of ln r */
    double distance_pc[POSTERIOR_NODES_MOST];
    double weight[POSTERIOR_NODES_MOST]; /* they add up to 1 */
    double below[POSTERIOR_NODES_MOST];  /* the probability of a smaller distance */
};

/* `sigma_mas` must be above 0. */
void posterior_make(const struct prior_shape *prior, double parallax_mas, double sigma_mas,
                    enum posterior_use use, struct posterior *posterior);

/* The distance in pc below which a `share` of the probability lies. Unless NULL, `log_density`
 * receives the probability per unit of ln r there. Needs POSTERIOR_FOR_QUANTILES. */
double posterior_quantile(const struct posterior *posterior, double share, double *log_density);

/* The density per pc at a distance in pc, interpolated for figures. */
double posterior_density(const struct posterior *posterior, double distance_pc);
