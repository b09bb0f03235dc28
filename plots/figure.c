#include "plots/figure.h"

#include "base/array.h"
#include "base/embedded.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Of a caption's type. */
#define LETTERS_AN_INCH 13.5
#define ROW_IN 0.16

enum { USUAL_ROWS = 2, MOST_ROWS = 7 };

extern const struct embedded_file plot_scripts[];

void figure_begin(struct figure *figure, const char *kind, double width_in, double height_in)
{
    figure_free(figure);
    *figure = (struct figure){.kind = kind, .width_in = width_in, .height_in = height_in};
}

/* Always with an exponent or a point, since gnuplot divides whole numbers as integers. */
static void append_real(struct text *out, double value)
{
    text_printf(out, isfinite(value) ? "%#.9g" : "NaN", value);
}

/* Backticks run commands even inside quotes, so whatever is not plainly harmless goes in octal.
 * gnuplot would read a digit after that as part of it. */
static void append_string(struct text *out, const char *text)
{
    struct text printable = {0};
    text_append_printable(&printable, text, true);
    text_append(out, "\"");
    bool escaped = false;
    for (const unsigned char *at = (const unsigned char *)text_string(&printable); *at; at++) {
        bool plain = *at < 128 && (isalnum(*at) || strchr(" .,:()=+-/_", *at));
        escaped = !plain || (escaped && isdigit(*at));
        text_printf(out, escaped ? "\\%03o" : "%c", *at);
    }
    text_append(out, "\"");
    text_free(&printable);
}

void figure_number(struct figure *figure, const char *name, double value)
{
    text_printf(&figure->data, "%s = ", name);
    if (value == floor(value) && fabs(value) < 1e9)
        text_printf(&figure->data, "%.0f", value);
    else
        append_real(&figure->data, value);
    text_append(&figure->data, "\n");
}

void figure_text(struct figure *figure, const char *name, const char *text)
{
    text_printf(&figure->data, "%s = ", name);
    append_string(&figure->data, text);
    text_append(&figure->data, "\n");
}

/* Moves past one row of at most so many bytes, and returns its length. It ends at a space if it
 * can, and never inside a character. */
static int take_row(const char **text, size_t most)
{
    const char *row = *text;
    size_t length = strcspn(row, "\n");
    if (length > most) {
        const char *space = memrchr(row, ' ', most + 1);
        length = space ? (size_t)(space - row) : most;
        while (length > 1 && utf8_is_continuation(row[length]))
            length--;
    }
    *text += length + (row[length] == ' ' || row[length] == '\n');
    return (int)length;
}

/* A very long one loses its middle, since the sample comes first and the settings last. */
double figure_caption(struct figure *figure, const char *caption, double width_in)
{
    size_t most = (size_t)(LETTERS_AN_INCH * width_in);
    int count = 0;
    for (const char *at = caption; *at; count++)
        take_row(&at, most);

    struct text rows = {0};
    for (int i = 0; i < count; i++) {
        const char *row = caption;
        int length = take_row(&caption, most);
        if (count <= MOST_ROWS || i < MOST_ROWS / 2 || i >= count - MOST_ROWS / 2)
            text_printf(&rows, "%s%.*s", i ? "\n" : "", length, row);
        else if (i == MOST_ROWS / 2)
            text_append(&rows, "\n...");
    }
    figure_text(figure, "CAPTION", text_string(&rows));
    figure->data.failed |= rows.failed;
    text_free(&rows);

    double extra = fmin(fmax(count, USUAL_ROWS), MOST_ROWS) - USUAL_ROWS;
    figure_number(figure, "CAPTION_EXTRA", extra);
    figure_number(figure, "CAPTION_DROP", extra * ROW_IN / figure->height_in);
    return extra * ROW_IN;
}

/* gnuplot has no empty arrays, and `plot for` reads the first element even in an empty loop. */
static void declare_array(struct figure *figure, const char *name, size_t count, const char *filler)
{
    text_printf(&figure->data, "array %s[%zu]\n", name, count ? count : 1);
    if (!count)
        text_printf(&figure->data, "%s[1] = %s\n", name, filler);
}

void figure_numbers(struct figure *figure, const char *name, const double *values, size_t count)
{
    declare_array(figure, name, count, "0");
    for (size_t i = 0; i < count; i++) {
        text_printf(&figure->data, "%s[%zu] = ", name, i + 1);
        append_real(&figure->data, values[i]);
        text_append(&figure->data, "\n");
    }
}

