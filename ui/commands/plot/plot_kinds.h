/* What `plot` can draw. Each function leaves a figure and its caption in the call's result, and
 * at least with --data the numbers behind it. */
#pragma once

#include "study/compare/timing.h"
#include "ui/session/command.h"

bool plot_accuracy(struct call *call, struct error *error);
bool plot_timing(struct call *call, struct error *error);
bool plot_corner(struct call *call, struct error *error);
bool plot_convergence(struct call *call, struct error *error);
bool plot_galaxy(struct call *call, struct error *error);
bool plot_hr(struct call *call, struct error *error);

/* The same, from measurements at hand. */
void present_accuracy(const struct run *run, int panel, struct result *result);
void present_timing(const struct study *study, const struct timing *timing, struct result *result);

#define MAX_FRACTION_OPTION                                                             \
    {                                                                                   \
        "max-fraction", "LIMIT",                                                        \
            "Keeps stars with 0 < parallax_error/parallax < LIMIT; the default is 0.2", \
            VALUE_OTHER, NULL                                                           \
    }
