#include "dynamics/epoch.h"

#include "astro/units.h"

/* A star's direction r, proper motion m and radial proper motion μr = v ϖ/k, in radians and years.
 * With w = 1 + μr t and g = (w² + m² t²)^(−1/2), the old distance over the new, they become
 *
 *     r′ = (r w + m t) g     ϖ′ = ϖ g     m′ = (m w − r m² t) g³     v′ = (v w + k m² t/ϖ) g */
struct motion {
    const struct star *star;
    double t, m[3], m2, w, g;
    double direction[3], velocity[3]; /* r′/g and m′/g³ */
    double rv_gain_kms;               /* k m² t/ϖ */
    struct rotation triad;            /* at r′ */
};

/* μr in radians per year, for each km/s of v and each mas of ϖ. */
#define RADIAL_SCALE (RADIANS_PER_MAS / AU_PER_YEAR_KMS)

/* The vector with these parts to the east and north, given in mas, in radians. */
static void across_sky(const struct star *star, double east, double north, double vector[3])
{
    rotate_back(&star->triad, (double[]){east * RADIANS_PER_MAS, north * RADIANS_PER_MAS, 0},
                vector);
}

static struct motion motion_make(const struct star *star, double t)
{
    const double *value = star->value, *r = star->triad.row[OUTWARD];
    struct motion motion = {.star = star, .t = t};
    across_sky(star, value[INPUT_PMRA], value[INPUT_PMDEC], motion.m);
    motion.m2 = dot3(motion.m, motion.m);
    motion.w = 1 + RADIAL_SCALE * value[INPUT_RV] * value[INPUT_PARALLAX] * t;
    motion.g = 1 / sqrt(motion.w * motion.w + motion.m2 * t * t);
    motion.rv_gain_kms = motion.m2 * t / (RADIAL_SCALE * value[INPUT_PARALLAX]);
    for (int i = 0; i < 3; i++) {
        motion.direction[i] = r[i] * motion.w + motion.m[i] * t;
        motion.velocity[i] = motion.m[i] * motion.w - r[i] * motion.m2 * t;
    }
    return motion;
}

/* The differential of those formulas: what a small `change` of the inputs, in their errors' units,
 * makes of the outputs. `radial_change` is that of v ϖ. By the Hipparcos convention, the axes to
 * the east and north do not turn about the line of sight as the position changes. */
static void carry_change(const struct motion *motion, const double change[INPUT_COUNT],
                         double radial_change, double out[INPUT_COUNT])
{
    const struct star *star = motion->star;
    const double *value = star->value, *r = star->triad.row[OUTWARD], *m = motion->m;
    double t = motion->t, w = motion->w, g = motion->g, dr[3], dm[3];
    across_sky(star, change[INPUT_RA], change[INPUT_DEC], dr);
    across_sky(star, change[INPUT_PMRA], change[INPUT_PMDEC], dm);
    double dm2 = 2 * dot3(m, dm), dw = RADIAL_SCALE * radial_change * t;
    double dlog_g = -g * g * (w * dw + t * t * dm2 / 2), tilt = dot3(m, dr);

    double direction[3], velocity[3];
    for (int i = 0; i < 3; i++) {
        dm[i] -= r[i] * tilt; /* m stays at right angles to r */
        direction[i] = g * (dr[i] * w + r[i] * dw + dm[i] * t + motion->direction[i] * dlog_g);
        velocity[i] = g * g * g *
                      (dm[i] * w + m[i] * dw - (dr[i] * motion->m2 + r[i] * dm2) * t +
                       3 * motion->velocity[i] * dlog_g);
    }
    for (int axis = EAST; axis <= NORTH; axis++) {
        out[INPUT_RA + axis] = dot3(motion->triad.row[axis], direction) / RADIANS_PER_MAS;
        out[INPUT_PMRA + axis] = dot3(motion->triad.row[axis], velocity) / RADIANS_PER_MAS;
    }
    double parallax = value[INPUT_PARALLAX], rv = value[INPUT_RV], gain = motion->rv_gain_kms;
    double dgain = (dm2 * t / RADIAL_SCALE - gain * change[INPUT_PARALLAX]) / parallax;
    out[INPUT_PARALLAX] = g * (change[INPUT_PARALLAX] + parallax * dlog_g);
    out[INPUT_RV] = g * (change[INPUT_RV] * w + rv * dw + dgain + (rv * w + gain) * dlog_g);
}

