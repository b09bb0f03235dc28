/* A figure is one of the built-in gnuplot scripts, with the variables and data that it reads. */
#pragma once

#include "base/text.h"
#include "propagate/method.h"

/* Start from {0}. */
struct figure {
    const char *kind;   /* its script is KIND.gp; NULL for no figure */
    const char *layout; /* a script that it shares with others, to run before it; or NULL */
    double width_in, height_in;
    int least_text_rows; /* where it needs more than a small terminal has; else 0 */
    struct text data;
};

void figure_begin(struct figure *figure, const char *kind, double width_in, double height_in);

/* A name may be an element of an array, as in "LOW[2]". */
void figure_number(struct figure *figure, const char *name, double value);

/* Any text stays text, where the script shows it `noenhanced`. */
void figure_text(struct figure *figure, const char *name, const char *text);

/* Defines CAPTION, broken into rows for that width, and the room that it takes beyond the usual two
 * rows: CAPTION_EXTRA in rows, and CAPTION_DROP as a share of the height. Returns that in inches.
 */
double figure_caption(struct figure *figure, const char *caption, double width_in);

void figure_numbers(struct figure *figure, const char *name, const double *values, size_t count);
void figure_texts(struct figure *figure, const char *name, const char *const *texts, size_t count);

/* Defines METHOD_COUNT, and each method's name and its own colour, marker and letter. */
void figure_methods(struct figure *figure, const struct method_list *methods);

/* A datablock is rows of numbers, in sets that a script picks by `index`. */
void figure_block_begin(struct figure *figure, const char *name);
void figure_row(struct figure *figure, const double *values, size_t count);
void figure_lift_pen(struct figure *figure);
void figure_set_end(struct figure *figure);
void figure_block_end(struct figure *figure);

#define FIGURE_ROW(figure, ...) \
    figure_row(figure, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

/* Appends all that gnuplot needs, after a choice of terminal. */
void figure_script(const struct figure *figure, struct text *script);

void figure_free(struct figure *figure);

/* The same in every figure. The colours are Okabe & Ito's and Paul Tol's, which stay apart for
 * colour-blind readers. */
struct method_style {
    unsigned rgb;
    int marker; /* gnuplot's point type: filled for analytic methods, open for Monte Carlo */
    char letter;
};

struct method_style method_style(struct method method);
