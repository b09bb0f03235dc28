/* For a given parallax the state is linear in every other input, so only the moments of 1/u, with
 * u = ϖ/ϖ₀, need more than algebra. docs/methods.md has the derivation. */
#include "astro/posterior.h"
#include "astro/units.h"
#include "propagate/analytic.h"
#include "propagate/state.h"

#include <float.h>
#include <gsl/gsl_sf_dawson.h>

/* Below this the series meets double precision; above it Dawson's integral does not cancel. */
#define SERIES_LIMIT 0.1

/* (⟨1/u²⟩ − 1)/f² = 3 + 15 f² + 105 f⁴ + ... */
static double excess_square(double f)
{
    if (f > SERIES_LIMIT) {
        double x = M_SQRT1_2 / f, per_square = 2 * x * x;
        return ((2 * x * gsl_sf_dawson(x) - 1) * per_square - 1) * per_square;
    }
    double sum = 0, term = 3;
    for (int odd = 5; term > 1e-16; odd += 2) {
        sum += term;
        term *= odd * f * f;
    }
    return sum;
}

struct inverse_moments inverse_moments_at(double fraction)
{
    double f2 = fraction * fraction, excess = excess_square(fraction), square = 1 + f2 * excess;
    return (struct inverse_moments){
        .shift = f2 * square,
        .square = square,
        .spread = excess - 2 * square - f2 * square * square,
    };
}

/* The input's covariance with the parallax, over the parallax error. */
static double along_parallax(const struct star *star, enum input input)
{
    return star->correlation[input][INPUT_PARALLAX] * star->error[input];
}

/* vt = 4.74 |μ|/ϖ. |μ| is expanded to second order, then treated like a component of μ. */
static void propagate_speed(const struct star *star, double covariance[INPUT_COUNT][INPUT_COUNT],
                            const struct inverse_moments *inverse, struct moments *moments)
{
    double motion = star_proper_motion(star), f = star_fraction(star);
    moments->mean[OUTPUT_VT] = moments->vt_variance = 0;
    if (motion == 0)
        return;

    /* p is along the motion, and q across it. */
    double per_motion = 1 / motion;
    double c = star->value[INPUT_PMRA] * per_motion, s = star->value[INPUT_PMDEC] * per_motion;
    double ee = covariance[INPUT_PMRA][INPUT_PMRA], nn = covariance[INPUT_PMDEC][INPUT_PMDEC];
    double en = covariance[INPUT_PMRA][INPUT_PMDEC];
    double pp = c * c * ee + 2 * c * s * en + s * s * nn, qq = ee + nn - pp;
    double pq = c * s * (nn - ee) + (c * c - s * s) * en;
    double east = along_parallax(star, INPUT_PMRA), north = along_parallax(star, INPUT_PMDEC);
    double pu = c * east + s * north, qu = c * north - s * east;

    double mean = motion + qq / 2 * per_motion;
    double variance = pp + (qq * qq / 2 - pp * qq - 2 * pq * pq) * per_motion * per_motion;
    double along = pu - (pu * qq / 2 + qu * pq) * per_motion * per_motion;

    double scale = AU_PER_YEAR_KMS / star->value[INPUT_PARALLAX], lever = mean * f - along;
    /* q² is no Gaussian: where q follows the parallax, it adds these, to leading order in f. */
    double curved_mean = f * f * qu * qu * per_motion;
    double curved_variance = 4 * f * qu * (qu * lever - (pq - pu * qu)) * per_motion;
    moments->mean[OUTPUT_VT] = scale * (mean + f * inverse->square * lever + curved_mean);
    moments->vt_variance = scale * scale *
                           (inverse->spread * lever * lever +
                            inverse->square * (variance - along * along) + curved_variance);
}

/* All but vt. `drift` is (⟨1/u⟩ − 1)/f. */
INLINE void propagate_state(const struct star *star, double covariance[INPUT_COUNT][INPUT_COUNT],
                            const struct inverse_moments *inverse, double drift,
                            struct moments *restrict moments)
{
    double f = star_fraction(star);
    state_nominal(star, moments->mean);
    double r = moments->mean[OUTPUT_R];

    /* In the triad, each of four components follows one input; z follows the parallax alone. */
    enum { SCALED_COUNT = OUTPUT_VY + 1 };
    static const enum input input[SCALED_COUNT] = {INPUT_RA, INPUT_DEC, INPUT_PARALLAX, INPUT_PMRA,
                                                   INPUT_PMDEC};
    double pc_per_mas = r * RADIANS_PER_MAS, kms_per_mas_yr = AU_PER_YEAR_KMS * r / PARSEC_MAS;
    double slope[SCALED_COUNT] = {pc_per_mas, pc_per_mas, 0, kms_per_mas_yr, kms_per_mas_yr};

