/* A Monte Carlo run's draws themselves, for what moments cannot show. They are the very draws that
 * the method of the same count sums. */
#pragma once

#include "estimate/jobs.h"
#include "estimate/quantiles.h"

struct draws {
    size_t count;
    double *of[AXES_MOST];    /* by the recipe's axes; NULL for one that the star lacks */
    struct estimate estimate; /* from these draws */
    double *storage;
};

/* The draws of a Monte Carlo recipe. `progress` may be NULL. */
bool draws_take(const struct star *star, const struct recipe *recipe, int threads,
                const struct progress *progress, struct draws *draws, struct error *error);

void draws_free(struct draws *draws);

struct shape {
    double p16, median, p84;
    double skewness, excess_kurtosis; /* 0 for a Gaussian; NaN where there is no spread */
    double low, high; /* a range worth drawing: all but the far tails, never empty */
};

bool shape_of(const double *values, size_t count, struct shape *shape, struct error *error);

/* Probability densities in `bin_count` equal bins from `low` to `high`. */
void histogram_of(const double *values, size_t count, double low, double high, double *density,
                  size_t bin_count);
