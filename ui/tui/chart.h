/* A plot in a box. Curves are Braille dots where colour tells them apart, and letters elsewhere. */
#pragma once

#include "plots/axis.h"
#include "ui/tui/paint.h"

struct chart_pen {
    enum ink ink;
    char letter;
    bool covers; /* other curves; else those that meet take turns, cell by cell */
};

struct chart {
    struct plot_axis x, y;
    struct box area; /* inside the axes */
    struct chart_cell {
        unsigned char dots;
        unsigned char eighths; /* of its height that a histogram fills */
        struct chart_pen pen;
    } * cells;
};

bool chart_draws_dots(void);

enum y_labels { Y_PLAIN, Y_POWERS_AS_PERCENT, Y_NONE };

/* Draws the axes. False, with nothing to end, where the box is too small. */
bool chart_begin(struct chart *chart, struct box box, struct plot_axis x, struct plot_axis y,
                 enum y_labels labels);

/* These take values, not what the axes show of them. What lies outside is left out. */
void chart_point(struct chart *chart, struct chart_pen pen, double x, double y);
void chart_line(struct chart *chart, struct chart_pen pen, const double x[2], const double y[2]);

/* Fills one of the area's columns from the bottom. */
void chart_bar(struct chart *chart, int column, double y);

/* Puts it all on the screen. */
void chart_end(struct chart *chart);

struct chart_pen pen_of_method(struct method method);

/* An entry of a legend. */
void put_pen(struct box *line, struct chart_pen pen, const char *name);
