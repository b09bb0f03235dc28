/* Many states at once, an array per output, so that loops over them vectorise. */
#pragma once

#include "propagate/moments.h"

enum { BLOCK_STATES = 256 };

/* In pc and km/s. */
struct state_block {
    _Alignas(64) double of[OUTPUT_COUNT][BLOCK_STATES];
    int count;
};

static inline void state_block_add(struct state_block *block, const double state[OUTPUT_COUNT])
{
    for (int k = 0; k < OUTPUT_COUNT; k++)
        block->of[k][block->count] = state[k];
    block->count++;
}
