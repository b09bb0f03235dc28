#include "estimate/estimate.h"

#include "astro/posterior.h"
#include "astro/units.h"
#include "estimate/mapper.h"
#include "estimate/sampling.h"

#include <gsl/gsl_cdf.h>

_Static_assert((int)DRAWS_MOST <= (int)KEPT_DRAWS_MOST,
               "every draw that is asked for must be kept");

/* Cartesian chunks between two reports of progress. */
enum { CHUNKS_PER_REPORT = 16 };

static bool sample(const struct star *star, const struct recipe *recipe, double *draws,
                   const struct progress *progress, struct moments *local, int64_t *redrawn,
                   struct estimate *estimate, struct error *error)
{
    struct sampling run;
    struct sampled total, more;
    bool ok = sampling_start(&run, star, recipe, draws, error) &&
              sampling_draw(&run, 0, progress, &total, error);
    for (int64_t chunk = 1; ok && chunk < chunk_count(run.draws); chunk++) {
        ok = (chunk % CHUNKS_PER_REPORT ||
              progress_report(progress, "propagating", (double)(chunk * CHUNK_SAMPLES),
                              (double)run.draws, error)) &&
             sampling_draw(&run, chunk, progress, &more, error);
        if (ok)
            sampling_merge(&run, &total, &more);
    }
    ok = ok && sampling_finish(&run, &total, local, estimate, error);
    if (ok && redrawn)
        *redrawn = total.cartesian.redrawn;
    sampling_free(&run);
    return ok;
}

static void analytic_moments(const struct star *star, const struct recipe *recipe,
                             struct method method, struct moments *local)
{
    method_propagate(method, star, &recipe->sampler, local);
    for (size_t i = 0; i < recipe->axes.count; i++)
        if (recipe->axes.items[i] == &axis_table[OUTPUT_VT])
            method_repair_speed(method, star, &recipe->sampler, local);
}

bool estimate_moments(const struct star *star, const struct recipe *recipe,
                      const struct progress *progress, struct moments *moments, int64_t *redrawn,
                      struct error *error)
{
    if (!recipe->method.analytic)
        return sample(star, recipe, NULL, progress, moments, redrawn, NULL, error);
    if (redrawn)
        *redrawn = 0;
    analytic_moments(star, recipe, recipe->method, moments);
    return true;
}

/* Gives `estimate` the means and errors that it lacks, from `other`. The correlations that it
 * lacks come from there too, or all of them if `all_correlations`. */
static void fill_gaps(struct estimate *estimate, const struct estimate *other,
                      bool all_correlations)
{
    for (size_t k = 0; k < estimate->count; k++) {
        if (isnan(estimate->mean[k])) {
            estimate->mean[k] = other->mean[k];
            estimate->covariance[pair_index(k, k)] = estimate_variance(other, k);
        }
        for (size_t l = 0; l < k; l++)
            if (all_correlations || isnan(estimate_covariance(estimate, k, l)))
                estimate->covariance[pair_index(k, l)] = estimate_correlation(other, k, l) *
                                                         estimate_sigma(estimate, k) *
                                                         estimate_sigma(estimate, l);
    }
}

static bool lacks_anything(const struct estimate *estimate, const struct star *star,
                           const struct recipe *recipe)
{
    for (size_t k = 0; k < estimate->count; k++)
        for (size_t l = recipe->correlations ? 0 : k; l <= k; l++)
            if (isnan(estimate_covariance(estimate, k, l)) &&
                axis_applies(recipe->axes.items[k], star) &&
                axis_applies(recipe->axes.items[l], star))
                return true;
    return false;
}

static void add_mapped(const struct star *star, const struct recipe *recipe,
                       struct estimate *estimate)
{
    struct mapper mapper;
    struct mapped_moments mapped;
    mapper_start(&mapper, star, recipe, true);
    recipe->method.analytic->propagate_mapped(
        star, &(struct state_map){recipe->axes.count, mapper_apply, &mapper}, &mapped);
    struct estimate other;
    for (size_t k = 0; k < estimate->count; k++) {
        other.mean[k] = mapped.mean[k];
        for (size_t l = 0; l <= k; l++)
            other.covariance[pair_index(k, l)] = mapped.covariance[pair_index(k, l)];
    }
    fill_gaps(estimate, &other, false);
    estimate->flags |= mapped.flags;
}

static void estimate_analytic(const struct star *star, const struct recipe *recipe,
                              struct estimate *estimate)
{
    struct moments local;
    analytic_moments(star, recipe, recipe->method, &local);
    estimate_from_moments(&local, star, recipe, estimate);
    if ((local.flags & FLAG_OUT_OF_RANGE) || !lacks_anything(estimate, star, recipe))
        return;
    if (recipe->method.analytic->propagate_mapped)
        add_mapped(star, recipe, estimate);
    else
        estimate->flags |= FLAG_NOT_COVERED;
}

