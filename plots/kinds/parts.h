/* What several kinds of figure share. */
#pragma once

#include "astro/bins.h"
#include "plots/figures.h"

/* An axis's symbol, in italics: "{/:Italic v}_x". */
struct label axis_symbol(const struct axis *axis);

/* To be fitted to the data. */
struct scale axis_scale(const struct axis *axis);

/* "12.3 ± 0.4", or "12.3 +0.5 −0.4" if the two sides differ at that precision. */
struct label label_interval(double p16, double median, double p84);

/* The same as method_legend(), but it says so if the method ignores a prior that is set. */
struct label method_legend_under(struct method method, bool has_prior);

/* Panels of deviations from a reference, in percent: the paper's four if there are no axes, and
 * otherwise a row for each axis. Quantities are numbered as a run's are. `panel` is one quantity or
 * PANELS_ALL. Returns the number of panels, and the quantity of each. */
int deviation_layout(struct figure *figure, const struct axis_list *axes, int panel,
                     int quantities[RUN_QUANTITIES_MOST]);
struct panel deviation_panel(const struct axis_list *axes, int quantity, struct scale x);

/* NaN for an exact zero or mere rounding, which a logarithmic scale cannot show. */
double deviation_percent(double deviation);

/* Says so in the latest panel if none of its curves has a point. */
void note_if_empty(struct figure *figure);

/* The parallax fraction across the bins; logarithmic if their widths differ greatly. `least` is
 * the smallest fraction that will be drawn. */
struct scale fraction_scale(const struct bins *bins, double least);

/* Where a bin's points go: at its stars' median, or at its centre if that is not known. */
double fraction_of_bin(const struct bins *bins, int bin, double median_fraction);

void add_bin_edges(struct figure *figure, const struct bins *bins);

/* A horizontal line across the latest panel. */
void add_level(struct figure *figure, struct pen pen, const char *name, double y);

/* Adds a separate closed curve to the latest series. */
void add_ellipse(struct figure *figure, const struct ellipse *ellipse, double sigmas);

/* The Sun and the Galactic centre, in kpc. A NaN leaves one out. */
void add_landmarks(struct figure *figure, struct point sun, struct point centre);
