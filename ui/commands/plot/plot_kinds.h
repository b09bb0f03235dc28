/* What `plot` can draw. Each function leaves a figure in the call's result, and at least with
 * --data the numbers behind it. */
#pragma once

#include "study/compare/timing.h"
#include "ui/session/command.h"

typedef bool plot_function(struct call *call, struct error *error);

plot_function plot_accuracy, plot_timing, plot_tradeoff, plot_coverage; /* plot_methods.c */
plot_function plot_corner, plot_convergence, plot_distance, plot_orbit; /* plot_star.c */
plot_function plot_galaxy, plot_hr, plot_scatter, plot_toomre;          /* plot_sample.c */

/* More axes than these would not fit on a page: with two panels each, and in a triangle. */
enum { PLOT_ROWS_MOST = 8, PLOT_CORNER_MOST = 10 };

/* The flags that change how a figure of stars must be read. Its caption names them. */
#define FLAGS_FOR_CAPTIONS                                                               \
    (FLAG_NO_CORRELATIONS | FLAG_ASSUMED_ERROR | FLAG_ASSUMED_RV | FLAG_EXTERNAL_RV |    \
     FLAG_UNRELIABLE | FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR | FLAG_UNRESOLVED_ORBIT | \
     FLAG_UNBOUND | FLAG_NOT_REACHED | FLAG_PARTIAL_ORBIT)

/* From --panel, among the run's quantities; else PANELS_ALL. */
bool plot_choose_panel(const struct call *call, const struct run *run, int *panel,
                       struct error *error);

/* Accuracy and timing, from measurements at hand. */
void present_accuracy(const struct run *run, int panel, struct result *result);
void present_timing(const struct study *study, const struct timing *timing, struct result *result);

#define MAX_FRACTION_OPTION                                                                       \
    {                                                                                             \
        "max-fraction", "LIMIT",                                                                  \
            "Keeps stars with 0 < parallax_error/parallax < LIMIT; by default 0.2, or all under " \
            "a prior",                                                                            \
            VALUE_OTHER, NULL                                                                     \
    }
