/* Monte Carlo for a recipe, a chunk at a time. Chunks are merged in order, so the estimate does not
 * depend on which thread draws which. */
#pragma once

#include "base/progress.h"
#include "estimate/recipe.h"
#include "estimate/result.h"

/* Quantiles come from at most this many draws, the first of a run. Their noise is then 0.15% of
 * the error. */
enum { KEPT_DRAWS_MOST = 1 << 20 };

/* One star's run. */
struct sampling {
    const struct star *star;
    const struct recipe *recipe;
    int64_t draws;
    bool is_mapped; /* else the Cartesian sums suffice */
    size_t kept_count;
    double *kept; /* [axis × kept_count + n], or NULL */
    bool owns_kept;
};

/* The sums of a chunk, or of several. */
struct sampled {
    struct sums cartesian;
    struct mapped_moments mapped; /* with sums of products about the mean, for the covariance */
};

/* `draws`, unless NULL, will receive the draws. */
bool sampling_start(struct sampling *run, const struct star *star, const struct recipe *recipe,
                    double *draws, struct error *error);

/* Several threads may draw different chunks of a run at once. Progress counts the run's draws. */
bool sampling_draw(const struct sampling *run, int64_t chunk, const struct progress *progress,
                   struct sampled *sampled, struct error *error);

void sampling_merge(const struct sampling *run, struct sampled *total, const struct sampled *more);

/* `local` receives the moments in the star's triad. `estimate` may be NULL. */
bool sampling_finish(const struct sampling *run, const struct sampled *total, struct moments *local,
                     struct estimate *estimate, struct error *error);

void sampling_free(struct sampling *run);
