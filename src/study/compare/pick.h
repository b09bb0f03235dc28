/* Picks stars from each bin. Every star has a random key, made from the seed and its id, and a bin
 * keeps those with the smallest. So a larger count keeps a smaller one's stars, and the order of
 * the rows does not matter. */
#pragma once

#include "astro/bins.h"
#include "study/study.h"

struct picked_star {
    uint64_t key;
    int64_t id;
};

/* Start from {0}. */
struct pick {
    const struct axis_list *axes; /* if set, a star must have the measurements for one of them */
    struct picked_bin {
        int64_t available;
        size_t count, capacity;
        struct picked_star *stars; /* by rising id */
    } bin[BINS_MOST];
    /* Every selected source is in a bin, in one of these counts, or has another defect. */
    int64_t outside;      /* a positive parallax, and a fraction that no bin holds */
    int64_t not_positive; /* a zero or negative parallax, with or without a prior */
    int64_t unmeasured;   /* in a bin's range, but with none of the axes */
    struct census census;
};

/* With a `per_bin` of 0 it only counts. */
bool pick_stars(const struct study *study, const struct bins *bins, int64_t per_bin,
                struct pick *pick, struct error *error);

/* Fails, saying why, if no bin has a star. */
bool pick_check_any(const struct study *study, const struct bins *bins, const struct pick *pick,
                    struct error *error);

/* Sources with a defect other than the sign of their parallax. */
int64_t pick_unusable(const struct pick *pick);

/* Appends a line for each such defect, and one for the stars that have none of the axes. */
void pick_describe_unusable(const struct pick *pick, struct text *notes);

/* Appends a line on the stars that lie in no bin, if there are any. */
void describe_unbinned(const struct bins *bins, int64_t outside, int64_t not_positive,
                       struct text *notes);

void pick_free(struct pick *pick);
