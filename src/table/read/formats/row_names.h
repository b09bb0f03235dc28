/* R's write.table starts each row with its name, and gives that column no name in the header. */
#pragma once

#include "table/read/table.h"

/* What the first rows show. Start from {0}. */
struct row_names {
    size_t rows;
    size_t one_wider;   /* rows with one field more than the header */
    size_t last_filled; /* of those, the ones whose last field is not empty */
    size_t numbered;    /* that start with a small whole number, other than the last row's */
    int64_t last_number;
    size_t named;       /* that start with a quoted word */
    size_t quoted_as_r; /* that start with a quoted whole number, and have unquoted numbers too */
};

/* Counts the row whose `count` fields are in table->values, cut from the text at `line`. */
void row_names_observe(struct row_names *seen, const struct table *table, const char *line,
                       size_t count);

/* Gives the table an unnamed first column if the rows have names. Fails if they have an unnamed
 * value, but it is not certain which. */
bool row_names_adopt(const struct row_names *seen, struct table *table, struct error *error);