void estimate_distance_quantiles(const struct star *star, const double *shares, size_t count,
                                 double *distances_pc)
{
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    if (!star_has_prior(star)) {
        double positive = erfc(-parallax / sigma * M_SQRT1_2) / 2;
        for (size_t i = 0; i < count; i++)
            distances_pc[i] =
                PARSEC_MAS / (parallax + sigma * gsl_cdf_ugaussian_Qinv(shares[i] * positive));
        return;
    }
    struct posterior posterior;
    posterior_make(&star->prior, parallax, sigma, POSTERIOR_FOR_QUANTILES, &posterior);
    for (size_t i = 0; i < count; i++)
        distances_pc[i] = posterior_quantile(&posterior, shares[i], NULL);
}

static void set_exact_quantiles(const struct star *star, const struct recipe *recipe,
                                struct estimate *estimate)
{
    double distances[QUANTILE_COUNT] = {NAN};
    for (size_t k = 0; k < estimate->count; k++) {
        const struct axis *axis = recipe->axes.items[k];
        if (!axis_follows_distance(axis))
            continue;
        if (isnan(distances[0]))
            estimate_distance_quantiles(star, (double[])QUANTILE_LEVELS, QUANTILE_COUNT, distances);
        for (int level = 0; level < QUANTILE_COUNT; level++)
            estimate->quantile[k][level] =
                axis_is_cartesian(axis) ? distances[level] : distance_modulus(distances[level]);
    }
}

/* Formulas where there are any, and draws for the rest. */
static bool estimate_auto(const struct star *star, const struct recipe *recipe,
                          const struct progress *progress, struct estimate *estimate,
                          struct error *error)
{
    bool has_moments = !(star->flags & FLAG_LARGE_FRACTION), needs_draws = false;
    struct moments local = moments_none(0);
    if (has_moments)
        analytic_moments(star, recipe, METHOD_CLOSED, &local);
    estimate_from_moments(&local, star, recipe, estimate);
    bool has_gaps = has_moments && lacks_anything(estimate, star, recipe);
    for (size_t k = 0; recipe->quantiles && k < estimate->count; k++)
        needs_draws |= axis_applies(recipe->axes.items[k], star) &&
                       !axis_follows_distance(recipe->axes.items[k]);

    if (has_gaps || needs_draws) {
        struct estimate sampled;
        if (!sample(star, recipe, NULL, progress, &local, NULL, &sampled, error))
            return false;
        for (size_t k = 0; k < estimate->count; k++)
            for (int level = 0; level < QUANTILE_COUNT; level++)
                estimate->quantile[k][level] = sampled.quantile[k][level];
        /* Correlations from two sources might not fit together into a possible matrix. */
        if (has_gaps)
            fill_gaps(estimate, &sampled, recipe->correlations);
        estimate->flags |= sampled.flags & (has_gaps ? ~0U : ~(unsigned)FLAG_DOMINATED);
        estimate->redrawn = sampled.redrawn;
    }
    if (recipe->quantiles)
        set_exact_quantiles(star, recipe, estimate);
    return true;
}

bool estimate_with_draws(const struct star *star, const struct recipe *recipe,
                         const struct progress *progress, struct estimate *estimate, double *draws,
                         struct error *error)
{
    struct moments local;
    return sample(star, recipe, draws, progress, &local, NULL, estimate, error);
}

bool estimate_star(const struct star *star, const struct recipe *recipe,
                   const struct progress *progress, struct estimate *estimate, struct error *error)
{
    if (method_is_auto(recipe->method))
        return estimate_auto(star, recipe, progress, estimate, error);
    if (!recipe->method.analytic)
        return estimate_with_draws(star, recipe, progress, estimate, NULL, error);
    estimate_analytic(star, recipe, estimate);
    return true;
}

unsigned estimate_nominal(const struct star *star, const struct recipe *recipe,
                          double values[AXES_MOST])
{
    struct star storage;
    struct mapper mapper;
    struct state_block offsets;
    double columns[AXES_MOST][BLOCK_STATES];
    offsets.count = 0;
    state_block_add(&offsets, (double[OUTPUT_COUNT]){0});
    mapper_start(&mapper, monte_carlo_centre(star, &storage), recipe, true);
    unsigned flags = mapper_apply(&mapper, &offsets, columns);
    for (size_t k = 0; k < recipe->axes.count; k++)
        values[k] = columns[k][0];
    return flags;
}
