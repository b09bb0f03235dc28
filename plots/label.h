/* Short texts on a figure. They are written in a subset of gnuplot's enhanced text: x_i, 10^{−3},
 * {/:Italic v}. A tab is a space at which a line is best broken. A user's text is never a label. */
#pragma once

#include "base/text.h"

enum { LABEL_SIZE = 160 };

struct label {
    char text[LABEL_SIZE];
};

struct label label_of(const char *format, ...) PRINTF_LIKE(1);

/* With that many decimals and a true minus sign. */
struct label label_number(double value, int decimals);

/* 10^{power} */
struct label label_power(int power);

/* Without markup, for a terminal: "10⁻³ km/s", or in ASCII "10^-3 km/s". */
struct label label_plain(const char *label, bool unicode);

/* Appends any text. Without `unicode`, the symbols that figures use are spelled in ASCII. */
void text_append_spelled(struct text *out, const char *text, bool unicode);

/* For gnuplot, with subscripts and superscripts enlarged by `script_factor`. */
void label_append_enhanced(struct text *out, const char *label, double script_factor);

/* Each gives the width of a text. Widths in ems are those of DejaVu Sans, the widest of the usual
 * sans-serif fonts, so that a layout also holds in the others. */
typedef double text_measure(const char *text);
double label_ems(const char *label);
double plain_ems(const char *text);
double plain_columns(const char *text);

/* Copies as much of `*text` as fits in `room` into `line`, and moves `*text` past it. It breaks
 * at a newline, else a tab, else a space. A word that is too long is cut, except in a label. */
void text_take_line(const char **text, double room, text_measure *measure, struct text *line);
