/* Axes whose tick labels stay short, even when a value is 10⁵ times its spread. */
#pragma once

#include "propagate/moments.h"

/* A value v is shown as (v − offset)/unit. */
struct plot_axis {
    double offset, unit;
    int offset_decimals, unit_power, tick_decimals;
    double low, high, tick; /* as shown */
};

/* For values from `low` to `high`, with at most `most_ticks` ticks. */
struct plot_axis axis_fit(double low, double high, int most_ticks);

static inline double axis_show(const struct plot_axis *axis, double value)
{
    return (value - axis->offset) / axis->unit;
}

struct axis_label {
    char name[64]; /* "vx + 31.25 km/s" */
    char unit[32]; /* "(1e-3 km/s)" */
};

/* `typeset` asks for gnuplot's enhanced text. */
struct axis_label axis_label(const struct plot_axis *axis, enum output output, bool typeset);
