/* One function for each kind of figure. The caller has begun the figure's caption, with what it was
 * made from. These add how to read it, and finish the figure. */
#pragma once

#include "plots/figure.h"
#include "study/compare/coverage.h"
#include "study/compare/run_judge.h"
#include "study/figures/cloud.h"
#include "study/figures/convergence.h"
#include "study/figures/density.h"
#include "study/figures/distance.h"
#include "study/figures/orbit_fan.h"
#include "study/figures/scatter.h"

/* In place of one quantity. */
enum { PANELS_ALL = -1 };

void figure_accuracy(struct figure *figure, const struct run *run, int panel);

/* The same with another statistic of each bin in place of its mean. */
void figure_accuracy_of(struct figure *figure, const struct run *run, int panel,
                        enum statistic statistic);

void figure_timing(struct figure *figure, const struct timing *timing);

/* `timing` has the run's methods, in the run's order. */
void figure_tradeoff(struct figure *figure, const struct run *run, int bin,
                     const struct timing *timing);

void figure_coverage(struct figure *figure, const struct coverage *coverage, bool has_prior);

void figure_convergence(struct figure *figure, const struct convergence *convergence, int panel);

/* One of a cloud's axes gives a histogram, two a projection, and more a triangle. `axes` are their
 * places in the cloud, which must have draws of each. */
void figure_corner(struct figure *figure, const struct cloud *cloud, const size_t *axes,
                   size_t count);

/* Only the histograms of all of its axes, for where a triangle has no room. */
void figure_histograms(struct figure *figure, const struct cloud *cloud);

void figure_distance(struct figure *figure, const struct distance_curves *curves);

/* `sun_pc` is the Sun's Galactocentric position. */
void figure_orbit(struct figure *figure, const struct orbit_fan *fan, const double sun_pc[3]);
void figure_galaxy(struct figure *figure, const struct density *density, const double sun_pc[3]);

void figure_hr(struct figure *figure, const struct density *density);

void figure_scatter(struct figure *figure, const struct scatter *scatter);
void figure_toomre(struct figure *figure, const struct scatter *scatter);
