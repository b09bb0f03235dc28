#include "study/draws.h"

#include "base/number.h"
#include "propagate/state.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

static void place_in_frame(const struct star *star, const struct frame *frame,
                           double (*offsets)[OUTPUT_COUNT], struct draws *draws)
{
    struct rotation rotation = frame_from_triad(frame, star);
    double nominal[OUTPUT_COUNT], local[OUTPUT_COUNT], state[STATE_COUNT];
    state_nominal(star, nominal);
    for (size_t i = 0; i < draws->count; i++) {
        for (int k = 0; k < OUTPUT_COUNT; k++)
            local[k] = nominal[k] + offsets[i][k];
        state_rotate(&rotation, local, state);
        for (int k = 0; k < OUTPUT_COUNT; k++)
            if (draws->of[k])
                draws->of[k][i] = k < STATE_COUNT ? state[k] + frame->origin[k] : local[k];
    }
}

bool draws_make(const struct star *star, int64_t count, const struct sampler *sampler,
                const struct frame *frame, struct draws *draws, struct error *error)
{
    *draws = (struct draws){.count = (size_t)count};
    if (count > DRAWS_MOST)
        return usage_failure(error, "at most %s samples can be shown; choose mc6 or fewer",
                             number_grouped(DRAWS_MOST).text);
    double(*offsets)[OUTPUT_COUNT] = calloc(draws->count, sizeof *offsets);
    if (!offsets)
        return memory_failure(error);

    struct sums sums;
    struct moments local;
    monte_carlo_sums(star, count, sampler, offsets, &sums);
    monte_carlo_finish(&sums, star, &local);
    draws->moments = moments_in_frame(&local, star, frame);

    bool ok = true;
    for (int k = 0; ok && k < OUTPUT_COUNT; k++)
        if (!isnan(draws->moments.mean[k]))
            ok = (draws->of[k] = malloc(draws->count * sizeof(double))) || memory_failure(error);
    if (ok)
        place_in_frame(star, frame, offsets, draws);
    else
        draws_free(draws);
    free(offsets);
    return ok;
}

void draws_free(struct draws *draws)
{
    for (int k = 0; k < OUTPUT_COUNT; k++)
        free(draws->of[k]);
    *draws = (struct draws){0};
}

double quantile_of(double *values, size_t count, double share)
{
    double place = share * (double)(count - 1);
    size_t below = (size_t)place;
    double low = gsl_stats_select(values, 1, count, below);
    if (below + 1 == count)
        return low;
    /* Selecting has left the larger values above `below`. */
    double high = gsl_stats_min(values + below + 1, 1, count - below - 1);
    return low + (place - (double)below) * (high - low);
}

static void choose_range(double *values, size_t count, struct shape *shape)
{
    double width = shape->p84 - shape->p16;
    double low = quantile_of(values, count, 0.003), high = quantile_of(values, count, 0.997);
    if (width > 0) { /* among few samples, even those quantiles follow an outlier */
        low = fmax(low, shape->p16 - 3 * width);
        high = fmin(high, shape->p84 + 3 * width);
    }
    double margin = 0.12 * (high - low), size = fabs(shape->median);
    if (!(margin > 1e-14 * size))
        margin = size > 1e-6 ? 1e-3 * size : 1;
    shape->low = low - margin;
    shape->high = high + margin;
}

bool shape_of(const double *values, size_t count, struct shape *shape, struct error *error)
{
    double *copy = malloc(count * sizeof *copy);
    if (!copy)
        return memory_failure(error);
    memcpy(copy, values, count * sizeof *copy);
    shape->p16 = quantile_of(copy, count, 0.16);
    shape->median = quantile_of(copy, count, 0.5);
    shape->p84 = quantile_of(copy, count, 0.84);
    choose_range(copy, count, shape);
    free(copy);

    double mean = gsl_stats_mean(values, 1, count);
    double error_of_one = gsl_stats_sd_with_fixed_mean(values, 1, count, mean);
    bool spread = shape->p84 > shape->p16;
    shape->skewness = spread ? gsl_stats_skew_m_sd(values, 1, count, mean, error_of_one) : NAN;
    shape->excess_kurtosis =
        spread ? gsl_stats_kurtosis_m_sd(values, 1, count, mean, error_of_one) : NAN;
    return true;
}

void histogram_of(const double *values, size_t count, double low, double high, double *density,
                  size_t bin_count)
{
    double width = (high - low) / (double)bin_count;
    memset(density, 0, bin_count * sizeof *density);
    for (size_t i = 0; i < count; i++) {
        double place = (values[i] - low) / width;
        if (place >= 0 && place < (double)bin_count)
            density[(size_t)place] += 1 / (width * (double)count);
    }
}
