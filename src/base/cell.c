#include "base/cell.h"

#include "base/number.h"

#include <inttypes.h>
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
        text_printf(out, "%" PRId64, cell->integer);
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
    for (size_t i = 0; i < count; i++) {
        cell_append_csv(out, &cells[i]);
        text_append_bytes(out, i + 1 < count ? "," : "\n", 1);
    }
}
