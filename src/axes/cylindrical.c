/* Galactocentric cylindrical coordinates, with galpy's signs: the Sun is at φ = 0, and φ, vφ and
 * Lz grow with the Galaxy's rotation. */
#include "astro/units.h"
#include "axes/family.h"

/* 2 atan t. Up to this size, the series is good to 10⁻¹⁵. */
#define SERIES_LIMIT 0.125

static inline double angle_from_half_tangent(double t)
{
    double t2 = t * t, sum = -2.0 / 15;
    UNROLLED
    for (int odd = 13; odd > 0; odd -= 2)
        sum = sum * t2 + (odd % 4 == 1 ? 2.0 : -2.0) / odd;
    return sum * t;
}

/* φ is measured from its nominal value, so that ±180° is no edge. */
WIDE static unsigned map_cylindrical(const struct family_call *call,
                                     double (*restrict values)[BLOCK_STATES])
{
    const double(*restrict state)[BLOCK_STATES] = call->states->of;
    double phi = atan2(call->nominal[OUTPUT_Y], -call->nominal[OUTPUT_X]);
    double cos_phi = cos(phi), sin_phi = sin(phi), half_tangent[BLOCK_STATES];
    int count = call->states->count;
    for (int n = 0; n < count; n++) {
        double x = state[OUTPUT_X][n], y = state[OUTPUT_Y][n];
        double vx = state[OUTPUT_VX][n], vy = state[OUTPUT_VY][n];
        double radius = sqrt(x * x + y * y), per_radius = 1 / radius, spin = y * vx - x * vy;
        half_tangent[n] = (y * cos_phi + x * sin_phi) / (radius + (y * sin_phi - x * cos_phi));
        values[CYLINDRICAL_R][n] = radius;
        values[CYLINDRICAL_PHI][n] =
            (phi + angle_from_half_tangent(half_tangent[n])) * (1 / RADIANS_PER_DEGREE);
        values[CYLINDRICAL_VR][n] = (x * vx + y * vy) * per_radius;
        values[CYLINDRICAL_VPHI][n] = spin * per_radius;
        values[CYLINDRICAL_LZ][n] = spin * 1e-3;
    }
    for (int n = 0; n < count; n++) {
        double x = state[OUTPUT_X][n], y = state[OUTPUT_Y][n], along = y * sin_phi - x * cos_phi;
        if (!(fabs(half_tangent[n]) <= SERIES_LIMIT && along > 0))
            values[CYLINDRICAL_PHI][n] =
                (phi + atan2(y * cos_phi + x * sin_phi, along)) * (1 / RADIANS_PER_DEGREE);
    }
    return 0;
}

const struct axis_family cylindrical_family = {
    .basis = BASIS_CENTRED, .map = map_cylindrical, .cost = 1};
