/* A histogram shows which few bins hold the quantiles, and only their values are then selected
 * among. That is several times faster than selecting among all. */
#include "estimate/quantiles.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

enum { BIN_COUNT = 1024, GROUP = 8 };

/* By Cantelli's inequality, p16 and p84 lie within this many standard deviations of the mean. */
#define REACH 2.4

typedef uint16_t bin_group __attribute__((vector_size(GROUP * sizeof(uint16_t))));

/* The value at a rank from 0 up, which need not be whole. */
static double at_rank(double *values, size_t count, size_t below, double beyond)
{
    double low = gsl_stats_select(values, 1, count, below);
    if (below + 1 == count)
        return low;
    /* Selecting has left the larger values above `below`. */
    return low + beyond * (gsl_stats_min(values + below + 1, 1, count - below - 1) - low);
}

double quantile_of(double *values, size_t count, double share)
{
    double rank = share * (double)(count - 1);
    return at_rank(values, count, (size_t)rank, rank - floor(rank));
}

WIDE static void find_bins(const double *restrict values, size_t count, double low, double scale,
                           uint16_t *restrict bins)
{
    for (size_t n = 0; n < count; n++) {
        double place = (values[n] - low) * scale;
        place = place > 0 ? place : 0;
        bins[n] = (uint16_t)(int)(place < BIN_COUNT - 1 ? place : BIN_COUNT - 1);
    }
}

/* The bins that hold the two values around one quantile. */
struct span {
    uint16_t first, width;
    size_t before, size, filled; /* values in lower bins, in these, and collected so far */
    double *values;
};

static struct span find_span(const uint32_t histogram[BIN_COUNT], size_t rank, size_t count)
{
    struct span span = {0};
    while (span.before + histogram[span.first] <= rank)
        span.before += histogram[span.first++];
    span.size = histogram[span.first];
    while (span.before + span.size <= rank + 1 && rank + 1 < count)
        span.size += histogram[span.first + ++span.width];
    return span;
}

/* `bins` is padded to whole groups. */
static void collect(const double *values, const uint16_t *bins, size_t count,
                    struct span spans[QUANTILE_COUNT])
{
    bin_group first[QUANTILE_COUNT], width[QUANTILE_COUNT];
    for (int level = 0; level < QUANTILE_COUNT; level++) {
        first[level] = (bin_group){0} + spans[level].first;
        width[level] = (bin_group){0} + spans[level].width;
    }
    for (size_t start = 0; start < count; start += GROUP) {
        bin_group group, hits = {0};
        memcpy(&group, bins + start, sizeof group);
        UNROLLED
        for (int level = 0; level < QUANTILE_COUNT; level++)
            hits |= (bin_group)(group - first[level] <= width[level]);
        uint64_t halves[2];
        memcpy(halves, &hits, sizeof halves);
        if (!(halves[0] | halves[1]))
            continue;
        for (size_t n = start; n < start + GROUP && n < count; n++)
            for (struct span *span = spans; span < spans + QUANTILE_COUNT; span++)
                if ((uint16_t)(bins[n] - span->first) <= span->width)
                    span->values[span->filled++] = values[n];
    }
}

bool quantiles_find(const double *values, size_t count, double mean, double sigma,
                    double quantile[QUANTILE_COUNT])
{
    static const double levels[QUANTILE_COUNT] = QUANTILE_LEVELS;
    uint16_t *bins = malloc((count + GROUP) * sizeof *bins);
    if (!bins)
        return false;
    memset(bins + count, 0, GROUP * sizeof *bins);
    find_bins(values, count, mean - REACH * sigma, sigma > 0 ? BIN_COUNT / (2 * REACH * sigma) : 0,
              bins);
    uint32_t histogram[BIN_COUNT] = {0};
    for (size_t n = 0; n < count; n++)
        histogram[bins[n]]++;

    struct span spans[QUANTILE_COUNT];
    bool ok = true;
    for (int level = 0; level < QUANTILE_COUNT; level++) {
        spans[level] = find_span(histogram, (size_t)(levels[level] * (double)(count - 1)), count);
        ok &= (spans[level].values = malloc(spans[level].size * sizeof(double))) != NULL;
    }
    if (ok)
        collect(values, bins, count, spans);
    for (int level = 0; level < QUANTILE_COUNT; level++) {
        struct span *span = &spans[level];
        double rank = levels[level] * (double)(count - 1);
        if (ok)
            quantile[level] =
                at_rank(span->values, span->size, (size_t)rank - span->before, rank - floor(rank));
        free(span->values);
    }
    free(bins);
    return ok;
}
