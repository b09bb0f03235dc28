/* An estimate: what a recipe gives for one star. */
#pragma once

#include "axes/axes.h"

/* p16 and p84 are the points of ±1σ: 15.87% and 84.13%. */
enum { QUANTILE_P16, QUANTILE_MEDIAN, QUANTILE_P84, QUANTILE_COUNT };
#define QUANTILE_LEVELS                               \
    {                                                 \
        0.15865525393145705, 0.5, 0.84134474606854295 \
    }

/* Indexed like the recipe's axes, and in their units. NaN stands for no result, and `flags` say
 * why. It is 5 kB, mostly unused: pass it by pointer. */
struct estimate {
    size_t count;
    unsigned flags;  /* the star's own too */
    int64_t redrawn; /* draws whose parallax was not positive */
    double mean[AXES_MOST];
    double quantile[AXES_MOST][QUANTILE_COUNT];
    double covariance[MAPPED_PAIRS_MOST]; /* see estimate_covariance() */
};

static inline double estimate_covariance(const struct estimate *estimate, size_t first,
                                         size_t second)
{
    return estimate->covariance[pair_index(first, second)];
}

static inline double estimate_variance(const struct estimate *estimate, size_t axis)
{
    double variance = estimate_covariance(estimate, axis, axis);
    return variance <= 0 ? 0 : variance; /* rounding can leave a true zero just below it */
}

/* One standard deviation. */
static inline double estimate_sigma(const struct estimate *estimate, size_t axis)
{
    return sqrt(estimate_variance(estimate, axis));
}

/* 0 where either axis has no error. */
static inline double estimate_correlation(const struct estimate *estimate, size_t first,
                                          size_t second)
{
    return correlation_of(estimate_covariance(estimate, first, second),
                          estimate_variance(estimate, first) * estimate_variance(estimate, second));
}

/* Makes it an estimate of `count` axes that has no result. */
static inline void estimate_clear(struct estimate *estimate, size_t count, unsigned flags)
{
    estimate->count = count;
    estimate->flags = flags;
    estimate->redrawn = 0;
    for (size_t i = 0; i < count; i++) {
        estimate->mean[i] = NAN;
        for (int level = 0; level < QUANTILE_COUNT; level++)
            estimate->quantile[i][level] = NAN;
    }
    for (size_t i = 0; i < count * (count + 1) / 2; i++)
        estimate->covariance[i] = NAN;
}
