/* What "good enough" means for one star. Every verdict and recommendation uses these limits. */
#pragma once

#include "estimate/result.h"
#include "propagate/deviation.h"
#include "propagate/method.h"

/* The limits that hold unless the user sets others.
 *
 * For the Cartesian state they are the paper's: means within 0.5% of the distance and of the speed,
 * and errors within 1%. Another axis may pass through zero, so its mean is judged in units of its
 * error: within a tenth. Its error may be 5% off, which a reference of 10⁴ draws can still tell. */
struct accuracy default_limits(bool of_axes);

/* The worse of position and velocity. A vector that is missing does not count. For a verdict, give
 * it deviations_from_sun(), so that the answer does not depend on the frame's origin. */
struct accuracy accuracy_of(const struct deviations *deviations);

/* False if either part of `accuracy` is NaN. */
bool accuracy_meets(struct accuracy accuracy, struct accuracy limits);

/* Whether a reference with this noise is too coarse to measure a deviation of that size. True if
 * either is NaN. */
bool noise_hides(double noise, double deviation);

/* The same for a pair of limits. */
bool reference_is_too_noisy(struct accuracy noise, struct accuracy limits);

/* Whether a method is free of noise and of truncation, wherever it has a result. */
bool method_is_exact(struct method method);

/* Whether a method can give an axis at all. */
bool method_covers(struct method method, const struct axis *axis);

/* Whether an estimate has every axis that the star's measurements allow. */
bool estimate_is_complete(const struct estimate *estimate, const struct axis_list *axes,
                          const struct star *star);

/* The flags worth a note beside results for these axes. No axes stand for the whole state. */
unsigned flags_that_touch(const struct axis_list *axes);

/* value − reference. For an angle, it is the shorter way round. */
double axis_offset(const struct axis *axis, double value, double reference);

/* What helps when a single draw dominates a Monte Carlo reference. More draws never do. */
enum remedy {
    REMEDY_CLOSED,    /* the closed form as the reference */
    REMEDY_QUANTILES, /* quote quantiles, since the closed form does not cover these axes */
    REMEDY_PRIOR,     /* 1/parallax has no usable mean or error: quote quantiles, or set a prior */
};

/* `fraction` is the largest parallax fraction concerned. */
enum remedy remedy_for_dominated(double fraction, bool closed_covers_axes);
