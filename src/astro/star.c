#include "astro/star.h"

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

static void correct(const struct source *source, unsigned corrections, struct star *star)
{
    if (source->release == RELEASE_SIMULATED) {
        star->flags |= FLAG_SIMULATED;
        corrections = 0;
    } else if (corrections && source->release != RELEASE_DR3 &&
               source->release != RELEASE_UNKNOWN) {
        star->flags |= FLAG_OTHER_RELEASE;
        corrections = 0;
    }
    struct bias bias = star->bias = bias_find(source, &star->triad, corrections);

    star->applied = 0;
    if (!isnan(bias.plane_mas)) {
        star->value[INPUT_PARALLAX] -= bias.plane_mas;
        star->applied |= CORRECT_PLANE;
    } else if (!isnan(bias.zeropoint_mas)) {
        star->value[INPUT_PARALLAX] -= bias.zeropoint_mas;
        star->applied |= CORRECT_ZEROPOINT;
    }
    if (!isnan(bias.pmra_mas_yr) && !(star->flags & FLAG_NO_PROPER_MOTION)) {
        star->value[INPUT_PMRA] -= bias.pmra_mas_yr;
        star->value[INPUT_PMDEC] -= bias.pmdec_mas_yr;
        star->applied |= CORRECT_SPIN;
    }

    if ((corrections & CORRECT_ZEROPOINT) && isnan(bias.zeropoint_mas))
        star->flags |= FLAG_NO_ZEROPOINT;
    if ((corrections & CORRECT_PLANE) && isnan(bias.plane_mas))
        star->flags |= FLAG_NO_PLANE;
    if ((corrections & CORRECT_SPIN) && isnan(bias.pmra_mas_yr))
        star->flags |= FLAG_NO_SPIN;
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

enum defect star_prepare(const struct source *source, unsigned corrections, struct star *star)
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
    if (star->value[INPUT_PARALLAX] <= 0)
        return DEFECT_PARALLAX_NOT_POSITIVE;
    if (star->value[INPUT_PARALLAX] < 1 / ABSURD)
        return DEFECT_ABSURD_VALUE;

    if (star_fraction(star) >= FRACTION_LIMIT)
        star->flags |= FLAG_LARGE_FRACTION;

    double tan_dec = star->triad.row[OUTWARD][2] / star->triad.row[NORTH][2];
    star->twist = fabs(tan_dec) * star->error[INPUT_RA] * RADIANS_PER_MAS < 0.1 ? tan_dec : 0;
    take_correlations(source, star);
    return factorise(star) ? DEFECT_NONE : DEFECT_CORRELATIONS;
}
