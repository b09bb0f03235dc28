/* Rows in which each column has its own range of characters, so that a cell may be blank or hold
 * spaces. Machine-readable tables, IPAC tables and text with a rule of dashes build on this. */
#pragma once

#include "table/read/table.h"

/* Which characters of a line belong to a column. Start from {0}; free `marks`. */
struct coverage {
    struct text marks; /* 'x' where one does, else ' ' */
};

void coverage_add(struct coverage *coverage, struct span span);

/* Whether the line has only blanks and separators between the columns. Otherwise a value sticks
 * out of its column, and cutting the line would give wrong numbers. */
bool coverage_admits(const struct coverage *coverage, struct value line);

/* The table's state. */
struct fixed_width {
    int64_t lines_read;
    struct slot {
        struct span span;
        bool is_numeric;  /* declared so */
        struct text null; /* the value that stands for a missing one, if not empty */
    } * slots;            /* one for each column */
    size_t slot_count, slot_capacity;
    struct coverage coverage;
    struct text heading; /* lines of the header, which joined files repeat, each between \n */
    bool met_ragged_row; /* one that ends inside a column */
    int64_t commented_rows;
};

/* Adds a column and its slot, which holds until the next is added. NULL on failure. */
struct slot *fixed_width_add(struct table *table, struct value name, struct span span,
                             struct error *error);

/* The line at the start of the stream's window, which has a NULL text at the end of the stream.
 * Sets the table's place, and in `size` the bytes to pass to fixed_width_take. */
bool fixed_width_peek(struct table *table, struct value *line, size_t *size, struct error *error);
void fixed_width_take(struct table *table, size_t size);

/* Lets the line come again among the rows. */
void fixed_width_remember(struct table *table, struct value line);

/* Cuts the line into table->values. False if it does not line up with the columns. */
bool fixed_width_cut(struct table *table, struct value line);

enum read_status fixed_width_next(struct table *table, struct error *error);
void fixed_width_close(void *state);

#define REASON_MISALIGNED "with values that do not line up with the header's columns"
