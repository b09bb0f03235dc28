/* How far a result lies from the reference: the paper's four measures, and two for any one axis. */
#pragma once

#include "propagate/moments.h"

enum quantity { QUANTITY_DR, QUANTITY_DV, QUANTITY_DSIGMA_R, QUANTITY_DSIGMA_V, QUANTITY_COUNT };

extern const char *const quantity_names[QUANTITY_COUNT + 1]; /* NULL ends it */
extern const char *const quantity_meanings[QUANTITY_COUNT];

/* Each is |a − b|/|b| for a vector of three: position, velocity, or the errors of either. It is
 * NaN where either result lacks that vector. */
struct deviations {
    double of[QUANTITY_COUNT];
};

/* Both results must be in one frame. */
struct deviations deviations_from(const struct moments *reference, const struct moments *result);

/* The same, with the reference's position and velocity measured from the Sun. This differs only in
 * the Galactocentric frame, whose distant origin makes every mean look good. */
struct deviations deviations_from_sun(const struct moments *reference, const struct moments *result,
                                      const struct frame *frame);

/* The typical deviations of that many draws. Heavy tails make those of the errors larger. */
struct deviations deviations_of_noise(const struct moments *moments, double draws);
struct deviations deviations_of_noise_from_sun(const struct moments *moments, double draws,
                                               const struct frame *frame);

/* A deviation of means and one of errors, or the limits on them. */
struct accuracy {
    double mean, error;
};

/* For one axis A: d_A = |offset of the mean|/σ and dsigma_A = |sigma − σ|/σ, where σ is the
 * reference's error. NaN where a value is missing, or where σ is 0 and the results differ. */
struct accuracy accuracy_on_axis(double mean_offset, double sigma, double reference_sigma);

/* The typical d_A and dsigma_A of that many draws. */
struct accuracy noise_on_axis(double draws);
