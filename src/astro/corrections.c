#include "astro/corrections.h"

#include "astro/correction_tables.h"
#include "astro/frame.h"
#include "astro/units.h"
#include "base/array.h"

const char *const correction_names[CORRECTION_COUNT] = {"zeropoint", "plane", "spin"};

#define OBLIQUITY_RAD (84381.41100e3 * RADIANS_PER_MAS) /* of Gaia's ecliptic */
#define PLANE_HALF_WIDTH_RAD (20 * RADIANS_PER_DEGREE)

static double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* Z = Σ q_jk(G) c_j(ν) b_k(β), with q linear in G between the table's rows. */
static double zeropoint_mas(const struct zeropoint_row *table, double g_mag, double nu,
                            double sin_beta)
{
    const struct zeropoint_row *low = table;
    while (low + 2 < table + ZEROPOINT_ROWS && low[1].g_mag <= g_mag)
        low++;
    double weight = (g_mag - low->g_mag) / (low[1].g_mag - low->g_mag);

    double c1 = clamp(nu - 1.48, -0.24, 0.24), redness = clamp(1.48 - nu, 0, 0.24);
    double c2 = redness * redness * redness;
    double c3 = clamp(nu - 1.24, -INFINITY, 0), c4 = clamp(nu - 1.72, 0, INFINITY);
    double b1 = sin_beta, b2 = sin_beta * sin_beta - 1.0 / 3;
    double term[ZEROPOINT_TERMS] = {1, b1, b2, c1, c1 * b1, c1 * b2, c2, c3, c4};

    double sum_uas = 0;
    for (int i = 0; i < ZEROPOINT_TERMS; i++)
        sum_uas += term[i] * (low->q_uas[i] + weight * (low[1].q_uas[i] - low->q_uas[i]));
    return sum_uas / 1000;
}

static double sin_ecliptic_latitude(const struct source *source, const double outward[3])
{
    if (fabs(source->ecliptic_latitude_deg) <= 90)
        return sin(source->ecliptic_latitude_deg * RADIANS_PER_DEGREE);
    return outward[2] * cos(OBLIQUITY_RAD) - outward[1] * sin(OBLIQUITY_RAD);
}

/* Every comparison here is false for a missing value, which leaves the source uncovered. */
static void find_parallax_bias(const struct source *source, const double outward[3],
                               unsigned corrections, struct bias *bias)
{
    bool five = source->params_solved == 31 && source->nu_eff > 1.1 && source->nu_eff < 1.9;
    bool six =
        source->params_solved == 95 && source->pseudocolour > 1.24 && source->pseudocolour < 1.72;
    if (!(source->g_mag > 6 && source->g_mag < 21) || !(five || six))
        return;

    double nu = five ? source->nu_eff : source->pseudocolour;
    double sin_beta = sin_ecliptic_latitude(source, outward);
    double sin_b = dot3(galactic_rotation.row[2], outward);
    if (corrections & CORRECT_ZEROPOINT)
        bias->zeropoint_mas =
            zeropoint_mas(five ? lindegren_z5 : lindegren_z6, source->g_mag, nu, sin_beta);
    if ((corrections & CORRECT_PLANE) && five && fabs(sin_b) <= sin(PLANE_HALF_WIDTH_RAD))
        bias->plane_mas = zeropoint_mas(ding_z5, source->g_mag, nu, sin_beta);
}

/* A spin ω moves a star by ω × outward. Stars fainter than the table have none. */
static void find_spin_bias(double g_mag, const struct rotation *triad, struct bias *bias)
{
    bias->pmra_mas_yr = bias->pmdec_mas_yr = 0;
    for (const struct spin_row *row = spin_rows; row < spin_rows + COUNT_OF(spin_rows); row++) {
        if (g_mag < row->below_g_mag) {
            bias->pmra_mas_yr = dot3(row->omega_uas_yr, triad->row[NORTH]) / 1000;
            bias->pmdec_mas_yr = -dot3(row->omega_uas_yr, triad->row[EAST]) / 1000;
            return;
        }
    }
}

struct bias bias_find(const struct source *source, const struct rotation *triad,
                      unsigned corrections)
{
    struct bias bias = {NAN, NAN, NAN, NAN};
    if (corrections & (CORRECT_ZEROPOINT | CORRECT_PLANE))
        find_parallax_bias(source, triad->row[OUTWARD], corrections, &bias);
    if ((corrections & CORRECT_SPIN) && !isnan(source->g_mag))
        find_spin_bias(source->g_mag, triad, &bias);
    return bias;
}

const char *corrections_spell(unsigned corrections)
{
    static const char *const spelled[CORRECT_PAPER + 1] = {
        "none", "zeropoint",      "plane",      "zeropoint,plane",
        "spin", "zeropoint,spin", "plane,spin", "zeropoint,plane,spin",
    };
    return spelled[corrections & CORRECT_PAPER];
}
