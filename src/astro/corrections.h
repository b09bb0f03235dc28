/* The published biases of EDR3 and DR3 astrometry. */
#pragma once

#include "astro/rotation.h"
#include "astro/source.h"
#include "base/error.h"

enum correction {
    CORRECT_ZEROPOINT = 1 << 0, /* Lindegren et al. 2021, A&A 649, A4 */
    CORRECT_PLANE = 1 << 1,     /* Ding et al. 2024, A&A 691, A81 */
    CORRECT_SPIN = 1 << 2,      /* Cantat-Gaudin & Brandt 2021, A&A 649, A124 */
    CORRECT_INFLATION = 1 << 3, /* El-Badry, Rix & Heintz 2021, MNRAS 506, 2269 */
    CORRECT_RV_BIAS = 1 << 4,   /* Katz et al. 2023, A&A 674, A5; Blomme et al. 2023, A7 */
    CORRECT_RV_ERRORS = 1 << 5, /* Babusiaux et al. 2023, A&A 674, A32 */
    CORRECT_STANDARD = CORRECT_ZEROPOINT | CORRECT_SPIN,
    CORRECT_PAPER = CORRECT_STANDARD | CORRECT_PLANE,
    CORRECT_FULL = CORRECT_STANDARD | CORRECT_INFLATION | CORRECT_RV_BIAS | CORRECT_RV_ERRORS,
};

enum { CORRECTION_COUNT = 6 };

/* Entry i is for bit i. */
extern const char *const correction_names[CORRECTION_COUNT];

/* Amounts to subtract, and factors for errors. NaN where a correction was not asked for or does
 * not cover the source. */
struct bias {
    double zeropoint_mas;
    double plane_mas; /* takes the place of zeropoint_mas */
    double pmra_mas_yr, pmdec_mas_yr;
    double parallax_error_factor;
    double rv_kms, rv_error_factor;
};

/* `triad` is that of the source's direction. A DR4 source brings its own zero point; any other
 * is taken for DR3. */
struct bias bias_find(const struct source *source, const struct rotation *triad,
                      unsigned corrections);

/* The names of corrections and of their sets, for completion. NULL ends it. */
extern const char *const correction_words[];

/* From a list of those words, with commas between. */
bool corrections_parse(const char *text, unsigned *corrections, struct error *error);

/* "none", or the names with commas between. The text is static. */
const char *corrections_spell(unsigned corrections);
