/* Delimited text. ECSV and VizieR's text build on it. */
#pragma once

#include "table/read/formats/line_kinds.h"
#include "table/read/formats/split.h"

enum comment_kind {
    COMMENT_PLAIN,
    COMMENT_ENDS_TABLE,  /* what follows is of no interest */
    COMMENT_CONTRADICTS, /* what follows is described otherwise than the rows so far */
};

/* The table's state, or the first member of it. */
struct delimited {
    /* Set before delimited_open. */
    int64_t lines_read;
    enum comment_kind (*read_comment)(struct table *table, struct value comment); /* or NULL */

    char delimiter;
    size_t width; /* fields in a row: the header's, give or take empty ones at the end */
    bool has_unit_row;
    bool awaits_units;      /* the header has come again, and so far not its units */
    bool header_is_guessed; /* good only for saying which columns are missing */
    int64_t commented_rows, rows_above_header;
    int64_t titles; /* lines above the first row that are neither comments nor rows */
};

bool delimited_open(struct table *table, struct error *error);
enum read_status delimited_next(struct table *table, struct error *error);

/* Finds the header among titles and comments, and reads as far as the first row. Sets the columns
 * with their units, the delimiter, the width and the decimal mark. */
bool header_read(struct table *table, struct error *error);

bool no_header_failure(struct error *error);

/* Asks read_comment about the comment at the start of the stream's window. */
enum comment_kind comment_kind(struct table *table, size_t length);
