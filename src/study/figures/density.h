/* Star counts on fixed grids, for the paper's Figs. 3 and 4. Memory does not grow with the stars.
 */
#pragma once

#include "study/catalog/source_stream.h"

struct density_axis {
    double low, step;
    int cells;
};

/* Rounded to the decimal that it is meant to be. */
static inline double density_centre(const struct density_axis *axis, int cell)
{
    return round(1e6 * (axis->low + (cell + 0.5) * axis->step)) / 1e6;
}

struct density_map {
    struct density_axis x, y;
    int64_t *counts; /* row by row */
    int64_t inside;
};

enum density_kind {
    DENSITY_GALAXY, /* map 0 is x against y and map 1 x against z, in kpc */
    DENSITY_HR,     /* map 0 is BP−RP against M_G */
};

/* Start from {0}. */
struct density {
    struct density_map map[2];
    int map_count;
    unsigned releases;
};

/* Counts the stars with 0 < σϖ/ϖ < `max_fraction`: by their second-order mean positions in the
 * study's frame, or by M_G = G + 5 log ϖ − 10 without extinction. Fails if none is on the map. */
bool density_count(const struct study *study, const struct stream_input *input,
                   enum density_kind kind, double max_fraction, struct density *density,
                   struct error *error);

void density_free(struct density *density);
