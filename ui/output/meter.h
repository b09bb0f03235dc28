/* Follows progress reports, and says how far the work is and how long is left. */
#pragma once

#include "base/text.h"

/* Start from {0}. */
struct meter {
    char task[96];
    double done, total;
    /* The pace is taken over the last few seconds, since cached work at the start takes none. */
    struct meter_mark {
        double seconds, done;
    } older, newer;
    double now_s;
};

/* A report without a task changes nothing. */
void meter_update(struct meter *meter, const char *task, double done, double total, double now_s);

/* From 0 to 1, or NaN where the total is unknown. */
double meter_share(const struct meter *meter);

/* Appends "comparing 45%, 12 s left". */
void meter_describe(const struct meter *meter, struct text *out);
