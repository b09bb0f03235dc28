#include "propagate/monte_carlo.h"

#include "astro/units.h"

static struct chunk chunk_of(const struct star *star, int64_t samples, int64_t chunk, uint64_t seed)
{
    int64_t left = samples - chunk * CHUNK_SAMPLES;
    return (struct chunk){
        .star = star,
        .key = {seed, star->id, (uint64_t)samples, (uint64_t)chunk},
        .count = left < CHUNK_SAMPLES ? (int)left : CHUNK_SAMPLES,
    };
}

void monte_carlo_chunk(const struct star *star, int64_t samples, int64_t chunk,
                       const struct sampler *sampler, struct sums *sums)
{
    struct chunk work = chunk_of(star, samples, chunk, sampler->seed);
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
    sums_to_moments(sums, star, moments);
    if (is_dominated(sums, star))
        moments->flags |= FLAG_DOMINATED;
}

void monte_carlo_sums(const struct star *star, int64_t samples, const struct sampler *sampler,
                      double (*offsets)[OUTPUT_COUNT], struct sums *sums)
{
    for (int64_t chunk = 0; chunk == 0 || chunk < chunk_count(samples); chunk++) {
        struct chunk work = chunk_of(star, samples, chunk, sampler->seed);
        work.offsets = offsets ? offsets + chunk * CHUNK_SAMPLES : NULL;
        struct sums more;
        kernel_run(sampler->kernel, &work, chunk ? &more : sums);
        if (chunk)
            sums_merge(sums, &more);
    }
}
