/* Turns a figure into a file, a window, or an image for a terminal. canvas.h gives text. */
#pragma once

#include "base/progress.h"
#include "plots/figure.h"

/* Whether the path ends in .png, .pdf, .svg or .gp; if not, says so. */
bool figure_check_path(const char *path, struct error *error);

/* gnuplot never sees the path: it would run one that starts with "|", and miss a full disk. */
bool figure_save(const struct figure *figure, const char *path, const struct progress *progress,
                 struct error *error);

/* What this gnuplot can do here. Nothing, if it cannot be run. */
struct gnuplot_abilities {
    const char *window; /* a terminal for the display, or NULL */
    bool sixel;
};

struct gnuplot_abilities gnuplot_abilities(const struct progress *progress);

/* `terminal` is from gnuplot_abilities(). The window stays until the user closes it. */
bool figure_open_window(const struct figure *figure, const char *terminal,
                        const struct progress *progress, struct error *error);

/* Appends a sixel image that fits the given size. */
bool figure_as_sixel(const struct figure *figure, int width_px, int height_px, struct text *out,
                     const struct progress *progress, struct error *error);

/* Appends a PNG image that fits the given size. */
bool figure_as_png(const struct figure *figure, int width_px, int height_px, struct text *out,
                   const struct progress *progress, struct error *error);
