#include "study/dynamics/pair.h"

#include "astro/posterior.h"
#include "astro/units.h"
#include "dynamics/epoch.h"
#include "propagate/kernel/reshape.h"
#include "study/draws.h"
#include "study/dynamics/moved.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>
#include <string.h>

/* The errors beyond which a difference counts as real. */
#define SIGNIFICANCE 3.0

const struct flag_meaning pair_remark_meanings[PAIR_REMARK_COUNT] = {
    {"parallaxes_disagree", "the parallaxes disagree by more than 3 sigma: the stars may be "
                            "unrelated, and separation and dv then mean nothing"},
    {"angle_unconstrained", "the relative motion is within 3 sigma of zero: the angle is "
                            "unconstrained, and dv is only an upper limit"},
    {"parallax_not_positive", "the first star's parallax is not positive: separation and dv need "
                              "--prior galaxy"},
    {"unusable", "a star's astrometry cannot be used: no result"},
    {"same_star", "both are the same star: no result"},
    {"not_found", "a star is in no sample: no result"},
};

/* The four quantities, then the relative proper motion to the east and north in mas/yr. */
enum { MOTION = PAIR_QUANTITY_COUNT, MEASURE_COUNT = MOTION + 2 };

/* Independent normal deviates: five for each star's astrometry, and one for the radial velocity. */
enum { RV_DEVIATE = 2 * ASTROMETRIC_COUNT, DEVIATE_COUNT };

/* Two stars at one epoch. Vectors are in the second star's triad. */
struct binary {
    struct star stars[2];
    struct rotation first_triad;
    double rv_kms, rv_sigma_kms;
};

static void star_offsets(const struct star *star, const double *deviates, double *offsets)
{
    for (int i = 0; i < ASTROMETRIC_COUNT; i++) {
        double sum = 0;
        for (int j = 0; j < ASTROMETRIC_COUNT; j++)
            sum += star->factor[i][j] * deviates[j];
        offsets[i] = star->error[i] * sum;
    }
}

/* Returns the first star's parallax for these deviates. */
static double measure(const struct binary *binary, const double deviates[DEVIATE_COUNT],
                      double out[MEASURE_COUNT])
{
    const double *first = binary->stars[0].value, *second = binary->stars[1].value;
    double one[ASTROMETRIC_COUNT], two[ASTROMETRIC_COUNT];
    star_offsets(&binary->stars[0], deviates, one);
    star_offsets(&binary->stars[1], deviates + ASTROMETRIC_COUNT, two);
    double parallax = first[INPUT_PARALLAX] + one[INPUT_PARALLAX];
    double rv = binary->rv_kms + binary->rv_sigma_kms * deviates[RV_DEVIATE];

    /* Where the first star is, and the motion that both would show if they moved as one. */
    double apart[3], shared[3];
    rotate_back(&binary->first_triad,
                (double[]){one[INPUT_RA] * RADIANS_PER_MAS, one[INPUT_DEC] * RADIANS_PER_MAS, 1},
                apart);
    rotate_back(&binary->first_triad,
                (double[]){first[INPUT_PMRA] + one[INPUT_PMRA],
                           first[INPUT_PMDEC] + one[INPUT_PMDEC], rv * parallax / AU_PER_YEAR_KMS},
                shared);
    double *motion = out + MOTION;
    for (int axis = EAST; axis <= NORTH; axis++) {
        apart[axis] = two[INPUT_RA + axis] * RADIANS_PER_MAS - apart[axis];
        motion[axis] = second[INPUT_PMRA + axis] + two[INPUT_PMRA + axis] - shared[axis];
    }
    apart[OUTWARD] = 1 - apart[OUTWARD];

    double theta_mas = 2 * asin(fmin(1, sqrt(dot3(apart, apart)) / 2)) / RADIANS_PER_MAS;
    out[PAIR_THETA] = theta_mas / 1000;
    out[PAIR_SEPARATION] = theta_mas / parallax;
    out[PAIR_DV] = AU_PER_YEAR_KMS * sqrt(motion[0] * motion[0] + motion[1] * motion[1]) / parallax;
    out[PAIR_ANGLE] = atan2(fabs(apart[0] * motion[1] - apart[1] * motion[0]),
                            apart[0] * motion[0] + apart[1] * motion[1]) /
                      RADIANS_PER_DEGREE;
    return parallax;
}

/* The values at the catalogue's inputs, and their covariance by central differences. */
struct linearised {
    double value[MEASURE_COUNT], covariance[MEASURE_COUNT][MEASURE_COUNT];
};

