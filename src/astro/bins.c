#include "astro/bins.h"

#include "base/c_locale.h"
#include "base/list.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* 3 × 0.02 is not the double that "0.06" reads as, but a user means that one. */
static double nearest_decimal(double value)
{
    char text[32];
    c_snprintf(text, sizeof text, "%.14g", value);
    return c_strtod(text);
}

static bool parse_even(const char *text, struct bins *bins)
{
    double part[3];
    if (list_parse_numbers(text, ':', part, 3) != 3)
        return false;
    double count = part[0], low = part[1], high = part[2];
    if (count < 1 || count > BINS_MOST || count != floor(count))
        return false;
    bins->count = (int)count;
    for (int i = 0; i <= bins->count; i++)
        bins->edge[i] = nearest_decimal(low + (high - low) * i / count);
    return true;
}

static bool parse_edges(const char *text, struct bins *bins)
{
    bins->count = (int)list_parse_numbers(text, ',', bins->edge, BINS_MOST + 1) - 1;
    return bins->count >= 1;
}

bool bins_parse(const char *text, struct bins *bins, struct error *error)
{
    if (!(strchr(text, ':') ? parse_even(text, bins) : parse_edges(text, bins)))
        return usage_failure(error,
                             "'%s' gives no bins; write COUNT:LOW:HIGH, as in 10:0:0.2, or edges, "
                             "as in 0,0.05,0.1, for at most %d bins",
                             text, BINS_MOST);
    for (int i = 0; i < bins->count; i++)
        if (!(bins->edge[i] >= 0 && bins->edge[i] < bins->edge[i + 1] && bins->edge[i + 1] <= 1e6))
            return usage_failure(error, "the edges of '%s' must rise, from 0 to at most 1e6", text);
    return true;
}

int bins_find(const struct bins *bins, double fraction)
{
    for (int i = 0; i < bins->count && fraction >= bins->edge[i]; i++)
        if (fraction < bins->edge[i + 1])
            return i;
    return BIN_NONE;
}

void bins_spell(const struct bins *bins, struct text *out)
{
    for (int i = 0; i <= bins->count; i++)
        text_printf(out, "%s%s", i ? "," : "", number_exact(bins->edge[i]).text);
}

/* Enough to give every edge exactly, or else each bin's width to a part in a hundred. */
static int decimals_needed(const struct bins *bins)
{
    int decimals = 0;
    for (int i = 0; i <= bins->count; i++) {
        double width = i ? bins->edge[i] - bins->edge[i - 1] : bins->edge[1] - bins->edge[0];
        for (; decimals < 15; decimals++) {
            double scale = pow(10, decimals);
            if (fabs(bins->edge[i] - round(bins->edge[i] * scale) / scale) < width / 200)
                break;
        }
    }
    return decimals;
}

struct bin_label bins_label(const struct bins *bins, int bin)
{
    struct bin_label label;
    int decimals = decimals_needed(bins);
    c_snprintf(label.text, sizeof label.text, "%.*f-%.*f", decimals, bins->edge[bin], decimals,
               bins->edge[bin + 1]);
    return label;
}
