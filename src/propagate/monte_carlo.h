/* Monte Carlo propagation. A run is cut into fixed chunks whose sums are added in order, so its
 * result does not depend on which thread draws which. */
#pragma once

#include "propagate/kernel/kernel.h"

/* Raise this with any change to the samples drawn or their sums, beyond the rounding by which
 * compilers differ too. It retires cached results. */
enum { MONTE_CARLO_VERSION = 1 };

enum { CHUNK_SAMPLES = 1 << 16 };

/* What decides the samples, beside the star and their count. */
struct sampler {
    const struct kernel *kernel;
    uint64_t seed;
};

static inline int64_t chunk_count(int64_t samples)
{
    return (samples + CHUNK_SAMPLES - 1) / CHUNK_SAMPLES;
}

/* The sums of one chunk of a run of `samples`. Unless NULL, `sink` receives its draws. Sums and
 * draws are offsets from the nominal state of monte_carlo_centre(). */
void monte_carlo_chunk(const struct star *star, int64_t samples, int64_t chunk,
                       const struct sampler *sampler, const struct draw_sink *sink,
                       struct sums *sums);

/* `star` itself, or under a prior `storage`, which it fills with the star centred on the posterior.
 */
const struct star *monte_carlo_centre(const struct star *star, struct star *storage);

/* From the sums of a whole run. Sets FLAG_DOMINATED. */
void monte_carlo_finish(const struct sums *sums, const struct star *star, struct moments *moments);

/* A whole run on this thread. */
void monte_carlo_sums(const struct star *star, int64_t samples, const struct sampler *sampler,
                      const struct draw_sink *sink, struct sums *sums);
