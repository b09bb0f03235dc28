/* A square root of the state's covariance, to sample from. */
#pragma once

#include "propagate/moments.h"

/* factor × factorᵀ is the covariance in `frame`, in pc and km/s. `local` is in the star's triad,
 * where a position's transverse variance has not yet been lost beside its radial one, 10¹⁶ times
 * larger. Rows without a result are NaN. */
void covariance_factor(const struct moments *local, const struct star *star,
                       const struct frame *frame, double factor[STATE_COUNT][STATE_COUNT]);
