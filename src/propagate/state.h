/* The function F that the methods propagate errors through. Outputs are in the star's triad, in pc
 * and km/s. Inputs are in the units of their errors. */
#pragma once

#include "astro/units.h"
#include "propagate/moments.h"

/* F at the star's own values. */
static inline void state_nominal(const struct star *star, double state[OUTPUT_COUNT])
{
    double parallax = star->value[INPUT_PARALLAX], kms_per_mas_yr = AU_PER_YEAR_KMS / parallax;
    state[OUTPUT_X] = state[OUTPUT_Y] = 0;
    state[OUTPUT_Z] = state[OUTPUT_R] = PARSEC_MAS / parallax;
    state[OUTPUT_VX] = kms_per_mas_yr * star->value[INPUT_PMRA];
    state[OUTPUT_VY] = kms_per_mas_yr * star->value[INPUT_PMDEC];
    state[OUTPUT_VZ] = star->value[INPUT_RV];
    state[OUTPUT_VT] = kms_per_mas_yr * star_proper_motion(star);
}

/* F by the textbook formula, sines and all, at the star's values plus `offset`. */
void state_at(const struct star *star, const double offset[INPUT_COUNT],
              double state[OUTPUT_COUNT]);

/* How far F moves from `centre`, its value at the star's own values, when the inputs move by
 * `input`. A move too small to survive that subtraction comes from the derivatives instead. */
void state_offset(const struct star *star, const double centre[OUTPUT_COUNT],
                  const double input[INPUT_COUNT], double offset[OUTPUT_COUNT]);
