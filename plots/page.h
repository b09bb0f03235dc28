/* Lays a figure out at its printed size. gnuplot is told where everything goes, so that every
 * version and format gives the same page. Lengths are in points, from the top left corner. */
#pragma once

#include "plots/ticks.h"

#define PT_PER_INCH 72.0
#define PT_PER_CM (PT_PER_INCH / 2.54)

/* The narrowest column and page among A&A, MNRAS and the AAS journals, so that fitting a figure to
 * any of them can only enlarge its text. */
#define COLUMN_CM 8.4
#define PAGE_CM 17.4

/* No text is smaller, subscripts included. */
#define LEAST_TEXT_PT 7.0

struct frame_box {
    double left, top, width, height;
};

struct page_text {
    double x, y; /* of its anchor, at half its height */
    double size_pt;
    enum anchor { ANCHOR_LEFT, ANCHOR_MIDDLE, ANCHOR_UPRIGHT } anchor; /* the last is rotated */
    bool is_label; /* else it is shown as it is */
    struct text text;
};

/* Start from {0}. */
struct page {
    double width, height;
    double text_pt, tick_pt;
    bool slants_ticks;
    struct page_panel {
        struct frame_box box;
        struct ticks x, y;
        bool labels_x, labels_y;
    } * panels;
    struct frame_box *legend; /* for each series, where its sample goes; no width if nowhere */
    struct frame_box colour_bar;
    struct scale colour_scale;
    struct ticks colour_ticks;
    struct page_text *texts;
    size_t text_count, text_capacity;
    bool failed;
};

/* `most_aspect` limits its height over its width, as far as the text allows; 0 means a journal's
 * page. Fails if the panels do not fit the figure's width. */
bool page_lay_out(const struct figure *figure, double most_aspect, struct page *page,
                  struct error *error);

void page_free(struct page *page);
