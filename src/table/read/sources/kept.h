/* The columns that are handed on as they are: a star's name, and those of --keep. */
#pragma once

#include "table/read/columns.h"

/* Start from {0}. */
struct kept {
    int name_column;
    struct text name;

    size_t count; /* of read_options.keep, and of each array */
    int *columns; /* COLUMN_NONE where the table has a field under another name */
    char **names; /* see source_reader_kept_names() */
    struct text *texts;
    struct cell *cells;
};

bool kept_open(struct kept *kept, struct table *table, const struct binding *bindings,
               struct error *error);

/* Sets the row's name and kept cells. */
void kept_read(struct kept *kept, struct table *table, struct source_row *row);

void kept_close(struct kept *kept);
