#include "study/figures/distance.h"

#include "astro/posterior.h"
#include "astro/units.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <stdlib.h>

/* Beyond this ratio of the range's end to the nearest feature, a linear scale would hide that. */
#define MOST_LINEAR_RATIO 40

/* Holds nearly all of the posterior, and the peak of the distribution of 1/ϖ. */
static void choose_distances(const struct posterior *posterior, double parallax, double sigma,
                             struct distance_curves *curves)
{
    /* The density of 1/ϖ peaks where ϖ'(ϖ' − ϖ) = 2σ². */
    double peak = PARSEC_MAS / ((parallax + sqrt(parallax * parallax + 8 * sigma * sigma)) / 2);
    double low = fmin(posterior_quantile(posterior, 0.0005, NULL), peak);
    double high = fmax(posterior_quantile(posterior, 0.998, NULL), peak), span = high - low;
    curves->is_log = high > MOST_LINEAR_RATIO * fmin(peak, curves->quantile_pc[QUANTILE_P16]);
    low = curves->is_log ? low / 3 : low < span / 2 ? 0 : low - 0.15 * span;
    high += 0.1 * span;
    for (int i = 0; i < DISTANCE_POINTS; i++) {
        double share = (double)i / (DISTANCE_POINTS - 1);
        curves->distance_pc[i] =
            curves->is_log ? low * pow(high / low, share) : low + share * (high - low);
    }
}

bool distance_curves_make(const struct star *star, struct distance_curves *curves,
                          struct error *error)
{
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    if (!(sigma > 0) || !star_has_prior(star))
        return failure(error, "this parallax is too precise for a prior to matter; plot corner "
                              "STAR --axes r shows its distance");
    struct posterior *posterior = malloc(sizeof *posterior);
    if (!posterior)
        return memory_failure(error);
    *curves = (struct distance_curves){.negative_share = gsl_cdf_ugaussian_Q(parallax / sigma)};
    posterior_make(&star->prior, parallax, sigma, POSTERIOR_FOR_QUANTILES, posterior);
    for (int level = 0; level < QUANTILE_COUNT; level++)
        curves->quantile_pc[level] =
            posterior_quantile(posterior, (double[])QUANTILE_LEVELS[level], NULL);
    choose_distances(posterior, parallax, sigma, curves);
    for (int i = 0; i < DISTANCE_POINTS; i++) {
        double r = curves->distance_pc[i];
        if (r == 0) { /* where all vanish, except perhaps the prior */
            curves->of[CURVE_PRIOR][i] = star->prior.beta > 0 ? 0 : NAN;
            continue;
        }
        double likelihood = gsl_ran_gaussian_pdf(parallax - PARSEC_MAS / r, sigma);
        curves->of[CURVE_PRIOR][i] = prior_density(&star->prior, r);
        curves->of[CURVE_LIKELIHOOD][i] = likelihood;
        curves->of[CURVE_POSTERIOR][i] = posterior_density(posterior, r);
        curves->of[CURVE_INVERSE][i] = likelihood * PARSEC_MAS / (r * r);
    }
    free(posterior);
    return true;
}
