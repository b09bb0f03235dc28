/* A Monte Carlo run's samples themselves, for what moments cannot show. They are the very samples
 * that the method of the same count sums. */
#pragma once

#include "propagate/monte_carlo.h"

enum { DRAWS_MOST = 1000000 };

struct draws {
    size_t count;
    double *of[OUTPUT_COUNT]; /* in the frame; NULL for an output that the star lacks */
    struct moments moments;   /* of these samples, in the frame */
};

bool draws_make(const struct star *star, int64_t count, const struct sampler *sampler,
                const struct frame *frame, struct draws *draws, struct error *error);

void draws_free(struct draws *draws);

/* Interpolated linearly. Reorders `values`. */
double quantile_of(double *values, size_t count, double share);

struct shape {
    double p16, median, p84;
    double skewness, excess_kurtosis; /* 0 for a Gaussian; NaN where there is no spread */
    double low, high; /* a range worth drawing: all but the far tails, never empty */
};

bool shape_of(const double *values, size_t count, struct shape *shape, struct error *error);

/* Probability densities in `bin_count` equal bins from `low` to `high`. */
void histogram_of(const double *values, size_t count, double low, double high, double *density,
                  size_t bin_count);
