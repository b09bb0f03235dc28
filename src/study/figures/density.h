/* Where a sample's stars lie: each of a few, or counts on grids for many. */
#pragma once

#include "study/catalog/cut.h"
#include "study/catalog/source_stream.h"

/* More dots than this would hide each other, and make a large file. */
enum { DENSITY_POINTS_MOST = 5000 };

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
    int64_t beyond;  /* stars that count, but lie in no cell */
};

/* Start from {0}. A star has an x, and a y for each map. */
struct density {
    struct density_map map[2];
    int map_count;
    int64_t count;
    double (*points)[3];  /* the first DENSITY_POINTS_MOST */
    struct census census; /* its corrections and flags count only the stars that are drawn */
};

static inline bool density_has_points(const struct density *density)
{
    return density->count <= DENSITY_POINTS_MOST;
}

bool density_add_map(struct density *density, struct density_axis x, struct density_axis y,
                     struct error *error);

void density_add(struct density *density, const double point[3]);

/* The range of the stars along one of their coordinates, without those that lie more than `reach`
 * times the width of the central 90% beyond it. */
void density_range(const struct density *density, int side, double reach, double range[2]);

/* The same for any values, of which there must be one. Reorders them. */
void range_without_outliers(double *values, size_t count, double reach, double range[2]);

enum density_kind {
    DENSITY_GALAXY, /* map 0 is x against y and map 1 x against z, in kpc */
    DENSITY_HR,     /* map 0 is BP−RP against M_G */
};

/* The paper's Figs. 3 and 4, in memory that does not grow with the stars. A star is placed by its
 * second-order mean position in the study's frame, or by M_G = G + 5 log ϖ − 10 without extinction.
 * Under a prior, both use the posterior's mean. Fails if no star is on the map. */
bool density_count(const struct study *study, const struct stream_input *input,
                   enum density_kind kind, double max_fraction, struct density *density,
                   struct error *error);

void density_free(struct density *density);
