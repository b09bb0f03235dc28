/* The source_ids that a download asks for. */
#pragma once

#include "archive/adql.h"
#include "table/read/source_reader.h"

/* Start from {0}, and free `ids`. */
struct id_list {
    int64_t *ids;
    size_t count, capacity;
};

/* Adds a source_id, or a designation from the release of `table`. */
bool id_list_add(struct id_list *list, const char *string, const struct archive_table *table,
                 struct error *error);

/* Adds the ids in a file: any table that `load` reads, or a list without a header that has one id
 * or designation per line. Fails if they are from another release than `table`, or were rounded.
 * Appends warnings, and the rows that were skipped, to `notes`. */
bool id_list_read(struct id_list *list, const char *path, struct read_options options,
                  const struct archive_table *table, struct text *notes, struct error *error);

/* Sorts the ids and removes repeats. */
void id_list_make_unique(struct id_list *list);
