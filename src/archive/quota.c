#include "archive/quota.h"

#include "astro/corrections.h"
#include "astro/star.h"
#include "base/number.h"

bool quota_take(struct quota *quota, const struct source *source)
{
    struct star star;
    if (star_prepare(source, quota->corrections, &star) != DEFECT_NONE || !star_has_velocity(&star))
        return false;
    int bin = bins_find(quota->bins, star_fraction(&star));
    if (bin == BIN_NONE || quota->taken[bin] == quota->per_bin)
        return false;
    quota->taken[bin]++;
    return true;
}

double quota_share(const struct quota *quota)
{
    double share = 1;
    for (int bin = 0; bin < quota->bins->count; bin++)
        share = fmin(share, (double)quota->taken[bin] / (double)quota->per_bin);
    return share;
}

struct bin_filter quota_filter(const struct quota *quota, int64_t first_index, int64_t last_index)
{
    int first = 0, last = quota->bins->count - 1;
    while (first < last && quota->taken[first] == quota->per_bin)
        first++;
    while (first < last && quota->taken[last] == quota->per_bin)
        last--;
    bool inflates = quota->corrections & ~(unsigned)CORRECT_PAPER;
    return (struct bin_filter){
        .first_index = first_index,
        .last_index = last_index,
        .low = quota->bins->edge[first] / (inflates ? QUOTA_MOST_INFLATION : 1),
        .high = quota->bins->edge[last + 1] / (inflates ? QUOTA_LEAST_INFLATION : 1),
        .margin_mas = QUOTA_MARGIN_MAS,
    };
}

void quota_describe_shortfall(const struct quota *quota, struct text *notes)
{
    for (int bin = 0; bin < quota->bins->count; bin++)
        if (quota->taken[bin] < quota->per_bin)
            text_printf(notes, "  bin %s has %s of %s\n", bins_label(quota->bins, bin).text,
                        number_grouped(quota->taken[bin]).text,
                        number_grouped(quota->per_bin).text);
}
