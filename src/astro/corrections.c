#include "astro/corrections.h"

#include "astro/correction_tables.h"
#include "astro/frame.h"
#include "astro/units.h"
#include "base/array.h"
#include "base/list.h"

#include <pthread.h>
#include <string.h>

const char *const correction_names[CORRECTION_COUNT] = {"zeropoint", "plane",   "spin",
                                                        "inflation", "rv-bias", "rv-errors"};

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

static double inflation(double g_mag)
{
    double bump = (g_mag - 12.65) / 0.9;
    return 0.21 * exp(-bump * bump) + 1.141 + g_mag * (0.0040 - 0.00062 * g_mag);
}

/* Katz's term for cool stars, Blomme's for hot ones. */
static double rv_bias_kms(double grvs_mag, double template_kelvin)
{
    if (template_kelvin < 8500)
        return grvs_mag < 11 ? 0 : (0.02755 * grvs_mag - 0.55863) * grvs_mag + 2.81129;
    return template_kelvin <= 14500 && grvs_mag >= 6 && grvs_mag <= 12 ? 7.98 - 1.135 * grvs_mag
                                                                       : NAN;
}

static double rv_error_factor(double grvs_mag)
{
    double g = clamp(grvs_mag, 8, INFINITY);
    return g < 12 ? 0.318 + g * (0.3884 - 0.02778 * g) : 16.554 + g * (0.09933 * g - 2.4899);
}

struct bias bias_find(const struct source *source, const struct rotation *triad,
                      unsigned corrections)
{
    struct bias bias = {NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    if (source->release == RELEASE_DR4) {
        if (corrections & CORRECT_ZEROPOINT)
            bias.zeropoint_mas = source->parallax_bias_mas;
        return bias;
    }
    if (corrections & (CORRECT_ZEROPOINT | CORRECT_PLANE))
        find_parallax_bias(source, triad->row[OUTWARD], corrections, &bias);
    if ((corrections & CORRECT_SPIN) && !isnan(source->g_mag))
        find_spin_bias(source->g_mag, triad, &bias);
    if ((corrections & CORRECT_INFLATION) && source->g_mag > 7 && source->g_mag < 21)
        bias.parallax_error_factor = inflation(source->g_mag);
    /* These calibrate Gaia's own velocities. No spectrum is fainter than about 14. */
    if (source->rv_is_external > 0 || !(source->grvs_mag < 16))
        return bias;
    if (corrections & CORRECT_RV_BIAS)
        bias.rv_kms = rv_bias_kms(source->grvs_mag, source->rv_template_teff);
    if (corrections & CORRECT_RV_ERRORS)
        bias.rv_error_factor = rv_error_factor(source->grvs_mag);
    return bias;
}

const char *const correction_words[] = {"none",      "standard",  "paper", "full",
                                        "zeropoint", "plane",     "spin",  "inflation",
                                        "rv-bias",   "rv-errors", NULL};

bool corrections_parse(const char *text, unsigned *corrections, struct error *error)
{
    static const unsigned sets[] = {0, CORRECT_STANDARD, CORRECT_PAPER, CORRECT_FULL};
    *corrections = 0;
    for (char word[LIST_ITEM_SIZE]; list_next(&text, ',', word);) {
        int found = list_find(correction_words, word), set_count = COUNT_OF(sets);
        if (found < 0)
            return usage_failure(error,
                                 "'%s' is none of none, standard, paper, full, zeropoint, plane, "
                                 "spin, inflation, rv-bias, rv-errors",
                                 word);
        *corrections |= found < set_count ? sets[found] : 1U << (found - set_count);
    }
    return true;
}

static char spellings[1 << CORRECTION_COUNT][64];

static void spell_every_set(void)
{
    for (size_t set = 1; set < COUNT_OF(spellings); set++) {
        char *end = spellings[set];
        for (int i = 0; i < CORRECTION_COUNT; i++)
            if (set & (1U << i))
                end = stpcpy(stpcpy(end, end == spellings[set] ? "" : ","), correction_names[i]);
    }
}

const char *corrections_spell(unsigned corrections)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, spell_every_set);
    return corrections ? spellings[corrections % COUNT_OF(spellings)] : "none";
}
