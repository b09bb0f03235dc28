/* A figure is panels of curves, points and maps, described once. page.h and script.h turn it into
 * a gnuplot script, and canvas.h into characters. The functions that add to it cannot fail: if
 * memory runs out, drawing it fails. */
#pragma once

#include "plots/label.h"
#include "plots/pen.h"

/* One side of a panel. */
struct scale {
    struct label name, unit;
    double low,
        high;  /* at the left or bottom, and at the other end; if equal, fitted to the data */
    int group; /* if not 0, scales of the same group are fitted together */
    bool is_log;
    bool starts_at_zero; /* when fitted */
    bool is_fixed;       /* --xrange and --yrange do not apply to it */
    bool is_bare;        /* it has no ticks */
};

/* Where a value lies along the scale, from 0 to 1. Values that a log scale lacks lie below 0. */
double scale_share(const struct scale *scale, double value);

/* The inverse. */
double scale_value(const struct scale *scale, double share);

/* Star counts in cells that span `low` to `high`, along x and then y. */
struct map {
    double low[2], high[2];
    int cells[2];
    double *counts; /* row by row, from malloc; NULL for no map */
    double beyond;  /* stars that lie in no cell */
};

struct panel {
    struct label title;
    struct scale x, y;
    double aspect;    /* height over width; 0 leaves it to the layout */
    bool is_to_scale; /* a unit is as long along y as along x */
    struct map map;   /* the figure takes it over */
};

/* An infinite coordinate means the panel's edge, or for a marker just inside it. NaN leaves a gap
 * in a line. */
struct point {
    double x, y;
};

enum mark {
    MARK_LINE,
    MARK_CURVE, /* a line with a marker at each point */
    MARK_MARKERS,
    MARK_DOTS,   /* a cloud of many small points */
    MARK_AREA,   /* filled from a line down to the panel's bottom */
    MARK_DETAIL, /* a line that a terminal has no room for, such as error bars */
    MARK_EDGES,  /* lines from bottom to top, which a terminal shows as marks on the x axis */
};

struct series {
    size_t panel;
    enum mark mark;
    struct pen pen;
    struct label name;   /* for the legend, which lists each name once; may be empty */
    size_t first, count; /* among the figure's points */
};

enum note_place {
    NOTE_RIGHT,    /* of its point */
    NOTE_MIDDLE,   /* of the panel */
    NOTE_ROW_NAME, /* in place of a tick label at its y */
};

struct note {
    size_t panel;
    enum note_place place;
    struct point at;
    struct label text;
};

/* What the user may choose for any figure. */
struct figure_options {
    double width_cm;    /* 0 for the figure's own */
    double range[2][2]; /* for x and y; equal ends leave it to the figure */
    bool has_no_caption;
};

/* Start from {0}. */
struct figure {
    const char *kind; /* NULL for no figure */
    struct figure_options options;
    struct text title, caption; /* any text, shown as it is */
    struct text details;        /* ends the caption on a page; a terminal leaves it out */
    bool is_simulated;          /* which it says even without a caption */
    bool counts_stars;          /* its dots and maps are stars, so it says how many are cut off */

    /* Panels fill rows of `columns`. In a triangle, row n has n panels. */
    size_t columns;
    bool is_triangle;
    bool shares_x; /* so only the lowest panels label it */

    struct panel *panels;
    struct series *series;
    struct point *points;
    struct note *notes;
    size_t panel_count, series_count, point_count, note_count;
    size_t panel_capacity, series_capacity, point_capacity, note_capacity;
    bool failed;
};

/* Series and notes go into the latest panel, and points into the latest series. */
void figure_add_panel(struct figure *figure, const struct panel *panel);
void figure_add_series(struct figure *figure, enum mark mark, struct pen pen, const char *name);
void figure_add_point(struct figure *figure, double x, double y);
void figure_add_note(struct figure *figure, enum note_place place, double x, double y,
                     const char *text);

/* Adds a separate stretch of line to the latest series. */
void figure_add_segment(struct figure *figure, double x0, double y0, double x1, double y1);

/* Fits the scales whose ends are equal. Call it after everything is added. */
void figure_finish(struct figure *figure);

/* For a finished figure. Fails if a range cannot apply to it. */
bool figure_set_options(struct figure *figure, const struct figure_options *options,
                        struct error *error);

/* Fails if memory ran out while it was made. */
bool figure_check(const struct figure *figure, struct error *error);

/* One of a series' points, where it is to be drawn. */
struct point figure_point(const struct figure *figure, const struct series *series, size_t i);

/* Steps through the legend's entries: each name that has a point, once, with guides last. Start
 * from NULL, which also ends it. */
const struct series *figure_next_entry(const struct figure *figure, const struct series *last);

/* The most stars in any cell of any map, or 0. */
double figure_fullest_cell(const struct figure *figure);

/* The row and column of a panel, where rows have that many columns. */
struct slot {
    size_t row, column;
};

struct slot figure_slot(const struct figure *figure, size_t panel, size_t columns);

/* Appends the whole caption, made printable, whatever the options say. */
void figure_caption(const struct figure *figure, bool with_details, struct text *out);

/* Appends what is shown of the caption, in lines that fit `room`. If there are over `most_lines`,
 * the middle is left out, since the sample comes first and the settings last. Returns the number of
 * lines. */
int figure_wrap_caption(const struct figure *figure, bool with_details, double room,
                        text_measure *measure, int most_lines, struct text *out);

void figure_free(struct figure *figure);
