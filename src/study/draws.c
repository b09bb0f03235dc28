#include "study/draws.h"

#include "base/number.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

bool draws_take(const struct star *star, const struct recipe *recipe, int threads,
                const struct progress *progress, struct draws *draws, struct error *error)
{
    *draws = (struct draws){.count = (size_t)recipe->method.samples};
    if (draws->count > DRAWS_MOST)
        return usage_failure(error, "at most %s draws can be kept; choose mc6 or fewer",
                             number_grouped(DRAWS_MOST).text);
    if (!(draws->storage = malloc(draws->count * recipe->axes.count * sizeof(double))))
        return memory_failure(error);
    struct job job;
    job_start(&job, star, recipe, &draws->estimate);
    job.draws = draws->storage;
    if (!jobs_run(&job, 1, threads, progress, error)) {
        draws_free(draws);
        return false;
    }
    for (size_t k = 0; k < recipe->axes.count; k++)
        if (!isnan(draws->estimate.mean[k]))
            draws->of[k] = draws->storage + k * draws->count;
    return true;
}

void draws_free(struct draws *draws)
{
    free(draws->storage);
    *draws = (struct draws){0};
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