static struct linearised linearise(const struct binary *binary)
{
    const double step = 1e-3;
    struct linearised linear = {0};
    double deviates[DEVIATE_COUNT] = {0};
    measure(binary, deviates, linear.value);
    for (int d = 0; d < DEVIATE_COUNT; d++) {
        double above[MEASURE_COUNT], below[MEASURE_COUNT];
        deviates[d] = step;
        measure(binary, deviates, above);
        deviates[d] = -step;
        measure(binary, deviates, below);
        deviates[d] = 0;
        for (int i = 0; i < MEASURE_COUNT; i++)
            for (int j = 0; j < MEASURE_COUNT; j++)
                linear.covariance[i][j] +=
                    (above[i] - below[i]) * (above[j] - below[j]) / (4 * step * step);
    }
    return linear;
}

/* Whether zero lies within the 3σ ellipse of the relative motion. */
static bool motion_may_be_zero(const struct linearised *linear)
{
    double east = linear->value[MOTION], north = linear->value[MOTION + 1];
    double ee = linear->covariance[MOTION][MOTION], nn = linear->covariance[MOTION + 1][MOTION + 1];
    double en = linear->covariance[MOTION][MOTION + 1], limit = SIGNIFICANCE * SIGNIFICANCE;
    return east * east + north * north <= limit * (ee + nn) &&
           east * east * nn - 2 * east * north * en + north * north * ee <=
               limit * (ee * nn - en * en);
}

static bool summarise(const double *values, size_t count, struct pair_statistics *statistics)
{
    double sum = 0, squares = 0;
    for (size_t n = 0; n < count; n++) {
        sum += values[n] - values[0];
        squares += (values[n] - values[0]) * (values[n] - values[0]);
    }
    double shift = sum / (double)count;
    statistics->mean = values[0] + shift;
    statistics->sigma = sqrt(fmax(0, squares / (double)count - shift * shift));
    return !isfinite(statistics->mean) ||
           quantiles_find(values, count, statistics->mean, statistics->sigma, statistics->quantile);
}

/* Each set of deviates is used again with the opposite sign. That halves their cost, and takes
 * most of the noise out of the means. A draw whose parallax is not positive is replaced. */
static void draw(const struct binary *binary, const struct posterior *posterior, gsl_rng *rng,
                 bool needs_distance, size_t count, double *draws)
{
    for (size_t done = 0; done < count;) {
        double normal[DEVIATE_COUNT], deviates[DEVIATE_COUNT], out[MEASURE_COUNT];
        for (int d = 0; d < DEVIATE_COUNT; d++)
            normal[d] = gsl_ran_gaussian_ziggurat(rng, 1);
        for (int sign = 1; sign >= -1 && done < count; sign -= 2) {
            for (int d = 0; d < DEVIATE_COUNT; d++)
                deviates[d] = sign * normal[d];
            if (posterior)
                deviates[0] = reshape_exactly(posterior, &binary->stars[0], deviates[0], NULL);
            if (measure(binary, deviates, out) <= 0 && needs_distance && !posterior)
                continue;
            for (size_t q = 0; q < PAIR_QUANTITY_COUNT; q++)
                draws[q * count + done] = out[q];
            done++;
        }
    }
}

static bool sample(const struct binary *binary, size_t count, uint64_t seed, struct pair *pair)
{
    const struct star *first = &binary->stars[0];
    double *draws = malloc(PAIR_QUANTITY_COUNT * count * sizeof *draws);
    struct posterior *posterior = star_has_prior(first) ? malloc(sizeof *posterior) : NULL;
    bool ok = draws && (posterior || !star_has_prior(first));
    if (ok) {
        if (posterior)
            posterior_make(&first->prior, first->value[INPUT_PARALLAX],
                           first->error[INPUT_PARALLAX], POSTERIOR_FOR_QUANTILES, posterior);
        struct random_key key = {seed, first->id, count, (uint64_t)binary->stars[1].id};
        struct random_stream stream;
        draw(binary, posterior, random_open(&stream, &key, RANDOM_PAIR),
             !(pair->remarks & 1U << PAIR_NO_DISTANCE), count, draws);
    }
    for (size_t q = 0; ok && q < PAIR_QUANTITY_COUNT; q++)
        ok = summarise(draws + q * count, count, &pair->of[q]);
    free(draws);
    free(posterior);
    return ok;
}

static const struct pair_statistics no_statistics = {NAN, NAN, {NAN, NAN, NAN}};

struct pair pair_empty(enum pair_remark why)
{
    return (struct pair){
        {no_statistics, no_statistics, no_statistics, no_statistics}, NAN, .remarks = 1U << why};
}

bool pair_parse_method(const char *name, struct method *method, struct error *error)
{
    if (!method_parse_or_auto(name, method, error))
        return false;
    if (method->analytic ? strcmp(method->analytic->name, "linear") != 0
                         : method->samples > DRAWS_MOST)
        return usage_failure(error, "for pairs, choose auto, linear, or Monte Carlo up to mc6");
    return true;
}

