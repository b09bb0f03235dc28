/* The derivatives of F. Most are zero, and these functions are inline so that a compiler sees
 * which.
 * Their callers may be built to assume finite numbers, so isnan() is of no use here.
 *
 * F = R(Δα*, Δδ) w(ϖ, μ, v_r): w is the state in the moved triad, and R turns that triad into the
 * nominal one. So a derivative by a position is a small turn of whatever it is taken of. */
#pragma once

#include "base/unrolled.h"
#include "propagate/state.h"

/* The change in `state` for a step of one mas in ra or dec. Lengths do not change. */
INLINE void state_turn(const struct star *star, enum input input, const double state[OUTPUT_COUNT],
                       double change[OUTPUT_COUNT])
{
    UNROLLED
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

/* slope[i][k] = ∂F_k/∂b_i */
INLINE void state_slopes(const struct star *star, double slope[INPUT_COUNT][OUTPUT_COUNT])
{
    double state[OUTPUT_COUNT];
    state_nominal(star, state);
    state_turn(star, INPUT_RA, state, slope[INPUT_RA]);
    state_turn(star, INPUT_DEC, state, slope[INPUT_DEC]);

    /* All but the radial velocity goes as 1/ϖ. */
    double per_parallax = 1 / star->value[INPUT_PARALLAX];
    double kms_per_mas_yr = AU_PER_YEAR_KMS * per_parallax, motion = star_proper_motion(star);
    UNROLLED
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        slope[INPUT_PARALLAX][k] = k == OUTPUT_VZ ? 0 : -state[k] * per_parallax;
        slope[INPUT_PMRA][k] = k == OUTPUT_VX ? kms_per_mas_yr : 0;
        slope[INPUT_PMDEC][k] = k == OUTPUT_VY ? kms_per_mas_yr : 0;
        slope[INPUT_RV][k] = k == OUTPUT_VZ;
    }
    UNROLLED
    for (int i = INPUT_PMRA; i <= INPUT_PMDEC; i++)
        slope[i][OUTPUT_VT] = motion > 0 ? kms_per_mas_yr * star->value[i] / motion : 0;
}

/* ∂F_k/∂b_i */
INLINE void state_jacobian(const struct star *star, double jacobian[OUTPUT_COUNT][INPUT_COUNT])
{
    double slope[INPUT_COUNT][OUTPUT_COUNT];
    state_slopes(star, slope);
    UNROLLED
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        UNROLLED
        for (int i = 0; i < INPUT_COUNT; i++)
            jacobian[k][i] = slope[i][k];
    }
}

/* ∂²F_k/∂b_i∂b_j */
INLINE void state_hessians(const struct star *star,
                           double hessian[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT])
{
    double slope[INPUT_COUNT][OUTPUT_COUNT], per_parallax = 1 / star->value[INPUT_PARALLAX];
    state_slopes(star, slope);
    UNROLLED
    for (int i = 0; i < INPUT_COUNT; i++) {
        UNROLLED
        for (int j = i; j < INPUT_COUNT; j++) {
            double change[OUTPUT_COUNT] = {0};
            if (i <= INPUT_DEC)
                state_turn(star, i, slope[j], change);
            UNROLLED
            for (int k = 0; k < OUTPUT_COUNT; k++) {
                /* The slope by parallax goes as 1/ϖ², and those by proper motion as 1/ϖ. */
                if (i == INPUT_PARALLAX && j != INPUT_RV)
                    change[k] = (j == INPUT_PARALLAX ? -2 : -1) * slope[j][k] * per_parallax;
                hessian[k][i][j] = hessian[k][j][i] = change[k];
            }
        }
    }

    /* |μ| curves only across its own direction. */
    double motion = star_proper_motion(star), per_motion = motion > 0 ? 1 / motion : 0;
    double across[2] = {star->value[INPUT_PMDEC] * per_motion,
                        -star->value[INPUT_PMRA] * per_motion};
    UNROLLED
    for (int i = 0; i < 2; i++) {
        UNROLLED
        for (int j = 0; j < 2; j++)
            hessian[OUTPUT_VT][INPUT_PMRA + i][INPUT_PMRA + j] =
                AU_PER_YEAR_KMS * per_parallax * per_motion * (across[i] * across[j]);
    }
}
