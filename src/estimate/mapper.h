/* Takes blocks of one star's offsets to the values of a recipe's axes. */
#pragma once

#include "estimate/recipe.h"

struct mapper {
    const struct recipe *recipe;
    const struct star *star;
    bool precise;
    struct placing {
        struct rotation rotation;     /* from the star's triad */
        double nominal[OUTPUT_COUNT]; /* in the basis */
    } in[BASIS_COUNT];
    /* For a family, under the place of its first axis. Zeroed on first use. */
    unsigned scratch_used;
    _Alignas(64) unsigned char scratch[AXES_MOST][FAMILY_SCRATCH_BYTES];
};

/* Offsets will be from this star's nominal state. For `precise`, see struct family_call. */
void mapper_start(struct mapper *mapper, const struct star *star, const struct recipe *recipe,
                  bool precise);

/* As in struct state_map, with a mapper for the context. An axis that does not apply to the star
 * gets NaN. */
unsigned mapper_apply(void *context, const struct state_block *offsets,
                      double (*values)[BLOCK_STATES]);