/* J C Jᵀ, as a sum over independent sources of error, so that it cannot be indefinite. Those are
 * the columns of the star's factor, and the product of the errors of v and ϖ within μr. */
static void carry_covariance(const struct motion *motion, double rv_sigma,
                             double covariance[INPUT_COUNT][INPUT_COUNT])
{
    const struct star *star = motion->star;
    for (int column = 0; column <= INPUT_COUNT; column++) {
        double change[INPUT_COUNT] = {0}, out[INPUT_COUNT];
        double radial_change = rv_sigma * star->error[INPUT_PARALLAX];
        if (column < INPUT_COUNT) {
            for (int i = 0; i < INPUT_COUNT; i++)
                change[i] = star->factor[i][column] * (i == INPUT_RV ? rv_sigma : star->error[i]);
            radial_change = star->value[INPUT_RV] * change[INPUT_PARALLAX] +
                            star->value[INPUT_PARALLAX] * change[INPUT_RV];
        }
        carry_change(motion, change, radial_change, out);
        for (int i = 0; i < INPUT_COUNT; i++)
            for (int j = 0; j <= i; j++)
                covariance[i][j] += out[i] * out[j];
    }
}

static void set_errors(double covariance[INPUT_COUNT][INPUT_COUNT], struct source *source)
{
    for (int i = 0; i < INPUT_COUNT; i++) {
        source->error[i] = sqrt(covariance[i][i]);
        for (int j = 0; i < ASTROMETRIC_COUNT && j < i; j++) {
            double sigmas = source->error[i] * source->error[j];
            source->correlation[correlation_index(j, i)] =
                sigmas > 0 ? covariance[i][j] / sigmas : 0;
        }
    }
}

void epoch_move(const struct star *star, double years, struct source *moved)
{
    bool has_rv = !(star->flags & FLAG_NO_RADIAL_VELOCITY);
    struct motion motion = motion_make(star, years);
    const double *r = motion.direction;
    double ra = atan2(r[1], r[0]), dec = atan2(r[2], hypot(r[0], r[1])), g = motion.g;
    motion.triad = triad_at(ra, dec);

    double *value = moved->value, covariance[INPUT_COUNT][INPUT_COUNT] = {0};
    value[INPUT_RA] = ra < 0 ? fmod(ra / RADIANS_PER_DEGREE + 360, 360) : ra / RADIANS_PER_DEGREE;
    value[INPUT_DEC] = dec / RADIANS_PER_DEGREE;
    value[INPUT_PARALLAX] = star->value[INPUT_PARALLAX] * g;
    for (int axis = EAST; axis <= NORTH; axis++)
        value[INPUT_PMRA + axis] =
            g * g * g * dot3(motion.triad.row[axis], motion.velocity) / RADIANS_PER_MAS;
    value[INPUT_RV] = (star->value[INPUT_RV] * motion.w + motion.rv_gain_kms) * g;

    carry_covariance(&motion, has_rv ? star->error[INPUT_RV] : ASSUMED_RV_ERROR_KMS, covariance);
    set_errors(covariance, moved);
    for (int i = 0; i < CORRELATION_COUNT; i++)
        moved->correlation[i] = fmax(-1, fmin(1, moved->correlation[i]));
    /* At a parallax of exactly zero, the radial velocity changes without limit. */
    if (!has_rv || !isfinite(value[INPUT_RV] + moved->error[INPUT_RV]))
        value[INPUT_RV] = moved->error[INPUT_RV] = NAN;
}

enum { PRODUCT = INPUT_COUNT, UNDO_ROUNDS = 4 };

/* column[i] is what a unit change of input i does, and column[PRODUCT] one of v ϖ alone. */
static void find_jacobian(const struct motion *motion, double column[INPUT_COUNT + 1][INPUT_COUNT])
{
    const double *value = motion->star->value;
    for (int i = 0; i <= PRODUCT; i++) {
        double change[INPUT_COUNT + 1] = {0};
        change[i] = 1;
        carry_change(motion, change,
                     value[INPUT_RV] * change[INPUT_PARALLAX] +
                         value[INPUT_PARALLAX] * change[INPUT_RV] + change[PRODUCT],
                     column[i]);
    }
}

