#include "estimate/sampling.h"

#include "estimate/cartesian.h"
#include "estimate/mapper.h"
#include "estimate/quantiles.h"

#include <stdlib.h>
#include <string.h>

/* Progress is reported after about this many Cartesian draws' worth of work. */
#define REPORT_COST 4e6

enum { PARTIAL_SUMS = 16 };

bool sampling_start(struct sampling *run, const struct star *star, const struct recipe *recipe,
                    double *draws, struct error *error)
{
    int64_t count = recipe_draws(recipe);
    *run = (struct sampling){
        .star = star,
        .recipe = recipe,
        .draws = count,
        .is_mapped = draws || !recipe_is_cartesian(recipe),
        .kept_count = count < KEPT_DRAWS_MOST ? (size_t)count : KEPT_DRAWS_MOST,
        .owns_kept = !draws && recipe->quantiles,
    };
    run->kept =
        run->owns_kept ? malloc(recipe->axes.count * run->kept_count * sizeof(double)) : draws;
    return run->kept || !run->owns_kept || memory_failure(error);
}

void sampling_free(struct sampling *run)
{
    if (run->owns_kept)
        free(run->kept);
    run->kept = NULL;
}

/* A chunk in the making. Its sums are about its first draw, so that they keep their precision. */
struct drawing {
    const struct sampling *run;
    struct mapper mapper;
    struct mapped_moments *sums;
    double origin[AXES_MOST];
    int64_t first, next; /* among the run's draws */
    double cost_per_draw, cost_unreported;
    const struct progress *progress;
    struct error *error;
    bool cancelled;
};

INLINE double total_of(const double partial[PARTIAL_SUMS])
{
    double sum = 0;
    for (int i = 0; i < PARTIAL_SUMS; i++)
        sum += partial[i];
    return sum;
}

/* Subtracts `origin`, pads with zeros to whole partial sums, and returns the sum. */
WIDE static double centre_and_sum(double *restrict values, int count, double origin)
{
    for (int n = count; n % PARTIAL_SUMS; n++)
        values[n] = origin;
    double partial[PARTIAL_SUMS] = {0};
    for (; count > 0; count -= PARTIAL_SUMS, values += PARTIAL_SUMS)
        for (int i = 0; i < PARTIAL_SUMS; i++)
            partial[i] += values[i] -= origin;
    return total_of(partial);
}

WIDE static double sum_of_products(const double *a, const double *b, int count)
{
    double partial[PARTIAL_SUMS] = {0};
    for (; count > 0; count -= PARTIAL_SUMS, a += PARTIAL_SUMS, b += PARTIAL_SUMS)
        for (int i = 0; i < PARTIAL_SUMS; i++)
            partial[i] += a[i] * b[i];
    return total_of(partial);
}

/* The first axis that one has a covariance with. */
static size_t first_partner(const struct recipe *recipe, size_t axis)
{
    return recipe->correlations ? 0 : axis;
}

static bool take_block(void *context, struct state_block *offsets)
{
    struct drawing *drawing = context;
    const struct sampling *run = drawing->run;
    _Alignas(64) double values[AXES_MOST][BLOCK_STATES];
    drawing->sums->flags |= mapper_apply(&drawing->mapper, offsets, values);

    int count = offsets->count;
    for (size_t k = 0; k < run->recipe->axes.count; k++) {
        /* KEPT_DRAWS_MOST is a whole number of chunks, so no block straddles it. */
        if (run->kept && (size_t)drawing->next < run->kept_count)
            memcpy(run->kept + k * run->kept_count + drawing->next, values[k],
                   (size_t)count * sizeof(double));
        if (drawing->next == drawing->first)
            drawing->origin[k] = values[k][0];
        drawing->sums->mean[k] += centre_and_sum(values[k], count, drawing->origin[k]);
        for (size_t l = first_partner(run->recipe, k); l <= k; l++)
            drawing->sums->covariance[pair_index(k, l)] +=
                sum_of_products(values[k], values[l], count);
    }
    drawing->next += count;

    drawing->cost_unreported += count * drawing->cost_per_draw;
    if (drawing->cost_unreported < REPORT_COST)
        return true;
    drawing->cost_unreported = 0;
    drawing->cancelled = !progress_report(drawing->progress, "propagating", (double)drawing->next,
                                          (double)run->draws, drawing->error);
    return !drawing->cancelled;
}

