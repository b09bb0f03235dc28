#include "ui/output/grid.h"

#include "base/array.h"
#include "base/list.h"

#include <string.h>

void grid_column(struct grid *grid, const char *name, bool left)
{
    struct grid_column *columns = array_reserve(grid->columns, &grid->column_capacity,
                                                grid->column_count + 1, sizeof *columns);
    if (columns)
        grid->columns = columns;
    char *copy = columns ? strdup(name) : NULL;
    if (copy)
        columns[grid->column_count++] = (struct grid_column){.name = copy, .left = left};
    grid->failed |= !copy;
}

void grid_columns(struct grid *grid, const char *names)
{
    for (char name[LIST_ITEM_SIZE]; list_next(&names, ',', name);)
        grid_column(grid, name + (*name == '<'), *name == '<');
}

void grid_describe(struct grid *grid, const char *unit, const char *ucd, const char *description)
{
    if (!grid->column_count)
        return;
    struct grid_column *column = &grid->columns[grid->column_count - 1];
    column->unit = unit;
    column->ucd = ucd;
    column->description = description;
}

void grid_add(struct grid *grid, struct cell cell)
{
    struct cell *cells =
        array_reserve(grid->cells, &grid->cell_capacity, grid->cell_count + 1, sizeof *cells);
    if (cells)
        grid->cells = cells;
    if (cells && (cell.type != CELL_TEXT || (cell.text = strdup(cell.text))))
        cells[grid->cell_count++] = cell;
    else
        grid->failed = true;
}

void grid_printf(struct grid *grid, const char *format, ...)
{
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    grid_text(grid, text_string(&text));
    grid->failed |= text.failed;
    text_free(&text);
}

int grid_find_column(const struct grid *grid, const char *name)
{
    for (size_t i = 0; i < grid->column_count; i++)
        if (strcmp(grid->columns[i].name, name) == 0)
            return (int)i;
    return -1;
}

struct sort_key {
    struct cell cell;
    size_t row;
    int sign;
};

static int compare_cells(const struct cell *a, const struct cell *b)
{
    if (a->type == CELL_TEXT && b->type == CELL_TEXT)
        return strcmp(a->text, b->text);
    if (a->type == CELL_INTEGER && b->type == CELL_INTEGER)
        return (a->integer > b->integer) - (a->integer < b->integer);
    return (cell_number(a) > cell_number(b)) - (cell_number(a) < cell_number(b));
}

static int compare_keys(const void *first, const void *second)
{
    const struct sort_key *a = first, *b = second;
    int order = (a->cell.type == CELL_MISSING) - (b->cell.type == CELL_MISSING);
    order = order ? order : a->sign * compare_cells(&a->cell, &b->cell);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

void grid_sort(struct grid *grid, size_t column, bool descending)
{
    size_t rows = grid_rows(grid), row_size = grid->column_count * sizeof(struct cell);
    if (rows < 2)
        return;
    struct sort_key *keys = malloc(rows * sizeof *keys);
    struct cell *sorted = malloc(grid->cell_capacity * sizeof *sorted);
    if (keys && sorted) {
        for (size_t row = 0; row < rows; row++)
            keys[row] = (struct sort_key){grid_row(grid, row)[column], row, descending ? -1 : 1};
        qsort(keys, rows, sizeof *keys, compare_keys);
        for (size_t row = 0; row < rows; row++)
            memcpy(sorted + row * grid->column_count, grid_row(grid, keys[row].row), row_size);
        free(grid->cells);
        grid->cells = sorted;
        grid->cell_count = rows * grid->column_count;
    } else {
        free(sorted);
        grid->failed = true;
    }
    free(keys);
}

void grid_keep_rows(struct grid *grid, size_t count)
{
    if (count && count >= grid_rows(grid))
        return;
    while (grid->cell_count > count * grid->column_count) {
        const struct cell *cell = &grid->cells[--grid->cell_count];
        if (cell->type == CELL_TEXT)
            free((char *)cell->text);
    }
}

void grid_free(struct grid *grid)
{
    grid_keep_rows(grid, 0);
    for (size_t i = 0; i < grid->column_count; i++)
        free(grid->columns[i].name);
    free(grid->columns);
    free(grid->cells);
    *grid = (struct grid){0};
}