void figure_texts(struct figure *figure, const char *name, const char *const *texts, size_t count)
{
    declare_array(figure, name, count, "''");
    for (size_t i = 0; i < count; i++) {
        text_printf(&figure->data, "%s[%zu] = ", name, i + 1);
        append_string(&figure->data, texts[i]);
        text_append(&figure->data, "\n");
    }
}

struct method_style method_style(struct method method)
{
    static const struct method_style analytic[] = {
        {0xD55E00, 5, 'L'}, {0x0072B2, 7, 'S'}, {0x009E73, 13, 'C'}, {0xCC79A7, 9, 'U'}};
    static const struct method_style by_power[] = {
        {0x999933, 1, '2'}, {0xE69F00, 8, '3'},  {0x56B4E9, 10, '4'}, {0x882255, 4, '5'},
        {0x332288, 6, '6'}, {0x444444, 12, '7'}, {0x44AA99, 14, '8'}, {0xAA4499, 3, '9'}};
    if (method.analytic)
        return analytic[(size_t)(method.analytic - analytic_methods) % COUNT_OF(analytic)];

    double power = log10((double)method.samples);
    struct method_style style = by_power[(size_t)fmin(fmax(round(power), 2), 9) - 2];
    if (power != style.letter - '0')
        style = (struct method_style){style.rgb, 2, 'M'};
    return style;
}

/* Counts such as mc:2000 and mc:3000 share a colour, so each later one takes a spare marker. */
static struct method_style style_among(const struct method_list *methods, size_t place)
{
    static const struct method_style spare[] = {{0, 11, 'N'}, {0, 15, 'O'}, {0, 3, 'P'}};
    struct method_style style = method_style(methods->items[place]);
    size_t alike = 0;
    for (size_t m = 0; m < place; m++) {
        struct method_style earlier = method_style(methods->items[m]);
        alike += earlier.rgb == style.rgb && earlier.marker == style.marker;
    }
    if (!alike)
        return style;
    struct method_style other = spare[(alike - 1) % COUNT_OF(spare)];
    return (struct method_style){style.rgb, other.marker, other.letter};
}

void figure_methods(struct figure *figure, const struct method_list *methods)
{
    struct method_name spelled[METHODS_MOST];
    char letter[METHODS_MOST][2] = {0};
    const char *names[METHODS_MOST], *letters[METHODS_MOST];
    double colours[METHODS_MOST], markers[METHODS_MOST];
    for (size_t m = 0; m < methods->count; m++) {
        struct method_style style = style_among(methods, m);
        spelled[m] = method_name(methods->items[m]);
        names[m] = spelled[m].text;
        letter[m][0] = style.letter;
        letters[m] = letter[m];
        colours[m] = style.rgb;
        markers[m] = style.marker;
    }
    figure_number(figure, "METHOD_COUNT", (double)methods->count);
    figure_texts(figure, "METHOD", names, methods->count);
    figure_texts(figure, "LETTER", letters, methods->count);
    figure_numbers(figure, "COLOUR", colours, methods->count);
    figure_numbers(figure, "MARKER", markers, methods->count);
}

void figure_block_begin(struct figure *figure, const char *name)
{
    text_printf(&figure->data, "$%s << END\n", name);
}

void figure_row(struct figure *figure, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_printf(&figure->data, isfinite(values[i]) ? "%s%.7g" : "%sNaN", i ? " " : "",
                    values[i]);
    text_append(&figure->data, "\n");
}

void figure_lift_pen(struct figure *figure)
{
    text_append(&figure->data, "\n");
}

/* An empty set would shift the index of every later one, so each ends in a row of nothing. */
void figure_set_end(struct figure *figure)
{
    text_append(&figure->data, "NaN NaN NaN NaN NaN NaN NaN NaN\n\n\n");
}

void figure_block_end(struct figure *figure)
{
    text_append(&figure->data, "END\n");
}

static void append_script(struct text *script, const char *stem)
{
    char name[64];
    snprintf(name, sizeof name, "%s.gp", stem);
    text_append(script, embedded_find(plot_scripts, name));
}

void figure_script(const struct figure *figure, struct text *script)
{
    text_append(script, "set encoding utf8\nMETHOD_COUNT = 0\n");
    text_append(script, text_string(&figure->data));
    append_script(script, "style");
    if (figure->layout)
        append_script(script, figure->layout);
    append_script(script, figure->kind);
    script->failed |= figure->data.failed;
}

void figure_free(struct figure *figure)
{
    text_free(&figure->data);
    *figure = (struct figure){0};
}
