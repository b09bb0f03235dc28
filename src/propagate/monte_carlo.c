#include "propagate/monte_carlo.h"

#include "astro/posterior.h"
#include "astro/units.h"

const struct star *monte_carlo_centre(const struct star *star, struct star *storage)
{
    if (!star_has_prior(star))
        return star;
    star_centre_on_posterior(star, storage);
    return storage;
}

/* A function of its own, so that only stars with a prior pay for this much stack. */
static __attribute__((noinline)) void run_under_prior(const struct kernel *kernel,
                                                      struct chunk work, struct sums *sums)
{
    const struct star *star = work.star;
    struct star centred;
    struct posterior posterior;
    posterior_make(&star->prior, star->value[INPUT_PARALLAX], star->error[INPUT_PARALLAX],
                   POSTERIOR_FOR_QUANTILES, &posterior);
    work.star = monte_carlo_centre(star, &centred);
    work.posterior = &posterior;
    kernel_run(kernel, &work, sums);
}

void monte_carlo_chunk(const struct star *star, int64_t samples, int64_t chunk,
                       const struct sampler *sampler, const struct draw_sink *sink,
                       struct sums *sums)
{
    int64_t left = samples - chunk * CHUNK_SAMPLES;
    struct chunk work = {
        .star = star,
        .key = {sampler->seed, star->id, (uint64_t)samples, (uint64_t)chunk},
        .count = left < CHUNK_SAMPLES ? (int)left : CHUNK_SAMPLES,
        .sink = sink,
    };
    if (star_has_prior(star))
        run_under_prior(sampler->kernel, work, sums);
    else
        kernel_run(sampler->kernel, &work, sums);
}

/* Whether the farthest draw lies at over twice the distance, and alone holds half the variance of
 * r, or raises its error by more than 1% and by more than five times the sampling noise. */
static bool is_dominated(const struct sums *sums, const struct star *star)
{
    if (sums->farthest_pc < PARSEC_MAS / star->value[INPUT_PARALLAX])
        return false;
    double share = sums->farthest_pc * sums->farthest_pc / sums->r_squares;
    return share > 0.5 || share / 2 > fmax(0.01, 5 / sqrt(2 * sums->weight));
}

void monte_carlo_finish(const struct sums *sums, const struct star *star, struct moments *moments)
{
    struct star storage;
    const struct star *centre = monte_carlo_centre(star, &storage);
    sums_to_moments(sums, centre, moments);
    if (is_dominated(sums, centre))
        moments->flags |= FLAG_DOMINATED;
    if (centre != star)
        moments_change_triad(moments, centre, star);
}

void monte_carlo_sums(const struct star *star, int64_t samples, const struct sampler *sampler,
                      const struct draw_sink *sink, struct sums *sums)
{
    monte_carlo_chunk(star, samples, 0, sampler, sink, sums);
    for (int64_t chunk = 1; chunk < chunk_count(samples); chunk++) {
        struct sums more;
        monte_carlo_chunk(star, samples, chunk, sampler, sink, &more);
        sums_merge(sums, &more);
    }
}
