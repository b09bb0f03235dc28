#include "ui/output/prose.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

static int width_of(const char *text, size_t bytes)
{
    int width = 0;
    for (size_t at = 0, length; at < bytes; at += length ? length : 1) {
        unsigned code = (unsigned char)text[at];
        length = code < 128 ? 1 : utf8_decode(text + at, &code);
        int cells = code < 128 ? 1 : wcwidth((wchar_t)code);
        width += cells < 0 ? 1 : cells;
    }
    return width;
}

int prose_width(const char *text)
{
    return width_of(text, strlen(text));
}

void prose_wrap(struct text *out, const char *text, int width)
{
    int column = 0, indent = 0;
    while (*text) {
        int spaces = (int)strspn(text, " ");
        size_t bytes = strcspn(text + spaces, " \n");
        int word = width_of(text + spaces, bytes);
        bool breaks = column && bytes && column + spaces + word > width;
        indent = column ? indent : spaces;
        if (breaks)
            text_append(out, "\n");
        text_append_spaces(out, breaks ? indent : spaces);
        text_append_bytes(out, text + spaces, bytes);
        column = (breaks ? indent : column + spaces) + word;
        text += spaces + bytes;
        if (*text == '\n') {
            text_append_bytes(out, text++, 1);
            column = 0;
        }
    }
}

void prose_paragraph(struct text *out, const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    prose_wrap(out, text_string(&text), PAGE_WIDTH);
    text_append(out, "\n");
    text_free(&text);
}

struct number_text prose_percent(double fraction)
{
    struct number_text shown;
    double percent = 100 * fraction;
    snprintf(shown.text, sizeof shown.text,
             isnan(percent)                  ? "-"
             : percent > 0 && percent < 5e-5 ? "<0.0001"
             : percent < 99.9999             ? "%.4f"
             : percent < 1e7                 ? "%.0f"
                                             : "%.1e",
             percent);
    return shown;
}

struct number_text prose_measured(double value, double error)
{
    struct number_text shown;
    double decimals = error > 0 ? fmax(3 - floor(log10(error)), 0) : INFINITY;
    if (isnan(value))
        snprintf(shown.text, sizeof shown.text, "-");
    else if (decimals > 10 || fabs(value) > 1e12)
        snprintf(shown.text, sizeof shown.text, "%.*g", fabs(value) > 1e-6 ? 10 : 4, value + 0.0);
    else
        shown = number_fixed(value + 0.0, (int)decimals);
    return shown;
}
