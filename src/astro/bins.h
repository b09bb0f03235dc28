/* Bins of the parallax fraction σϖ/ϖ. Bin i holds edge[i] ≤ σϖ/ϖ < edge[i + 1]. */
#pragma once

#include "base/text.h"

enum { BINS_MOST = 200, BIN_NONE = -1 };

struct bins {
    int count;
    double edge[BINS_MOST + 1];
};

/* From "COUNT:LOW:HIGH", or from rising edges with commas between. */
bool bins_parse(const char *text, struct bins *bins, struct error *error);

/* The bin that holds `fraction`, or BIN_NONE. */
int bins_find(const struct bins *bins, double fraction);

/* Appends the edges, as bins_parse() reads them. */
void bins_spell(const struct bins *bins, struct text *out);

struct bin_label {
    char text[64];
};

/* "0.10-0.12": every bin's label has the same number of decimals. */
struct bin_label bins_label(const struct bins *bins, int bin);
