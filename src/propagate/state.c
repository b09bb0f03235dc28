/* F = R(Δα*, Δδ) w(ϖ, μ, v_r): w is the state in the moved triad, and R turns that triad into the
 * nominal one. So a derivative by a position is a small turn of whatever it is taken of. */
#include "propagate/state.h"

#include "astro/units.h"

#include <string.h>

void state_nominal(const struct star *star, double state[OUTPUT_COUNT])
{
    double parallax = star->value[INPUT_PARALLAX], kms_per_mas_yr = AU_PER_YEAR_KMS / parallax;
    state[OUTPUT_X] = state[OUTPUT_Y] = 0;
    state[OUTPUT_Z] = state[OUTPUT_R] = PARSEC_MAS / parallax;
    state[OUTPUT_VX] = kms_per_mas_yr * star->value[INPUT_PMRA];
    state[OUTPUT_VY] = kms_per_mas_yr * star->value[INPUT_PMDEC];
    state[OUTPUT_VZ] = star->value[INPUT_RV];
    state[OUTPUT_VT] = kms_per_mas_yr * star_proper_motion(star);
}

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

/* The change in `state` for a step of one mas in ra or dec. Lengths do not change. */
static void turn(const struct star *star, enum input input, const double state[OUTPUT_COUNT],
                 double change[OUTPUT_COUNT])
{
    for (int first = 0; first < STATE_COUNT; first += 3) {
        double east = state[first + EAST] * RADIANS_PER_MAS;
        double north = state[first + NORTH] * RADIANS_PER_MAS;
        double outward = state[first + OUTWARD] * RADIANS_PER_MAS;
        bool by_ra = input == INPUT_RA;
        change[first + EAST] = by_ra ? outward - star->twist * north : 0;
        change[first + NORTH] = by_ra ? star->twist * east : outward;
        change[first + OUTWARD] = by_ra ? -east : -north;
    }
    change[OUTPUT_R] = change[OUTPUT_VT] = 0;
}

/* slope[i] is the derivative of every output by input i. */
static void find_slopes(const struct star *star, double slope[INPUT_COUNT][OUTPUT_COUNT])
{
    double state[OUTPUT_COUNT];
    state_nominal(star, state);
    memset(slope, 0, sizeof(double[INPUT_COUNT][OUTPUT_COUNT]));
    turn(star, INPUT_RA, state, slope[INPUT_RA]);
    turn(star, INPUT_DEC, state, slope[INPUT_DEC]);

    /* All but the radial velocity goes as 1/ϖ. */
    double per_parallax = 1 / star->value[INPUT_PARALLAX];
    for (int k = 0; k < OUTPUT_COUNT; k++)
        slope[INPUT_PARALLAX][k] = k == OUTPUT_VZ ? 0 : -state[k] * per_parallax;
    slope[INPUT_RV][OUTPUT_VZ] = 1;

    double kms_per_mas_yr = AU_PER_YEAR_KMS * per_parallax, motion = star_proper_motion(star);
    slope[INPUT_PMRA][OUTPUT_VX] = slope[INPUT_PMDEC][OUTPUT_VY] = kms_per_mas_yr;
    for (int i = INPUT_PMRA; i <= INPUT_PMDEC && motion > 0; i++)
        slope[i][OUTPUT_VT] = kms_per_mas_yr * star->value[i] / motion;
}

void state_jacobian(const struct star *star, double jacobian[OUTPUT_COUNT][INPUT_COUNT])
{
    double slope[INPUT_COUNT][OUTPUT_COUNT];
    find_slopes(star, slope);
    for (int k = 0; k < OUTPUT_COUNT; k++)
        for (int i = 0; i < INPUT_COUNT; i++)
            jacobian[k][i] = slope[i][k];
}

void state_hessians(const struct star *star, double hessian[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT])
{
    double slope[INPUT_COUNT][OUTPUT_COUNT], change[OUTPUT_COUNT];
    find_slopes(star, slope);
    memset(hessian, 0, sizeof(double[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT]));

    for (int i = INPUT_RA; i <= INPUT_DEC; i++) {
        for (int j = i; j < INPUT_COUNT; j++) {
            turn(star, i, slope[j], change);
            for (int k = 0; k < STATE_COUNT; k++)
                hessian[k][i][j] = hessian[k][j][i] = change[k];
        }
    }

    /* The slope by parallax goes as 1/ϖ², and those by proper motion as 1/ϖ. */
    double per_parallax = 1 / star->value[INPUT_PARALLAX];
    for (int j = INPUT_PARALLAX; j <= INPUT_PMDEC; j++)
        for (int k = 0; k < OUTPUT_COUNT; k++)
            hessian[k][INPUT_PARALLAX][j] = hessian[k][j][INPUT_PARALLAX] =
                (j == INPUT_PARALLAX ? -2 : -1) * slope[j][k] * per_parallax;

    /* |μ| curves only across its own direction. */
    double motion = star_proper_motion(star);
    double across[2] = {star->value[INPUT_PMDEC] / motion, -star->value[INPUT_PMRA] / motion};
    for (int i = 0; i < 2 && motion > 0; i++)
        for (int j = 0; j < 2; j++)
            hessian[OUTPUT_VT][INPUT_PMRA + i][INPUT_PMRA + j] =
                AU_PER_YEAR_KMS * per_parallax * across[i] * across[j] / motion;
}
