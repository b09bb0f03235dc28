/* The paper's four measures of how far a result lies from the reference. */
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

/* The typical deviations of that many samples. Heavy tails make those of the errors larger. */
struct deviations deviations_of_noise(const struct moments *moments, double samples);
