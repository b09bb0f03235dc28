/* What `plot` can draw. Each function leaves a figure and its caption in the call's result. */
#pragma once

#include "ui/command.h"

bool plot_accuracy(struct call *call, struct error *error);
bool plot_timing(struct call *call, struct error *error);
bool plot_corner(struct call *call, struct error *error);
bool plot_convergence(struct call *call, struct error *error);
bool plot_galaxy(struct call *call, struct error *error);
bool plot_hr(struct call *call, struct error *error);

#define MAX_FRACTION_OPTION                                                             \
    {                                                                                   \
        "max-fraction", "LIMIT",                                                        \
            "Keeps stars with 0 < parallax_error/parallax < LIMIT; the default is 0.2", \
            VALUE_OTHER, NULL                                                           \
    }

#define PAPER_MAX_FRACTION 0.2
