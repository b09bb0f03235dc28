/* The one way from a star and a recipe to an estimate. Commands, figures, the catalog and the
 * library all come here, directly or through estimate/jobs.h, which adds threads. */
#pragma once

#include "base/progress.h"
#include "estimate/cartesian.h"

/* On this thread. Long work reports to `progress`, which may be NULL. It fails only when it is
 * cancelled or out of memory: an axis without a result is NaN, with a flag. */
bool estimate_star(const struct star *star, const struct recipe *recipe,
                   const struct progress *progress, struct estimate *estimate, struct error *error);

enum { DRAWS_MOST = 1000000 };

/* The same for a Monte Carlo recipe of at most DRAWS_MOST draws, and keeps them:
 * draws[axis × the count of draws + n]. They are NaN for an axis that does not apply. */
bool estimate_with_draws(const struct star *star, const struct recipe *recipe,
                         const struct progress *progress, struct estimate *estimate, double *draws,
                         struct error *error);

/* The first half of estimate_star() for a recipe that recipe_is_cartesian(): moments in the star's
 * triad. estimate_from_moments() is the second half, and can be repeated for other frames. */
bool estimate_moments(const struct star *star, const struct recipe *recipe,
                      const struct progress *progress, struct moments *moments, int64_t *redrawn,
                      struct error *error);

/* Each axis at the star's own values, or under a prior at the posterior's mean distance; NaN where
 * it does not apply. Returns flags. */
unsigned estimate_nominal(const struct star *star, const struct recipe *recipe,
                          double values[AXES_MOST]);

/* The exact distance in pc below which a `share` of the probability lies, for `count` shares.
 * Without a prior, that is of 1/ϖ for the positive part of the parallax's Gaussian. */
void estimate_distance_quantiles(const struct star *star, const double *shares, size_t count,
                                 double *distances_pc);
