#include "propagate/state.h"

#include "propagate/derivatives.h"

void state_at(const struct star *star, const double offset[INPUT_COUNT], double state[OUTPUT_COUNT])
{
    /* A star at a pole, whose twist is 0, is treated as if it lay on the equator. */
    double cos_dec = 1 / sqrt(1 + star->twist * star->twist), sin_dec = star->twist * cos_dec;
    double dec = star->twist == 0 ? 0 : star->value[INPUT_DEC] * RADIANS_PER_DEGREE;
    struct rotation nominal = {{{0, 1, 0}, {-sin_dec, 0, cos_dec}, {cos_dec, 0, sin_dec}}};
    struct rotation moved = triad_at(offset[INPUT_RA] * RADIANS_PER_MAS / cos_dec,
                                     dec + offset[INPUT_DEC] * RADIANS_PER_MAS);

    double parallax = star->value[INPUT_PARALLAX] + offset[INPUT_PARALLAX];
    double r = PARSEC_MAS / parallax;
    double east = AU_PER_YEAR_KMS * (star->value[INPUT_PMRA] + offset[INPUT_PMRA]) / parallax;
    double north = AU_PER_YEAR_KMS * (star->value[INPUT_PMDEC] + offset[INPUT_PMDEC]) / parallax;
    double outward = star->value[INPUT_RV] + offset[INPUT_RV];

    double equatorial[STATE_COUNT];
    rotate_back(&moved, (double[3]){0, 0, r}, equatorial);
    rotate_back(&moved, (double[3]){east, north, outward}, equatorial + 3);
    state_rotate(&nominal, equatorial, state);
    state[OUTPUT_R] = r;
    state[OUTPUT_VT] = sqrt(east * east + north * north);
}

void state_offset(const struct star *star, const double centre[OUTPUT_COUNT],
                  const double input[INPUT_COUNT], double offset[OUTPUT_COUNT])
{
    /* Below this share of a value, second-order terms are smaller than rounding. */
    const double tiny = 1e-11;
    state_at(star, input, offset);
    for (int k = 0; k < OUTPUT_COUNT; k++)
        offset[k] -= centre[k];
    if (star_fraction(star) >= tiny)
        return;
    double jacobian[OUTPUT_COUNT][INPUT_COUNT];
    state_jacobian(star, jacobian);
    bool motion_is_fixed =
        star->error[INPUT_PMRA] + star->error[INPUT_PMDEC] < tiny * star_proper_motion(star);
    bool place_is_fixed = (star->error[INPUT_RA] + star->error[INPUT_DEC]) * RADIANS_PER_MAS < tiny;
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        if (k != OUTPUT_R && !(k == OUTPUT_VT ? motion_is_fixed : place_is_fixed))
            continue;
        offset[k] = 0;
        for (int i = 0; i < INPUT_COUNT; i++)
            offset[k] += jacobian[k][i] * input[i];
    }
}
