/* A wide binary's separation and relative motion. The first star's parallax serves for both
 * (El-Badry, Rix & Heintz 2021): two distances would differ by far more than the separation. */
#pragma once

#include "estimate/result.h"
#include "study/star/subject.h"

enum pair_quantity { PAIR_THETA, PAIR_SEPARATION, PAIR_DV, PAIR_ANGLE, PAIR_QUANTITY_COUNT };

/* What is worth saying about a pair, beside its stars' own flags. */
enum pair_remark {
    PAIR_PARALLAXES_DISAGREE,
    PAIR_ANGLE_UNCONSTRAINED,
    PAIR_NO_DISTANCE,
    PAIR_UNUSABLE,
    PAIR_SAME_STAR,
    PAIR_NOT_FOUND,
    PAIR_REMARK_COUNT,
};

extern const struct flag_meaning pair_remark_meanings[PAIR_REMARK_COUNT];

/* NaN stands for no result. Units are arcsec, au, km/s and degrees. */
struct pair {
    struct pair_statistics {
        double mean, sigma, quantile[QUANTILE_COUNT];
    } of[PAIR_QUANTITY_COUNT];
    double parallax_gap; /* in errors of the difference */
    unsigned flags;
    unsigned remarks;   /* bit i is for remark i */
    enum defect defect; /* with PAIR_UNUSABLE */
};

/* A pair without results. */
struct pair pair_empty(enum pair_remark why);

/* From "auto", "linear" or a Monte Carlo method's name. */
bool pair_parse_method(const char *name, struct method *method, struct error *error);

/* How many draws the method takes per pair; 0 for linear. */
int64_t pair_draws(struct method method);

/* False only if memory ran out. Safe from several threads. */
bool pair_estimate(const struct subject *first, const struct subject *second, struct method method,
                   uint64_t seed, struct pair *pair);
