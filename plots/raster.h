/* The inside of one panel, in character cells of 2 by 4 Braille dots. */
#pragma once

#include "plots/canvas.h"

/* A part of a canvas. */
struct patch {
    struct canvas_cell *first;
    int stride, columns, rows;
};

/* Draws the panel's map and series. False if memory runs out. */
bool raster_draw(const struct figure *figure, size_t panel, const struct text_window *window,
                 struct patch patch);

/* What a legend shows of a series. */
struct canvas_cell raster_sample(const struct series *series, const struct text_window *window);

/* What a map shows for a cell, at one of MAP_SHADES levels from one star to the most. */
enum { MAP_SHADES = 4 };
struct canvas_cell raster_shade(int level, const struct text_window *window);

/* Which of `cells` holds that share of a scale. */
int raster_cell_of(double share, int cells);

struct canvas_cell raster_glyph(const char *glyph, short colour);
