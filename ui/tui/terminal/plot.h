/* Puts a figure on the screen, as plots/canvas.h draws it. */
#pragma once

#include "plots/figure.h"
#include "ui/tui/terminal/paint.h"

/* Draws nothing, and returns false, where the box is too small for it. */
bool plot_draw(const struct figure *figure, struct box box, bool with_legend);

/* Writes what stands for a method's curve in a plot: its colour, or else its letter. */
void plot_put_key(struct box *line, struct method method);
