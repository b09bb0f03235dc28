/* Weighted sums of a state's offsets from the nominal one. Offsets, unlike the state itself, keep
 * their precision when squared. */
#pragma once

#include "propagate/moments.h"

/* Start from {0}. */
struct sums {
    double weight; /* for Monte Carlo, the number of samples */
    double first[OUTPUT_COUNT];
    double products[STATE_COUNT][STATE_COUNT]; /* only [i][j ≤ i] counts */
    double r_squares, vt_squares;
    double farthest_pc; /* the largest offset in r */
    int64_t redrawn;    /* draws whose parallax was not positive */
};

void sums_add_offset(struct sums *sums, const double offset[OUTPUT_COUNT], double weight);

void sums_merge(struct sums *sums, const struct sums *more);

/* Variances are divided by the whole weight. */
void sums_to_moments(const struct sums *sums, const struct star *star, struct moments *moments);
