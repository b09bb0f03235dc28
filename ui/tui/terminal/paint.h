/* Puts text on the screen, inside boxes, in whatever colours and characters the terminal has. */
#pragma once

#include "propagate/method.h"

#include <curses.h>

struct box {
    int top, left, height, width;
};

static inline int clamp(int value, int least, int most)
{
    return value > most && most >= least ? most : value < least ? least : value;
}

/* Each cuts a part off the box, as far as there is room, and returns that part. */
struct box box_cut_top(struct box *box, int rows);
struct box box_cut_bottom(struct box *box, int rows);
struct box box_cut_left(struct box *box, int columns);
struct box box_cut_right(struct box *box, int columns);

enum ink {
    INK_PLAIN,
    INK_FAINT,
    INK_TITLE,
    INK_KEY,
    INK_ERROR,
    INK_BAR, /* the header and the footer */
    INK_CHOSEN,
    INK_SIZE, /* the first of five, for deviations from below 0.01% to above 10% */
    INK_COUNT = INK_SIZE + 5,
};

struct palette {
    bool unicode, colour;
    bool has_256; /* colours, which plots need */
};

/* Once curses has started. */
void paint_start(void);

struct palette paint_palette(void);

attr_t ink(enum ink ink);

/* For two of xterm's 256 colours, or −1 for the terminal's own. Plain where it has fewer. */
attr_t ink_of_colours(short colour, short background);

/* As in its figures. */
attr_t ink_of_method(struct method method);

enum ink ink_of_deviation(double fraction);

/* Whichever the terminal can show. */
const char *glyph(const char *unicode, const char *ascii);

/* Writes any text, made printable, at the left of the box's first row, and cuts that part off the
 * box. Text that does not fit ends in an ellipsis, and never within a number. */
struct box put(struct box *line, attr_t style, const char *format, ...) PRINTF_LIKE(3);

/* Likewise at the right. */
struct box put_right(struct box *line, attr_t style, const char *format, ...) PRINTF_LIKE(3);

/* Writes a line that is scrolled left by `skipped` columns, leaving out any number that is cut. */
void put_scrolled(struct box line, attr_t style, const char *text, int skipped);

/* The rows that put_wrapped() would take. */
int wrapped_rows(const char *text, int width);

/* Writes the text, broken at spaces, and cuts its rows off the top of the box. */
void put_wrapped(struct box *box, attr_t style, const char *text);

/* A bar across this share of the box's first row. */
void put_bar(struct box line, attr_t style, double share);

void fill(struct box box, attr_t style, const char *character);
