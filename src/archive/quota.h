/* Fills bins of σϖ/ϖ with stars as they come. A star's bin is that of its corrected parallax, as
 * everywhere else. The archive cannot correct, so it is asked for a margin around the bins. */
#pragma once

#include "archive/adql.h"
#include "astro/bins.h"

/* No correction moves a parallax further. */
#define QUOTA_MARGIN_MAS 0.2

/* Set the first three; the rest start at 0. */
struct quota {
    const struct bins *bins;
    int64_t per_bin;
    unsigned corrections;
    int64_t taken[BINS_MOST];
};

/* Counts the source in, if it has a velocity and its bin has room. */
bool quota_take(struct quota *quota, const struct source *source);

/* How full the emptiest bin is, from 0 to 1. */
double quota_share(const struct quota *quota);

/* What to ask for between two values of random_index: the span of the bins that have room. */
struct draw quota_draw(const struct quota *quota, int64_t first_index, int64_t last_index);

/* Appends a line for each bin that has room. */
void quota_describe_shortfall(const struct quota *quota, struct text *notes);
