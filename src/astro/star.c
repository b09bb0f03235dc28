#include "astro/star.h"

#include "astro/completion.h"
#include "astro/posterior.h"
#include "astro/units.h"
#include "base/unrolled.h"

#include <string.h>

const char *const defect_names[DEFECT_COUNT] = {
    [DEFECT_NONE] = "usable",
    [DEFECT_NO_POSITION] = "no position",
    [DEFECT_DECLINATION] = "declination beyond a pole",
    [DEFECT_NO_PARALLAX] = "no parallax",
    [DEFECT_NO_PARALLAX_ERROR] = "no parallax error",
    [DEFECT_PARALLAX_NOT_POSITIVE] = "zero or negative parallax",
    [DEFECT_NEGATIVE_ERROR] = "a negative error",
    [DEFECT_ABSURD_VALUE] = "a value beyond any physical range",
    [DEFECT_CORRELATIONS] = "an impossible correlation matrix",
};

const char *const defect_words[DEFECT_COUNT] = {
    [DEFECT_NONE] = "",
    [DEFECT_NO_POSITION] = "no_position",
    [DEFECT_DECLINATION] = "bad_declination",
    [DEFECT_NO_PARALLAX] = "no_parallax",
    [DEFECT_NO_PARALLAX_ERROR] = "no_parallax_error",
    [DEFECT_PARALLAX_NOT_POSITIVE] = "parallax_not_positive",
    [DEFECT_NEGATIVE_ERROR] = "negative_error",
    [DEFECT_ABSURD_VALUE] = "absurd_value",
    [DEFECT_CORRELATIONS] = "bad_correlations",
};

const char *const input_names[INPUT_COUNT] = {"ra",   "dec",   "parallax",
                                              "pmra", "pmdec", "radial_velocity"};
const char *const input_error_units[INPUT_COUNT] = {"mas",    "mas",    "mas",
                                                    "mas/yr", "mas/yr", "km/s"};

const char *const corrected_names[CORRECTED_COUNT] = {"parallax", "pm", "rv"};

/* Far beyond any star, yet no product of such values overflows. */
#define ABSURD 1e12

/* What rounding may leave of a zero pivot, when inputs correlate fully. A small pivot before it
 * magnifies that. */
#define PIVOT_NOISE 1e-10

static enum defect check_values(const struct source *source)
{
    if (isnan(source->value[INPUT_RA]) || isnan(source->value[INPUT_DEC]))
        return DEFECT_NO_POSITION;
    if (fabs(source->value[INPUT_DEC]) > 90)
        return DEFECT_DECLINATION;
    if (isnan(source->value[INPUT_PARALLAX]))
        return DEFECT_NO_PARALLAX;
    if (isnan(source->error[INPUT_PARALLAX]))
        return DEFECT_NO_PARALLAX_ERROR;
    for (int i = 0; i < INPUT_COUNT; i++) {
        if (source->error[i] < 0)
            return DEFECT_NEGATIVE_ERROR;
        if (fabs(source->value[i]) > ABSURD || source->error[i] > ABSURD)
            return DEFECT_ABSURD_VALUE;
    }
    return DEFECT_NONE;
}

static bool is_measured(const struct source *source, enum input input)
{
    return !isnan(source->value[input]) && !isnan(source->error[input]);
}

