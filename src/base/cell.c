#include "base/cell.h"

#include "base/number.h"

#include <string.h>

static void append_csv_text(struct text *out, const char *string)
{
    double number;
    if (*string && strchr("=+-@\t\r", *string) && !number_parse(string, strlen(string), &number)) {
        struct text guarded = {0};
        text_printf(&guarded, "'%s", string);
        text_append_quoted(out, text_string(&guarded), '"');
        out->failed |= guarded.failed;
        text_free(&guarded);
    } else if (strpbrk(string, ",\"\r\n") || *string == '#' || *string == ' ') {
        text_append_quoted(out, string, '"');
    } else {
        text_append(out, string);
    }
}

void cell_append_csv(struct text *out, const struct cell *cell)
{
    char digits[NUMBER_TEXT_SIZE];
    switch (cell->type) {
    case CELL_INTEGER:
        text_append_bytes(out, digits, number_format_integer(cell->integer, digits));
        break;
    case CELL_REAL:
        text_append_bytes(out, digits, number_format(cell->real, digits));
        break;
    case CELL_TEXT:
        append_csv_text(out, cell->text);
        break;
    case CELL_MISSING:
        break;
    }
}

void cells_append_csv(struct text *out, const struct cell *cells, size_t count)
{
    for (size_t i = 0; i < count;) {
        /* A run of real numbers is formatted in place, with one check for room. */
        size_t end = i;
        while (end < count && cells[end].type == CELL_REAL)
            end++;
        if (end == i) {
            cell_append_csv(out, &cells[i++]);
            text_append_bytes(out, ",", 1);
            continue;
        }
        char *at = text_extend(out, (end - i) * NUMBER_TEXT_SIZE);
        if (!at)
            return;
        for (; i < end; i++) {
            at += number_format(cells[i].real, at);
            *at++ = ',';
        }
        text_truncate(out, (size_t)(at - out->bytes));
    }
    if (count && !out->failed)
        out->bytes[out->length - 1] = '\n';
}
