/* The published biases of EDR3 and DR3 astrometry. */
#pragma once

#include "astro/rotation.h"
#include "astro/source.h"

enum correction {
    CORRECT_ZEROPOINT = 1 << 0, /* Lindegren et al. 2021, A&A 649, A4 */
    CORRECT_PLANE = 1 << 1,     /* Ding et al. 2024, A&A 691, A81 */
    CORRECT_SPIN = 1 << 2,      /* Cantat-Gaudin & Brandt 2021, A&A 649, A124 */
    CORRECT_STANDARD = CORRECT_ZEROPOINT | CORRECT_SPIN,
    CORRECT_PAPER = CORRECT_STANDARD | CORRECT_PLANE,
};

enum { CORRECTION_COUNT = 3 };

/* Entry i is for bit i. */
extern const char *const correction_names[CORRECTION_COUNT];

/* Amounts to subtract. NaN where a correction was not asked for or does not cover the source. */
struct bias {
    double zeropoint_mas;
    double plane_mas; /* takes the place of zeropoint_mas */
    double pmra_mas_yr, pmdec_mas_yr;
};

/* `triad` is that of the source's direction. The source's release is not looked at. */
struct bias bias_find(const struct source *source, const struct rotation *triad,
                      unsigned corrections);

/* "none", or the names with commas between. */
const char *corrections_spell(unsigned corrections);