static void take_values(const struct source *source, struct star *star)
{
    memcpy(star->value, source->value, sizeof star->value);
    memcpy(star->error, source->error, sizeof star->error);
    for (int i = INPUT_RA; i <= INPUT_DEC; i++) {
        if (isnan(star->error[i])) {
            star->error[i] = 0;
            star->flags |= FLAG_NO_POSITION_ERRORS;
        }
    }
    if (!is_measured(source, INPUT_PMRA) || !is_measured(source, INPUT_PMDEC)) {
        for (int i = INPUT_PMRA; i <= INPUT_PMDEC; i++)
            star->value[i] = star->error[i] = 0;
        star->flags |= FLAG_NO_PROPER_MOTION;
    }
    if (!is_measured(source, INPUT_RV)) {
        star->value[INPUT_RV] = star->error[INPUT_RV] = 0;
        star->flags |= FLAG_NO_RADIAL_VELOCITY;
    }
    if (source->ruwe > RUWE_LIMIT)
        star->flags |= FLAG_HIGH_RUWE;
    if (source->duplicated > 0)
        star->flags |= FLAG_DUPLICATED;
    if (source->unreliable > 0)
        star->flags |= FLAG_UNRELIABLE;
    if (source->error_is_assumed > 0)
        star->flags |= FLAG_ASSUMED_ERROR;
    if (source->rv_is_external > 0 && !(star->flags & FLAG_NO_RADIAL_VELOCITY))
        star->flags |= FLAG_EXTERNAL_RV;
}

static void take_correlations(const struct source *source, struct star *star)
{
    memset(star->correlation, 0, sizeof star->correlation);
    UNROLLED
    for (int i = 0; i < INPUT_COUNT; i++) {
        star->correlation[i][i] = 1;
        UNROLLED
        for (int j = i + 1; j < ASTROMETRIC_COUNT; j++) {
            double correlation = source->correlation[correlation_index(i, j)];
            if (isnan(correlation))
                star->flags |= FLAG_NO_CORRELATIONS;
            else
                star->correlation[i][j] = star->correlation[j][i] = correlation;
        }
    }
}

/* Those of the corrections asked for that there is something to apply to. */
static unsigned corrections_due(const struct source *source, unsigned asked, struct star *star)
{
    if (source->release == RELEASE_SIMULATED) {
        star->flags |= FLAG_SIMULATED;
        return 0;
    }
    if (source->parallax_is_corrected > 0)
        asked &= ~(unsigned)(CORRECT_ZEROPOINT | CORRECT_PLANE | CORRECT_INFLATION);
    if (source->pm_is_corrected > 0)
        asked &= ~(unsigned)CORRECT_SPIN;
    if (source->rv_is_corrected > 0 || (star->flags & FLAG_NO_RADIAL_VELOCITY))
        asked &= ~(unsigned)(CORRECT_RV_BIAS | CORRECT_RV_ERRORS);
    if (source->release == RELEASE_DR4 && source->parallax_is_corrected > 0)
        return 0; /* it has had its only correction */
    if (source->release == RELEASE_DR4 && (asked & CORRECT_ZEROPOINT) &&
        !isnan(source->parallax_bias_mas))
        return CORRECT_ZEROPOINT;
    if (asked && source->release != RELEASE_DR3 && source->release != RELEASE_UNKNOWN) {
        star->flags |= FLAG_OTHER_RELEASE;
        return 0;
    }
    return asked;
}

