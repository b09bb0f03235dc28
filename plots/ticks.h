/* Ticks whose labels stay short, even when a value is 10⁵ times its spread. */
#pragma once

#include "plots/figure.h"

enum { TICKS_MOST = 80 };

struct ticks {
    struct label title; /* with any offset and factor: "v_x + 31.25 km/s (10^{−3} km/s)" */
    int count;
    struct tick {
        double value;
        char label[48]; /* empty for a minor tick */
    } items[TICKS_MOST];
};

/* For labels side by side, where the scale is as long as `digits` digits. */
void ticks_across(const struct scale *scale, double digits, struct ticks *ticks);

/* For at most that many labels, one above another. */
void ticks_stacked(const struct scale *scale, double most, struct ticks *ticks);

/* The same for a panel's y, where any row names replace the numbers. */
void ticks_up(const struct figure *figure, size_t panel, double most, struct ticks *ticks);