int64_t pair_draws(struct method method)
{
    return method_is_auto(method) ? 10000 : method.samples;
}

/* The second star is moved to the first one's epoch. Returns the flags of both. */
static unsigned binary_make(const struct subject *first, const struct subject *second,
                            struct binary *binary)
{
    struct star *stars = binary->stars;
    stars[0] = first->star;
    stars[1] = second->star;
    unsigned flags =
        stars[0].flags | (stars[1].flags & ~(unsigned)(FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR));
    double year = source_epoch(&first->source);
    if (fabs(year - source_epoch(&second->source)) > 0) {
        struct moved moved = moved_make(second, year);
        struct star star;
        enum defect defect = star_prepare(&moved.source, 0, &star);
        if (defect == DEFECT_NONE || defect == DEFECT_PARALLAX_NOT_POSITIVE)
            stars[1] = star;
        else
            flags |= FLAG_OUT_OF_RANGE;
    }
    binary->first_triad = rotation_between(&stars[0].triad, &stars[1].triad);
    const struct star *mover = &stars[stars[0].flags & FLAG_NO_RADIAL_VELOCITY ? 1 : 0];
    bool is_assumed = mover->flags & FLAG_NO_RADIAL_VELOCITY;
    binary->rv_kms = mover->value[INPUT_RV];
    binary->rv_sigma_kms = is_assumed ? ASSUMED_RV_ERROR_KMS : mover->error[INPUT_RV];
    return (flags & ~(unsigned)FLAG_NO_RADIAL_VELOCITY) | (is_assumed ? FLAG_ASSUMED_RV : 0);
}

static void judge(const struct binary *binary, const struct linearised *linear, struct pair *pair)
{
    const struct star *stars = binary->stars;
    pair->parallax_gap = fabs(stars[0].value[INPUT_PARALLAX] - stars[1].value[INPUT_PARALLAX]) /
                         hypot(stars[0].error[INPUT_PARALLAX], stars[1].error[INPUT_PARALLAX]);
    if (pair->parallax_gap > SIGNIFICANCE)
        pair->remarks |= 1U << PAIR_PARALLAXES_DISAGREE;
    if (!(pair->flags & FLAG_NO_PROPER_MOTION) && motion_may_be_zero(linear))
        pair->remarks |= 1U << PAIR_ANGLE_UNCONSTRAINED;
}

/* Empties what the stars' measurements cannot give. */
static void withhold(struct method method, struct pair *pair)
{
    if (pair->flags & FLAG_NO_PROPER_MOTION)
        pair->of[PAIR_DV] = pair->of[PAIR_ANGLE] = no_statistics;
    for (int q = PAIR_SEPARATION; q <= PAIR_DV; q++) {
        if (pair->remarks & 1U << PAIR_NO_DISTANCE)
            pair->of[q] = no_statistics;
        if (method_is_auto(method) && (pair->flags & FLAG_LARGE_FRACTION))
            pair->of[q].mean = pair->of[q].sigma = NAN;
    }
}

static struct pair pair_unusable(enum defect defect, unsigned flags)
{
    struct pair pair = pair_empty(PAIR_UNUSABLE);
    pair.defect = defect;
    pair.flags = flags;
    return pair;
}

bool pair_estimate(const struct subject *first, const struct subject *second, struct method method,
                   uint64_t seed, struct pair *pair)
{
    if (first->source.id == second->source.id && strcmp(first->sample, second->sample) == 0) {
        *pair = pair_empty(PAIR_SAME_STAR);
        return true;
    }
    if (!subject_has_astrometry(first) || !subject_has_astrometry(second)) {
        *pair = pair_unusable((subject_has_astrometry(first) ? second : first)->defect, 0);
        return true;
    }
    struct binary binary;
    unsigned flags = binary_make(first, second, &binary);
    if (flags & FLAG_OUT_OF_RANGE) { /* the second star could not be moved */
        *pair = pair_unusable(DEFECT_NONE, flags & FLAG_NO_PROPER_MOTION);
        return true;
    }
    struct linearised linear = linearise(&binary);
    bool uses_prior = star_has_prior(&first->star) && !method.analytic;
    *pair = pair_empty(PAIR_NO_DISTANCE);
    pair->flags = flags | (star_has_prior(&first->star) && !uses_prior ? FLAG_IGNORES_PRIOR : 0);
    if (uses_prior || first->star.value[INPUT_PARALLAX] > 0)
        pair->remarks = 0;
    judge(&binary, &linear, pair);
    for (int q = 0; method.analytic && q < PAIR_QUANTITY_COUNT; q++) {
        pair->of[q].mean = linear.value[q];
        pair->of[q].sigma = sqrt(linear.covariance[q][q]);
    }
    if (!method.analytic && !sample(&binary, (size_t)pair_draws(method), seed, pair))
        return false;
    withhold(method, pair);
    return true;
}