static void correct(const struct source *source, unsigned asked, struct star *star)
{
    star->came_corrected = (unsigned)(source->parallax_is_corrected > 0) << CORRECTED_PARALLAX |
                           (unsigned)(source->pm_is_corrected > 0) << CORRECTED_PM |
                           (unsigned)(source->rv_is_corrected > 0) << CORRECTED_RV;
    unsigned due = corrections_due(source, asked, star);
    struct bias bias = star->bias = bias_find(source, &star->triad, due);
    unsigned covered = 0;
    if (!isnan(bias.zeropoint_mas))
        covered |= CORRECT_ZEROPOINT;
    if (!isnan(bias.plane_mas))
        covered |= CORRECT_PLANE;
    if (covered)
        star->value[INPUT_PARALLAX] -=
            covered & CORRECT_PLANE ? bias.plane_mas : bias.zeropoint_mas;
    if (!isnan(bias.pmra_mas_yr)) {
        covered |= CORRECT_SPIN;
        if (!(star->flags & FLAG_NO_PROPER_MOTION)) {
            star->value[INPUT_PMRA] -= bias.pmra_mas_yr;
            star->value[INPUT_PMDEC] -= bias.pmdec_mas_yr;
        }
    }
    if (!isnan(bias.parallax_error_factor)) {
        covered |= CORRECT_INFLATION;
        star->error[INPUT_PARALLAX] *= bias.parallax_error_factor;
    }
    if (!isnan(bias.rv_kms)) {
        covered |= CORRECT_RV_BIAS;
        star->value[INPUT_RV] -= bias.rv_kms;
    }
    if (!isnan(bias.rv_error_factor)) {
        covered |= CORRECT_RV_ERRORS;
        star->error[INPUT_RV] *= bias.rv_error_factor;
    }

    star->applied = covered;
    if (covered & CORRECT_PLANE)
        star->applied &= ~(unsigned)CORRECT_ZEROPOINT;
    if (star->flags & FLAG_NO_PROPER_MOTION)
        star->applied &= ~(unsigned)CORRECT_SPIN;
    static const unsigned missed_flags[CORRECTION_COUNT] = {
        FLAG_NO_ZEROPOINT, FLAG_NO_PLANE,   FLAG_NO_SPIN,
        FLAG_NO_INFLATION, FLAG_NO_RV_BIAS, FLAG_NO_RV_ERRORS,
    };
    for (unsigned missed = due & ~covered; missed; missed &= missed - 1)
        star->flags |= missed_flags[__builtin_ctz(missed)];
}

/* False if no set of inputs could have these correlations. GSL's Cholesky would also refuse the
 * singular matrices that a correlation of ±1 gives, which are possible. */
static bool factorise(struct star *star)
{
    static const int order[INPUT_COUNT] = FACTOR_ORDER;
    double rest[ASTROMETRIC_COUNT][ASTROMETRIC_COUNT]; /* what earlier columns leave unexplained */
    UNROLLED
    for (int i = 0; i < ASTROMETRIC_COUNT; i++)
        for (int j = 0; j < ASTROMETRIC_COUNT; j++)
            rest[i][j] = star->correlation[order[i]][order[j]];
    memset(star->factor, 0, sizeof star->factor);
    star->factor[INPUT_RV][INPUT_COUNT - 1] = 1;

    bool possible = true;
    UNROLLED
    for (int column = 0; column < ASTROMETRIC_COUNT; column++) {
        double pivot = rest[column][column], per_pivot = pivot > PIVOT_NOISE ? 1 / pivot : 0;
        possible &= pivot >= -PIVOT_NOISE;
        UNROLLED
        for (int i = column; i < ASTROMETRIC_COUNT; i++) {
            possible &= per_pivot > 0 || fabs(rest[i][column]) <= sqrt(PIVOT_NOISE);
            star->factor[order[i]][column] = rest[i][column] * sqrt(per_pivot);
            UNROLLED
            for (int j = column + 1; j <= i; j++)
                rest[i][j] -= rest[i][column] * rest[j][column] * per_pivot;
        }
    }
    return possible;
}

/* Whether the parallax alone gives a distance. */
static enum defect check_parallax(struct star *star)
{
    star->prior = (struct prior_shape){0};
    star->posterior_mean_pc = star->posterior_variance_pc2 = 0;
    star->flags &= ~(unsigned)(FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR);
    if (star->value[INPUT_PARALLAX] <= 0)
        return DEFECT_PARALLAX_NOT_POSITIVE;
    if (star->value[INPUT_PARALLAX] < LEAST_PARALLAX_MAS)
        return DEFECT_ABSURD_VALUE;
    if (star_fraction(star) >= FRACTION_LIMIT)
        star->flags |= FLAG_LARGE_FRACTION;
    return DEFECT_NONE;
}

/* The parallax sets no upper limit, or it less than halves the variance of ln r, or the prior
 * overrules it. */
static bool is_mostly_prior(const struct star *star, const struct posterior *posterior)
{
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    return parallax < sigma || posterior->log_variance > prior_log_variance(&star->prior) / 2 ||
           fabs(PARSEC_MAS / posterior->mean_pc - parallax) > 3 * sigma;
}