/* Makes `matrix` (J⁻¹ matrix)ᵀ, for the astrometric part of J. That is nearly triangular with a
 * diagonal near 1, so elimination needs no pivoting. */
static void divide_and_transpose(double column[INPUT_COUNT + 1][INPUT_COUNT],
                                 double matrix[INPUT_COUNT][INPUT_COUNT])
{
    enum { N = ASTROMETRIC_COUNT };
    double rows[N][2 * N];
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            rows[i][j] = column[j][i], rows[i][N + j] = matrix[i][j];
    for (int k = 0; k < N; k++)
        for (int i = 0; i < N; i++)
            for (int j = 2 * N - 1; i != k && j >= k; j--)
                rows[i][j] -= rows[i][k] / rows[k][k] * rows[k][j];
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            matrix[j][i] = rows[i][N + j] / rows[i][i];
}

/* Solves carry_covariance() for its input. The unknown errors of v and ϖ hardly affect each other,
 * so a few rounds settle them. */
static void undo_covariance(const struct motion *motion, const struct star *moved, bool has_rv,
                            double covariance[INPUT_COUNT][INPUT_COUNT])
{
    double column[INPUT_COUNT + 1][INPUT_COUNT], known[INPUT_COUNT][INPUT_COUNT];
    find_jacobian(motion, column);
    star_covariance(moved, known);
    const double *by_rv = column[INPUT_RV], *by_product = column[PRODUCT];
    double of_rv = has_rv ? known[INPUT_RV][INPUT_RV] : ASSUMED_RV_ERROR_KMS * ASSUMED_RV_ERROR_KMS;
    double of_parallax = known[INPUT_PARALLAX][INPUT_PARALLAX];
    for (int round = 0; round < UNDO_ROUNDS; round++) {
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = 0; j < ASTROMETRIC_COUNT; j++)
                covariance[i][j] =
                    known[i][j] -
                    of_rv * (by_rv[i] * by_rv[j] + of_parallax * by_product[i] * by_product[j]);
        divide_and_transpose(column, covariance);
        divide_and_transpose(column, covariance);
        of_parallax = covariance[INPUT_PARALLAX][INPUT_PARALLAX];
        double rest = known[INPUT_RV][INPUT_RV];
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = 0; j < ASTROMETRIC_COUNT; j++)
                rest -= column[i][INPUT_RV] * covariance[i][j] * column[j][INPUT_RV];
        if (has_rv)
            of_rv = rest / (by_rv[INPUT_RV] * by_rv[INPUT_RV] +
                            of_parallax * by_product[INPUT_RV] * by_product[INPUT_RV]);
    }
    covariance[INPUT_RV][INPUT_RV] = has_rv ? of_rv : NAN;
}

void epoch_undo(const struct star *star, double years, struct source *original)
{
    bool has_rv = !(star->flags & FLAG_NO_RADIAL_VELOCITY);
    struct star other = *star;
    other.flags = 0;
    epoch_move(&other, -years, original);
    /* A missing radial velocity was 0 at first, and not afterwards. */
    for (int round = 0; !has_rv && round < UNDO_ROUNDS && !isnan(original->value[INPUT_RV]);
         round++) {
        other.value[INPUT_RV] -= original->value[INPUT_RV];
        epoch_move(&other, -years, original);
    }
    if (!has_rv)
        original->value[INPUT_RV] = 0;
    for (int i = 0; i < INPUT_COUNT; i++)
        other.value[i] = original->value[i];
    other.triad = triad_at(other.value[INPUT_RA] * RADIANS_PER_DEGREE,
                           other.value[INPUT_DEC] * RADIANS_PER_DEGREE);

    struct motion motion = motion_make(&other, years);
    motion.triad = star->triad;
    double covariance[INPUT_COUNT][INPUT_COUNT];
    undo_covariance(&motion, star, has_rv, covariance);
    set_errors(covariance, original);
}
