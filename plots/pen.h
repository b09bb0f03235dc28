/* How a series is drawn. A method looks the same in every figure. */
#pragma once

#include "plots/label.h"
#include "propagate/method.h"

enum dash { DASH_NONE, DASH_LONG, DASH_DOTS, DASH_MIXED };

struct pen {
    unsigned rgb;  /* black is a terminal's own colour */
    char letter;   /* stands for it on a terminal that lacks colour or Braille */
    bool is_guide; /* it comes last in the legend */
    bool is_faint; /* on a terminal, it gives way to other series; grey does so too */
    int marker;    /* gnuplot's point type */
    enum dash dash;
    double width_pt; /* of a line; 0 for the usual */
    double size_pt;  /* of a marker or a dot; 0 for the usual */
};

/* The colours are Okabe & Ito's and Paul Tol's, which colour-blind readers can tell apart. Markers
 * are filled for analytic methods, and open for Monte Carlo. */
enum {
    RGB_BLACK = 0x000000,
    RGB_DARK_GREY = 0x606060,
    RGB_GREY = 0x999999,
    RGB_LIGHT_GREY = 0xdedede,
    RGB_RED = 0xd55e00,
    RGB_BLUE = 0x0072b2,
    RGB_GREEN = 0x009e73,
    RGB_PINK = 0xcc79a7,
    RGB_ORANGE = 0xe69f00,
    RGB_SKY = 0x56b4e9,
};

/* An area in this pen is a plain grey ground, on a terminal too. */
#define PEN_SHADE ((struct pen){.rgb = RGB_LIGHT_GREY, .letter = ':'})

/* For a limit or an expectation. */
#define PEN_GUIDE                       \
    ((struct pen){.rgb = RGB_DARK_GREY, \
                  .letter = '-',        \
                  .width_pt = 0.7,      \
                  .dash = DASH_LONG,    \
                  .is_guide = true})

struct pen method_pen(struct method method);

/* The same, but different from the pens of earlier methods in the list: mc:2000 and mc:3000 share
 * a colour. */
struct pen method_pen_among(const struct method_list *methods, size_t place);

/* "Second order", "MC 10⁴" */
struct label method_legend(struct method method);

/* The same for a caption, which has no markup and suits any terminal: "MC 10,000". */
struct label method_words(struct method method);

/* The colour of a cell, from 0 for one star to 1 for the fullest: viridis. */
enum { MAP_COLOURS = 8 };
extern const unsigned map_colours[MAP_COLOURS];
