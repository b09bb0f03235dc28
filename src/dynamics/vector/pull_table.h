/* The pull of a potential's spheres as cubics in r², so that the inner loop has no logarithm.
 * Each octave of r² has the same number of cells, so a number's exponent and leading bits give
 * its cell. The relative error is below 10⁻⁹. */
#pragma once

#include "dynamics/potential.h"

/* The table covers radii from 0.004 pc to 4 Gpc. */
enum {
    FIRST_OCTAVE = -16,
    OCTAVE_COUNT = 80,
    CELL_BITS = 6,
    CELL_COUNT = OCTAVE_COUNT << CELL_BITS,
};

/* Coefficients of potential_sphere_pull(), in powers of the place within the cell, 0 to 1. */
struct pull_table {
    _Alignas(32) double doubles[CELL_COUNT][4];
    float floats[CELL_COUNT][4];
};

/* Built on first use; safe from several threads. */
const struct pull_table *pull_table_of(const struct potential *potential);
