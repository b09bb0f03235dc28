/* A table of cells, and its three renderings. */
#pragma once

#include "base/cell.h"

enum format { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON };

/* Start from {0}. It owns copies of its text. If memory runs out, `failed` stays set. */
struct grid {
    size_t column_count, column_capacity;
    struct grid_column {
        char *name;
        bool left;                            /* in a table; else aligned right */
        int width;                            /* the widest so far, so that later rows line up */
        const char *unit, *ucd, *description; /* see grid_describe() */
    } * columns;
    size_t cell_count, cell_capacity;
    struct cell *cells; /* row by row */
    bool begun;         /* some of it has been rendered */
    int threads;        /* that may render it; 0 is 1 */
    int screen_width;   /* if set, a table that is wider is shown with a line per cell */
    bool as_records;    /* and this one is */
    bool failed;
};

/* Adds columns by their names, with commas between; "<" before a name aligns it left. */
void grid_columns(struct grid *grid, const char *names);
void grid_column(struct grid *grid, const char *name, bool left);

/* Describes the last column added, for files that have room for it. The strings are borrowed, and
 * the unit is spelled as in VOTable ("km.s**-1"; "" for none). Most columns need no call: see
 * columns_explain(). */
void grid_describe(struct grid *grid, const char *unit, const char *ucd, const char *description);

/* Each adds the next cell, going on to a new row after the last column. */
void grid_add(struct grid *grid, struct cell cell);
void grid_printf(struct grid *grid, const char *format, ...) PRINTF_LIKE(2);

static inline void grid_real(struct grid *grid, double value)
{
    grid_add(grid, cell_real(value));
}

static inline void grid_integer(struct grid *grid, int64_t value)
{
    grid_add(grid, cell_integer(value));
}

static inline void grid_text(struct grid *grid, const char *text)
{
    grid_add(grid, cell_text(text));
}

static inline size_t grid_rows(const struct grid *grid)
{
    return grid->column_count ? grid->cell_count / grid->column_count : 0;
}

static inline const struct cell *grid_row(const struct grid *grid, size_t row)
{
    return grid->cells + row * grid->column_count;
}

/* The column of that name, or −1. */
int grid_find_column(const struct grid *grid, const char *name);

/* Sorts the rows by a column, keeping the order of equals. Missing values come last. */
void grid_sort(struct grid *grid, size_t column, bool descending);

/* Drops all rows but the first `count`. */
void grid_keep_rows(struct grid *grid, size_t count);

/* Appends the rows and drops them, so that a long table can stream. The first call gives the
 * header, and the one that is `last` whatever closes the format. */
void grid_render(struct grid *grid, enum format format, bool last, struct text *out);

/* Appends the whole grid as a table, and frees it. */
void grid_print(struct grid *grid, struct text *out);

/* Writes the rows to a CSV file, and drops them. */
bool grid_save(struct grid *grid, const char *path, struct error *error);

void grid_free(struct grid *grid);
