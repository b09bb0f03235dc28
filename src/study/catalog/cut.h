/* Which stars belong in a catalog, and what became of the others. */
#pragma once

#include "study/study.h"

/* A max_fraction that lets every star pass, also one with a negative parallax. */
#define NO_FRACTION_CUT INFINITY

/* 0 < σϖ/ϖ < `max_fraction`, after corrections. The paper cuts at FRACTION_LIMIT. */
static inline bool star_is_within_cut(const struct star *star, double max_fraction)
{
    return max_fraction == NO_FRACTION_CUT ||
           (star_fraction(star) > 0 && star_fraction(star) < max_fraction);
}

#define REASON_BEYOND_CUT "parallax fraction outside the cut"

struct catalog_cut {
    double max_fraction;
    bool drop_duplicated;
    bool keep_incomplete; /* stars without a velocity */
};

/* What becomes of a row. The first reason that applies is the one counted. */
enum fate {
    FATE_WRITTEN,
    FATE_UNREADABLE,
    FATE_OTHER_SHARD,
    FATE_NO_RADIAL_VELOCITY, /* most of Gaia, so it comes before any other work */
    FATE_UNUSABLE,           /* the census tells why */
    FATE_NO_VELOCITY,
    FATE_BEYOND_CUT,
    FATE_DUPLICATED,
    FATE_COUNT,
};

/* For a usable star. */
enum fate catalog_cut_judge(const struct catalog_cut *cut, const struct star *star);

/* Appends the conditions that a star must meet, or "none". */
void catalog_cut_describe(const struct catalog_cut *cut, struct text *out);

/* Start from {0}. */
struct catalog_account {
    int64_t rows[FATE_COUNT];
    struct census census; /* of the rows that were written or unusable */
};

void catalog_account_merge(struct catalog_account *account, const struct catalog_account *more);

/* Appends the rows read, written, and left out for each reason; then the corrections and the prior.
 */
void catalog_account_describe(const struct catalog_account *account, const struct study *study,
                              struct text *out);
