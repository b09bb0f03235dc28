#include "base/number.h"
#include "base/output_file.h"
#include "ui/output/grid.h"
#include "ui/output/prose.h"

#include <inttypes.h>
#include <string.h>

static size_t shown_columns(const struct grid *grid)
{
    return grid->column_count - grid->hidden;
}

static void render_csv(const struct grid *grid, struct text *out)
{
    for (size_t i = 0; !grid->begun && i < shown_columns(grid); i++) {
        struct cell name = cell_text(grid->columns[i].name);
        cell_append_csv(out, &name);
        text_append(out, i + 1 < shown_columns(grid) ? "," : "\n");
    }
    for (size_t row = 0; row < grid_rows(grid); row++)
        cells_append_csv(out, grid_row(grid, row), shown_columns(grid));
}

static void append_json_string(struct text *out, const char *string)
{
    text_append(out, "\"");
    for (size_t length; *string; string += length ? length : 1) {
        unsigned code;
        if (!(length = utf8_decode(string, &code)))
            text_append(out, "\\ufffd");
        else if (code < 0x20 || (code >= 0x7f && code < 0xa0))
            text_printf(out, "\\u%04x", code);
        else
            text_printf(out, "%s%.*s", code == '"' || code == '\\' ? "\\" : "", (int)length,
                        string);
    }
    text_append(out, "\"");
}

/* Many readers of JSON hold every number in a double, which would round an id. */
static void append_json_value(struct text *out, const char *column, const struct cell *cell)
{
    if (cell->type == CELL_INTEGER) {
        bool exact = cell->integer < 1LL << 53 && cell->integer > -(1LL << 53);
        text_printf(out, exact && strcmp(column, "source_id") != 0 ? "%" PRId64 : "\"%" PRId64 "\"",
                    cell->integer);
    } else if (cell->type == CELL_TEXT) {
        append_json_string(out, cell->text);
    } else {
        text_append(out, cell->type == CELL_REAL ? number_exact(cell->real).text : "null");
    }
}

static void render_json(const struct grid *grid, bool last, struct text *out)
{
    if (!grid->begun)
        text_append(out, "[");
    for (size_t row = 0; row < grid_rows(grid); row++) {
        text_append(out, row || grid->begun ? ",\n{" : "\n{");
        for (size_t i = 0; i < shown_columns(grid); i++) {
            text_append(out, i ? ", " : "");
            append_json_string(out, grid->columns[i].name);
            text_append(out, ": ");
            append_json_value(out, grid->columns[i].name, &grid_row(grid, row)[i]);
        }
        text_append(out, "}");
    }
    if (last)
        text_append(out, "\n]\n");
}

/* Replaces `shown` by the cell as a table shows it, and returns its width. */
static int show_cell(const struct cell *cell, struct text *shown)
{
    text_truncate(shown, 0);
    if (cell->type == CELL_INTEGER)
        text_printf(shown, "%" PRId64, cell->integer);
    else if (cell->type == CELL_REAL)
        text_printf(shown, "%.8g", cell->real);
    else
        text_append_printable(shown, cell->type == CELL_TEXT ? cell->text : "-", false);
    return prose_width(text_string(shown));
}

/* Row −1 is the header. */
static struct cell table_cell(const struct grid *grid, ptrdiff_t row, size_t column)
{
    return row < 0 ? cell_text(grid->columns[column].name) : grid_row(grid, (size_t)row)[column];
}

static void render_table(struct grid *grid, struct text *out)
{
    struct text shown = {0};
    ptrdiff_t first = grid->begun ? 0 : -1, rows = (ptrdiff_t)grid_rows(grid);
    int total = -2;
    for (size_t i = 0; i < shown_columns(grid); i++) {
        struct grid_column *column = &grid->columns[i];
        for (ptrdiff_t row = first; row < rows; row++) {
            struct cell cell = table_cell(grid, row, i);
            int width = show_cell(&cell, &shown);
            column->width = width > column->width ? width : column->width;
        }
        total += column->width + 2;
    }
    /* Columns close up where that makes the table fit. */
    int excess = total - PAGE_WIDTH, gap = excess > 0 && excess < (int)shown_columns(grid) ? 1 : 2;

    for (ptrdiff_t row = first; row < rows; row++) {
        for (size_t i = 0; i < shown_columns(grid); i++) {
            struct cell cell = table_cell(grid, row, i);
            int room = grid->columns[i].width - show_cell(&cell, &shown);
            int after = grid->columns[i].left ? room : 0;
            text_printf(out, "%*s%s%*s", room - after + (i ? gap : 0), "", text_string(&shown),
                        after, "");
        }
        while (out->length && out->bytes[out->length - 1] == ' ')
            text_truncate(out, out->length - 1);
        text_append(out, "\n");
    }
    text_free(&shown);
}

void grid_render(struct grid *grid, enum format format, bool last, struct text *out)
{
    out->failed |= grid->failed;
    if (!grid->column_count || (!last && !grid_rows(grid)))
        return;
    if (format == FORMAT_CSV)
        render_csv(grid, out);
    else if (format == FORMAT_JSON)
        render_json(grid, last, out);
    else
        render_table(grid, out);
    grid->begun = true;
    grid_keep_rows(grid, 0);
}

void grid_print(struct grid *grid, struct text *out)
{
    grid_render(grid, FORMAT_TABLE, true, out);
    grid_free(grid);
}

bool grid_save(struct grid *grid, const char *path, struct error *error)
{
    struct text csv = {0};
    grid_render(grid, FORMAT_CSV, true, &csv);
    bool ok =
        csv.failed ? memory_failure(error) : output_file_save(path, csv.bytes, csv.length, error);
    text_free(&csv);
    return ok;
}
