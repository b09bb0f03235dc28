/* Fills bins of σϖ/ϖ with stars as they arrive. Stars are binned after corrections, as everywhere
 * else. The archive cannot apply corrections, so the query includes a margin around the bins. */
#pragma once

#include "archive/adql.h"
#include "astro/bins.h"

/* Bounds on what corrections do: the shift of a parallax, and the factor on its error. */
#define QUOTA_MARGIN_MAS 0.2
#define QUOTA_LEAST_INFLATION 0.9
#define QUOTA_MOST_INFLATION 1.35

/* Set the first three; the rest start at 0. */
struct quota {
    const struct bins *bins;
    int64_t per_bin;
    unsigned corrections;
    int64_t taken[BINS_MOST];
};

/* Counts the source and returns true, if it has a velocity and its bin is not full. */
bool quota_take(struct quota *quota, const struct source *source);

/* How full the emptiest bin is, from 0 to 1. */
double quota_share(const struct quota *quota);

/* What to ask for between two values of random_index: the span of the unfilled bins. */
struct bin_filter quota_filter(const struct quota *quota, int64_t first_index, int64_t last_index);

/* Appends a line for each bin that is not full. */
void quota_describe_shortfall(const struct quota *quota, struct text *notes);