static bool draw_mapped(const struct sampling *run, int64_t chunk, const struct progress *progress,
                        struct sampled *sampled, struct error *error)
{
    const struct recipe *recipe = run->recipe;
    struct mapped_moments *sums = &sampled->mapped;
    *sums = (struct mapped_moments){0};
    struct star storage;
    struct drawing drawing;
    drawing.run = run;
    drawing.sums = sums;
    drawing.first = drawing.next = chunk * CHUNK_SAMPLES;
    drawing.cost_per_draw = recipe_draw_cost(recipe, run->star);
    drawing.cost_unreported = 0;
    drawing.progress = progress;
    drawing.error = error;
    drawing.cancelled = false;
    mapper_start(&drawing.mapper, monte_carlo_centre(run->star, &storage), recipe, false);
    monte_carlo_chunk(run->star, run->draws, chunk, &recipe->sampler,
                      &(struct draw_sink){take_block, &drawing}, &sampled->cartesian);
    if (drawing.cancelled)
        return false;

    double count = sampled->cartesian.weight;
    for (size_t k = 0; k < recipe->axes.count; k++)
        for (size_t l = first_partner(recipe, k); l <= k; l++)
            sums->covariance[pair_index(k, l)] -= sums->mean[k] * sums->mean[l] / count;
    for (size_t k = 0; k < recipe->axes.count; k++)
        sums->mean[k] = drawing.origin[k] + sums->mean[k] / count;
    return true;
}

bool sampling_draw(const struct sampling *run, int64_t chunk, const struct progress *progress,
                   struct sampled *sampled, struct error *error)
{
    if (run->is_mapped)
        return draw_mapped(run, chunk, progress, sampled, error);
    monte_carlo_chunk(run->star, run->draws, chunk, &run->recipe->sampler, NULL,
                      &sampled->cartesian);
    return true;
}

/* Chan, Golub & LeVeque 1979. */
void sampling_merge(const struct sampling *run, struct sampled *total, const struct sampled *more)
{
    double before = total->cartesian.weight, share = more->cartesian.weight;
    share /= before + share;
    sums_merge(&total->cartesian, &more->cartesian);
    if (!run->is_mapped)
        return;
    double gap[AXES_MOST];
    total->mapped.flags |= more->mapped.flags;
    for (size_t k = 0; k < run->recipe->axes.count; k++) {
        gap[k] = more->mapped.mean[k] - total->mapped.mean[k];
        total->mapped.mean[k] += share * gap[k];
        for (size_t l = first_partner(run->recipe, k); l <= k; l++)
            total->mapped.covariance[pair_index(k, l)] +=
                more->mapped.covariance[pair_index(k, l)] + before * share * gap[k] * gap[l];
    }
}

bool sampling_finish(const struct sampling *run, const struct sampled *total, struct moments *local,
                     struct estimate *estimate, struct error *error)
{
    const struct recipe *recipe = run->recipe;
    monte_carlo_finish(&total->cartesian, run->star, local);
    if (!estimate)
        return true;
    /* The Cartesian axes get the very same numbers, whatever other axes stand beside them. */
    estimate_from_moments(local, run->star, recipe, estimate);
    estimate->redrawn = total->cartesian.redrawn;
    if (!run->is_mapped)
        return true;

    estimate->flags |= total->mapped.flags;
    for (size_t k = 0; k < recipe->axes.count; k++) {
        if (isnan(estimate->mean[k]))
            estimate->mean[k] = total->mapped.mean[k];
        for (size_t l = first_partner(recipe, k); l <= k; l++)
            if (isnan(estimate_covariance(estimate, k, l)))
                estimate->covariance[pair_index(k, l)] =
                    total->mapped.covariance[pair_index(k, l)] / total->cartesian.weight;
        if (recipe->quantiles && isfinite(estimate->mean[k]) &&
            !quantiles_find(run->kept + k * run->kept_count, run->kept_count, estimate->mean[k],
                            estimate_sigma(estimate, k), estimate->quantile[k]))
            return memory_failure(error);
    }
    return true;
}
