/* Draws a figure in characters, for the prompt, the lessons and the full screen alike. It needs no
 * gnuplot. */
#pragma once

#include "plots/figure.h"

struct text_window {
    int columns, rows;
    bool unicode; /* lines are then Braille dots, and else letters */
    bool colour;  /* 256 colours; without them, letters tell the curves apart */
    bool has_no_legend;
    bool tags_curves; /* with their letters, even in colour */
};

enum { COLOUR_DEFAULT = -1 };

struct canvas_cell {
    char glyph[5];            /* one character, one column wide */
    short colour, background; /* among xterm's 256, or COLOUR_DEFAULT */
    bool is_bold;
};

struct canvas {
    int columns, rows;
    struct canvas_cell *cells; /* row by row */
};

/* Draws the legend and the panels, without the figure's title and caption. The canvas has more
 * rows than the window only if the panels would otherwise be too low to read. */
bool canvas_draw(const struct figure *figure, const struct text_window *window,
                 struct canvas *canvas, struct error *error);

void canvas_free(struct canvas *canvas);

/* The nearest of xterm's 256 colours that can be read on dark and on light terminals. */
short terminal_colour(unsigned rgb);

/* Appends the whole figure as lines, with ANSI escapes if the window has colour. */
bool figure_as_text(const struct figure *figure, const struct text_window *window, struct text *out,
                    struct error *error);
