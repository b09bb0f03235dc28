/* The analytic methods for any functions of the state, from their values at a few dozen points.
 * The points lie along the columns of the inputs' Cholesky factor, so the inputs count as
 * independent with unit errors. */
#pragma once

#include "propagate/block.h"

enum { MAPPED_MOST = 32, MAPPED_PAIRS_MOST = MAPPED_MOST * (MAPPED_MOST + 1) / 2 };

struct state_map {
    size_t count; /* of the functions */
    /* From offsets from the nominal state, in the star's triad. Returns flags. */
    unsigned (*apply)(void *context, const struct state_block *offsets,
                      double (*values)[BLOCK_STATES]);
    void *context;
};

/* Where a lower triangle, stored row by row, holds an element. */
static inline size_t pair_index(size_t first, size_t second)
{
    return first > second ? first * (first + 1) / 2 + second : second * (second + 1) / 2 + first;
}

struct mapped_moments {
    unsigned flags;
    double mean[MAPPED_MOST];
    double covariance[MAPPED_PAIRS_MOST]; /* see pair_index() */
};

/* By central differences. */
void linear_mapped(const struct star *star, const struct state_map *map,
                   struct mapped_moments *moments);
void second_order_mapped(const struct star *star, const struct state_map *map,
                         struct mapped_moments *moments);

/* Only for a star that unscented_propagate() has a result for. */
void unscented_mapped(const struct star *star, const struct state_map *map,
                      struct mapped_moments *moments);
