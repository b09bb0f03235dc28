/* Delimited text. ECSV and VizieR's text build on it. */
#pragma once

#include "table/read/formats/split.h"

struct delimited {
    char delimiter;
    size_t width;      /* fields in a row: the header's, give or take empty ones at the end */
    int64_t next_line; /* the number of the line at the stream's window */
    bool has_unit_row;
    int64_t commented_rows;
    /* Shown each comment, if set. Returns true if the comment introduces another table. */
    bool (*read_comment)(struct table *table, const char *comment, size_t length);
};

/* The parts of a table_format. `read_comment` may be NULL. */
bool delimited_open(struct table *table, bool (*read_comment)(struct table *, const char *, size_t),
                    struct error *error);
enum read_status delimited_next(struct table *table, struct error *error);

/* Finds the header among titles and comments, and reads as far as the first row. Sets the columns
 * with their units, the delimiter, the width and the decimal mark. */
bool header_read(struct table *table, struct error *error);

/* What a line is, from its text or from its fields in table->values. */
bool line_is_comment(const char *text, size_t length);
bool row_has_number(const struct table *table, size_t count);
bool row_is_empty_or_rule(const struct table *table, size_t count);
bool row_is_header(const struct table *table, size_t count);
bool row_repeats_header(const struct table *table, size_t count);
bool row_repeats_units(const struct table *table, size_t count);

#define REASON_NO_NUMBERS "with text and no numbers"
