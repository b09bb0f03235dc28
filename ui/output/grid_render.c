#include "base/number.h"
#include "base/output_file.h"
#include "base/parallel.h"
#include "ui/output/grid.h"
#include "ui/output/prose.h"

#include <inttypes.h>
#include <string.h>

typedef void row_renderer(const struct grid *grid, size_t row, struct text *out);

enum { MOST_PARTS = 16, LEAST_CELLS_PER_PART = 4096 };

struct rendering {
    const struct grid *grid;
    row_renderer *render;
    size_t part_count;
    struct text *parts;
};

static void render_part(void *context, size_t part, int worker)
{
    (void)worker;
    const struct rendering *rendering = context;
    size_t rows = grid_rows(rendering->grid), end = rows * (part + 1) / rendering->part_count;
    struct text own = rendering->parts[part]; /* the parts share a cache line */
    for (size_t row = rows * part / rendering->part_count; row < end; row++)
        rendering->render(rendering->grid, row, &own);
    rendering->parts[part] = own;
}

/* Appends every row, sharing a long table among the grid's threads. */
static void render_rows(const struct grid *grid, row_renderer *render, struct text *out)
{
    size_t count = grid->cell_count / LEAST_CELLS_PER_PART;
    count = count > MOST_PARTS ? MOST_PARTS : count;
    count = count > (size_t)grid->threads ? (size_t)grid->threads : count;
    struct text parts[MOST_PARTS] = {*out};
    struct rendering rendering = {grid, render, count ? count : 1, parts};
    parallel_for(rendering.part_count, (int)rendering.part_count, render_part, &rendering);
    *out = parts[0];
    for (size_t i = 1; i < count; i++) {
        text_append_bytes(out, parts[i].bytes, parts[i].length);
        out->failed |= parts[i].failed;
        text_free(&parts[i]);
    }
}

static void render_csv_row(const struct grid *grid, size_t row, struct text *out)
{
    cells_append_csv(out, grid_row(grid, row), grid->column_count);
}

static void render_csv(const struct grid *grid, struct text *out)
{
    for (size_t i = 0; !grid->begun && i < grid->column_count; i++) {
        struct cell name = cell_text(grid->columns[i].name);
        cell_append_csv(out, &name);
        text_append(out, i + 1 < grid->column_count ? "," : "\n");
    }
    render_rows(grid, render_csv_row, out);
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
        else if (code == '"' || code == '\\')
            text_printf(out, "\\%c", *string);
        else
            text_append_bytes(out, string, length);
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

static void render_json_row(const struct grid *grid, size_t row, struct text *out)
{
    text_append(out, row || grid->begun ? ",\n{" : "\n{");
    for (size_t i = 0; i < grid->column_count; i++) {
        text_append(out, i ? ", " : "");
        append_json_string(out, grid->columns[i].name);
        text_append(out, ": ");
        append_json_value(out, grid->columns[i].name, &grid_row(grid, row)[i]);
    }
    text_append(out, "}");
}

static void render_json(const struct grid *grid, bool last, struct text *out)
{
    if (!grid->begun)
        text_append(out, "[");
    render_rows(grid, render_json_row, out);
    if (last)
        text_append(out, "\n]\n");
}

/* Appends the cell as a table shows it, and returns its width. */
static int show_cell(const struct cell *cell, struct text *out)
{
    size_t start = out->length;
    if (cell->type == CELL_INTEGER)
        text_append(out, number_integer(cell->integer).text);
    else if (cell->type == CELL_REAL)
        text_printf(out, "%.8g", cell->real);
    else
        text_append_printable(out, cell->type == CELL_TEXT ? cell->text : "-", false);
    return prose_width(text_string(out) + start);
}

/* Spells the header, if `with_header`, then every cell, each ended by a NUL. Widens the columns to
 * fit them, and returns the width of the table. */
static int spell_cells(struct grid *grid, bool with_header, struct text *spelled)
{
    for (ptrdiff_t row = with_header ? -1 : 0; row < (ptrdiff_t)grid_rows(grid); row++) {
        for (size_t i = 0; i < grid->column_count; i++) {
            struct grid_column *column = &grid->columns[i];
            struct cell cell = row < 0 ? cell_text(column->name) : grid_row(grid, (size_t)row)[i];
            int width = show_cell(&cell, spelled);
            text_append_bytes(spelled, "", 1);
            column->width = width > column->width ? width : column->width;
        }
    }
    int total = -2;
    for (size_t i = 0; i < grid->column_count; i++)
        total += grid->columns[i].width + 2;
    return total;
}

static const char *next_spelled(const char *cell)
{
    return cell + strlen(cell) + 1;
}

static void render_lines(const struct grid *grid, const struct text *spelled, int gap,
                         struct text *out)
{
    for (const char *cell = spelled->bytes; cell && cell < spelled->bytes + spelled->length;) {
        for (size_t i = 0; i < grid->column_count; i++, cell = next_spelled(cell)) {
            int room = grid->columns[i].width - prose_width(cell);
            int after = grid->columns[i].left ? room : 0;
            text_append_spaces(out, room - after + (i ? gap : 0));
            text_append(out, cell);
            text_append_spaces(out, after);
        }
        while (out->length && out->bytes[out->length - 1] == ' ')
            text_truncate(out, out->length - 1);
        text_append(out, "\n");
    }
}

/* Each row as a block with a line per column. `spelled` starts with the header. */
static void render_records(const struct grid *grid, const struct text *spelled, struct text *out)
{
    int name_width = 0;
    const char *cell = spelled->bytes;
    for (size_t i = 0; i < grid->column_count; i++, cell = next_spelled(cell))
        name_width = prose_width(cell) > name_width ? prose_width(cell) : name_width;
    for (size_t row = 0; row < grid_rows(grid); row++) {
        const char *name = spelled->bytes;
        text_append(out, row || grid->begun ? "\n" : "");
        for (size_t i = 0; i < grid->column_count; i++) {
            text_append(out, name);
            text_append_spaces(out, name_width - prose_width(name) + 2);
            text_append(out, cell);
            text_append(out, "\n");
            name = next_spelled(name);
            cell = next_spelled(cell);
        }
    }
}

static void render_table(struct grid *grid, struct text *out)
{
    struct text spelled = {0};
    int total = spell_cells(grid, !grid->begun || grid->as_records, &spelled);
    /* Columns close up where that makes the table fit. */
    int excess = total - (grid->screen_width ? grid->screen_width : PAGE_WIDTH);
    bool closes_up = excess > 0 && excess < (int)grid->column_count;
    if (!grid->begun)
        grid->as_records = grid->screen_width && excess > 0 && !closes_up && grid_rows(grid) &&
                           grid->column_count > 1;
    if (spelled.failed || !spelled.bytes)
        out->failed |= spelled.failed;
    else if (grid->as_records)
        render_records(grid, &spelled, out);
    else
        render_lines(grid, &spelled, closes_up ? 1 : 2, out);
    text_free(&spelled);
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
