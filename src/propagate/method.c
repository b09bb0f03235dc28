#include "propagate/method.h"

#include "base/array.h"
#include "propagate/analytic.h"

enum { SPEED_DRAWS = 10000 };

/* A method's place here also picks its colour and marker in figures: add to the end. */
const struct analytic_method analytic_methods[] = {
    {"linear", "1st", "first-order Taylor expansion", linear_propagate, linear_mapped, false},
    {"second", "2nd", "second-order Taylor expansion", second_order_propagate, second_order_mapped,
     false},
    {"closed", NULL, "all orders in the parallax, summed", closed_form_propagate, NULL, true},
    {"unscented", NULL, "13 sigma points", unscented_propagate, unscented_mapped, false},
};
const size_t analytic_method_count = COUNT_OF(analytic_methods);

void method_propagate(struct method method, const struct star *star, const struct sampler *sampler,
                      struct moments *moments)
{
    if (!method.analytic) {
        struct sums sums;
        monte_carlo_sums(star, method.samples, sampler, NULL, &sums);
        monte_carlo_finish(&sums, star, moments);
    } else if (!star_has_prior(star) || method.analytic->honours_prior) {
        method.analytic->propagate(star, moments);
    } else if (star->value[INPUT_PARALLAX] < LEAST_PARALLAX_MAS) {
        *moments = moments_none(FLAG_IGNORES_PRIOR | FLAG_OUT_OF_RANGE);
    } else {
        method.analytic->propagate(star, moments);
        moments->flags |= FLAG_IGNORES_PRIOR;
        if (star_fraction(star) >= FRACTION_LIMIT)
            moments->flags |= FLAG_LARGE_FRACTION;
    }
}

/* The long half-axis of the proper motion's error ellipse. */
static double proper_motion_error(const struct star *star)
{
    double east = star->error[INPUT_PMRA], north = star->error[INPUT_PMDEC];
    double half_gap = (east * east - north * north) / 2;
    double shared = star->correlation[INPUT_PMRA][INPUT_PMDEC] * east * north;
    return sqrt((east * east + north * north) / 2 + sqrt(half_gap * half_gap + shared * shared));
}

static bool motion_is_near_zero(const struct star *star)
{
    return star_proper_motion(star) < 5 * proper_motion_error(star);
}

static void sample_speed(const struct star *star, const struct sampler *sampler,
                         struct moments *moments)
{
    struct moments sampled;
    method_propagate(method_monte_carlo(SPEED_DRAWS), star, sampler, &sampled);
    moments->mean[OUTPUT_VT] = sampled.mean[OUTPUT_VT];
    moments->vt_variance = sampled.vt_variance;
    moments->flags |= FLAG_VT_FROM_MC4 | sampled.flags;
}

void method_repair_speed(struct method method, const struct star *star,
                         const struct sampler *sampler, struct moments *moments)
{
    if (!method.analytic || (moments->flags & FLAG_OUT_OF_RANGE))
        return;
    if (!star_has_prior(star)) {
        if (motion_is_near_zero(star))
            sample_speed(star, sampler, moments);
        return;
    }
    struct star other = *star;
    if (method.analytic->honours_prior) {
        star_centre_on_posterior(star, &other);
        if (motion_is_near_zero(&other))
            sample_speed(star, sampler, moments);
    } else if (motion_is_near_zero(star)) {
        star_apply_prior(&other, NULL);
        sample_speed(&other, sampler, moments);
    }
}
