/* Turns the caller's columns into stars. */
#pragma once

#include "public/options.h"

/* The bit of the first defect among the public flags. Released: it must not move. */
enum { FIRST_DEFECT_BIT = 48 };

/* Not a field of a source, but a clue to its release. */
#define SOLUTION_ID_COLUMN "solution_id"

struct input_table {
    const struct choices *choices;
    const int64_t *ids;         /* or NULL */
    const double *solution_ids; /* or NULL */
    struct source blank;
    size_t column_count;
    struct {
        const struct field *field;
        const double *values;
    } columns[FIELD_COUNT];
};

/* Checks the columns' names. `choices` and the arrays of `sources` must outlive `table`. */
bool input_open(const gaiaprop_sources *sources, const struct choices *choices,
                struct input_table *table, struct error *error);

/* Reading a few rows of one column at a time keeps thirty columns from fighting over the cache. */
enum { INPUT_BLOCK_ROWS = 32 };

/* Fills in `count` sources from row `first` on. They start as `blank`, and may be used again. */
void input_read(const struct input_table *table, size_t first, size_t count,
                struct source *sources);

/* Returns 0, or the public flag that says why the source of that row cannot be used. */
uint64_t input_star(const struct input_table *table, size_t row, struct source *source,
                    struct star *star);