    double along[SCALED_COUNT], lever[SCALED_COUNT];
    UNROLLED
    for (int k = 0; k < SCALED_COUNT; k++) {
        along[k] = slope[k] * along_parallax(star, input[k]);
        lever[k] = f * moments->mean[k] - along[k];
        moments->mean[k] += drift * lever[k];
        UNROLLED
        for (int l = 0; l <= k; l++) {
            double residual =
                slope[k] * slope[l] * covariance[input[k]][input[l]] - along[k] * along[l];
            moments->covariance[k][l] = moments->covariance[l][k] =
                inverse->spread * lever[k] * lever[l] + inverse->square * residual;
        }
        moments->covariance[k][OUTPUT_VZ] = moments->covariance[OUTPUT_VZ][k] = 0;
    }
    moments->covariance[OUTPUT_VZ][OUTPUT_VZ] = covariance[INPUT_RV][INPUT_RV];

    moments->mean[OUTPUT_R] = moments->mean[OUTPUT_Z];
    moments->r_variance = moments->covariance[OUTPUT_Z][OUTPUT_Z];
    moments->flags = 0;
}

/* At each of the posterior's nodes the proper motion is Gaussian, and |μ| is expanded to second
 * order as above. `centred` is from star_centre_on_posterior(). */
static void posterior_speed(const struct star *star, const struct star *centred,
                            double covariance[INPUT_COUNT][INPUT_COUNT], struct moments *moments)
{
    double nominal = star_proper_motion(centred) * star->posterior_mean_pc;
    moments->mean[OUTPUT_VT] = moments->vt_variance = 0;
    if (nominal == 0)
        return;
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    struct posterior posterior;
    posterior_make(&star->prior, parallax, sigma, POSTERIOR_FOR_MOMENTS, &posterior);

    double east = along_parallax(star, INPUT_PMRA), north = along_parallax(star, INPUT_PMDEC);
    double ee = covariance[INPUT_PMRA][INPUT_PMRA] - east * east;
    double nn = covariance[INPUT_PMDEC][INPUT_PMDEC] - north * north;
    double en = covariance[INPUT_PMRA][INPUT_PMDEC] - east * north;
    double shift = 0, squares = 0;
    for (int i = 0; i < posterior.count; i++) {
        double r = posterior.distance_pc[i], deviate = (PARSEC_MAS / r - parallax) / sigma;
        double a = star->value[INPUT_PMRA] + east * deviate;
        double b = star->value[INPUT_PMDEC] + north * deviate;
        double square = a * a + b * b, motion = sqrt(square), mean, variance;
        if (square > ee + nn) {
            double per_square = 1 / square;
            double pp = (a * a * ee + 2 * a * b * en + b * b * nn) * per_square, qq = ee + nn - pp;
            double pq = (a * b * (nn - ee) + (a * a - b * b) * en) * per_square;
            mean = motion * (1 + qq / 2 * per_square);
            variance = pp + (qq * qq / 2 - pp * qq - 2 * pq * pq) * per_square;
        } else { /* a node far in a tail, where the expansion would diverge; ⟨μ²⟩ stays right */
            variance = (ee + nn) / 4;
            mean = sqrt(square + 3 * variance);
        }
        double offset = r * mean - nominal;
        shift += posterior.weight[i] * offset;
        squares += posterior.weight[i] * (offset * offset + r * r * variance);
    }
    double scale = AU_PER_YEAR_KMS / PARSEC_MAS;
    moments->mean[OUTPUT_VT] = scale * (nominal + shift);
    moments->vt_variance = scale * scale * (squares - shift * shift);
}

static void propagate_posterior(const struct star *star,
                                double covariance[INPUT_COUNT][INPUT_COUNT],
                                struct moments *moments)
{
    struct star centred;
    star_centre_on_posterior(star, &centred);
    double f = star_fraction(&centred), r = star->posterior_mean_pc;
    double relative_variance = star->posterior_variance_pc2 / (r * r);
    struct inverse_moments inverse = {0, 1 + relative_variance, relative_variance / (f * f)};
    propagate_state(&centred, covariance, &inverse, 0, moments);
    posterior_speed(star, &centred, covariance, moments);
    moments_change_triad(moments, &centred, star);
}

void closed_form_propagate(const struct star *star, struct moments *restrict moments)
{
    double f = star_fraction(star), covariance[INPUT_COUNT][INPUT_COUNT];
    star_covariance(star, covariance);
    if (star_has_prior(star)) {
        propagate_posterior(star, covariance, moments);
    } else if (f > CLOSED_FRACTION_LIMIT * (1 + DBL_EPSILON)) {
        *moments = moments_none(FLAG_OUT_OF_RANGE);
    } else {
        struct inverse_moments inverse = inverse_moments_at(f);
        propagate_state(star, covariance, &inverse, f * inverse.square, moments);
        propagate_speed(star, covariance, &inverse, moments);
    }
}