enum defect star_apply_prior(struct star *star, const struct prior *prior)
{
    enum defect defect = check_parallax(star);
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    /* A parallax this precise leaves a prior nothing to decide. */
    if (!prior_is_set(prior) || sigma <= fmax(1e-9 * fabs(parallax), LEAST_PARALLAX_MAS))
        return defect;

    struct posterior posterior;
    star->prior = prior->toward(prior, star->triad.row[OUTWARD]);
    posterior_make(&star->prior, parallax, sigma, POSTERIOR_FOR_MOMENTS, &posterior);
    star->posterior_mean_pc = posterior.mean_pc;
    star->posterior_variance_pc2 = posterior.variance_pc2;
    star->flags &= ~(unsigned)FLAG_LARGE_FRACTION;
    if (is_mostly_prior(star, &posterior))
        star->flags |= FLAG_MOSTLY_PRIOR;
    return posterior.mean_pc < PARSEC_MAS / LEAST_PARALLAX_MAS && posterior.variance_pc2 > 0
               ? DEFECT_NONE
               : DEFECT_ABSURD_VALUE;
}

enum defect star_prepare_under(const struct source *source, unsigned corrections,
                               const struct prior *prior, struct star *star)
{
    enum defect defect = check_values(source);
    if (defect)
        return defect;

    star->id = source->id;
    star->flags = 0;
    take_values(source, star);
    star->triad = triad_at(star->value[INPUT_RA] * RADIANS_PER_DEGREE,
                           star->value[INPUT_DEC] * RADIANS_PER_DEGREE);
    correct(source, corrections, star);

    double tan_dec = star->triad.row[OUTWARD][2] / star->triad.row[NORTH][2];
    star->twist = fabs(tan_dec) * star->error[INPUT_RA] * RADIANS_PER_MAS < 0.1 ? tan_dec : 0;
    take_correlations(source, star);
    bool possible = factorise(star);
    if (!possible && (star->flags & FLAG_NO_CORRELATIONS)) { /* our own zeros may be to blame */
        correlations_complete(source, star->correlation);
        possible = factorise(star);
    }
    return possible ? star_apply_prior(star, prior) : DEFECT_CORRELATIONS;
}

enum defect star_prepare(const struct source *source, unsigned corrections, struct star *star)
{
    return star_prepare_under(source, corrections, NULL, star);
}

void star_centre_on_posterior(const struct star *star, struct star *centred)
{
    *centred = *star;
    centred->value[INPUT_PARALLAX] = PARSEC_MAS / star->posterior_mean_pc;
    double deviate = (centred->value[INPUT_PARALLAX] - star->value[INPUT_PARALLAX]) /
                     star->error[INPUT_PARALLAX];
    for (int i = INPUT_PMRA; i <= INPUT_PMDEC; i++)
        centred->value[i] += deviate * star->correlation[i][INPUT_PARALLAX] * star->error[i];
    double east_rad = deviate * star->correlation[INPUT_RA][INPUT_PARALLAX] *
                      star->error[INPUT_RA] * RADIANS_PER_MAS;
    double north_rad = deviate * star->correlation[INPUT_DEC][INPUT_PARALLAX] *
                       star->error[INPUT_DEC] * RADIANS_PER_MAS;
    if (east_rad == 0 && north_rad == 0)
        return;
    /* At a pole, where the twist is 0, the step is taken as if on the equator. */
    double cos_dec = 1 / sqrt(1 + star->twist * star->twist), dec_rad = atan(star->twist);
    struct rotation before = triad_at(0, dec_rad);
    struct rotation after = triad_at(east_rad / cos_dec, dec_rad + north_rad);
    struct rotation step = rotation_between(&after, &before);
    for (int i = 0; i < 3; i++)
        rotate_back(&star->triad, step.row[i], centred->triad.row[i]);
}
