/* One function for each figure's data. A `caption` says what the figure was made from. */
#pragma once

#include "plots/figure.h"
#include "store/run.h"
#include "study/compare/timing.h"
#include "study/draws.h"
#include "study/figures/convergence.h"
#include "study/figures/density.h"

/* In place of one quantity. */
enum { PANELS_ALL = -1 };

void figure_accuracy(struct figure *figure, const struct run *run, int panel, const char *caption);

void figure_timing(struct figure *figure, const struct timing *timing, const char *caption);

void figure_convergence(struct figure *figure, const struct convergence *convergence, int panel,
                        const char *caption);

struct corner {
    const struct draws *draws;
    size_t axis_count; /* one gives a histogram, two a projection, and more a triangle */
    enum output axes[OUTPUT_COUNT];
    struct method_list overlays; /* analytic methods, with their moments in the draws' frame */
    struct moments moments[METHODS_MOST];
};

bool figure_corner(struct figure *figure, const struct corner *corner, const char *caption,
                   struct error *error);

/* `sun_pc` is the Sun's Galactocentric position. */
void figure_galaxy(struct figure *figure, const struct density *density, const double sun_pc[3],
                   const char *caption);

void figure_hr(struct figure *figure, const struct density *density, const char *caption);
