/* Holds a table's rows in a temporary file until the table is complete. A header states each
 * column's type and width, and how many stars got a correction, which only the last row settles. */
#pragma once

#include "base/progress.h"
#include "table/write/table_writer.h"

struct spool;

/* `path` is the file that the table is for; the rows wait in the same folder. */
struct spool *spool_open(const char *path, size_t column_count, struct error *error);

bool spool_add(struct spool *spool, const struct cell *row, struct error *error);

/* Sets each column's `longest_text`, and its `type` unless all its values are missing. A column
 * with any text is text, and one with any real number is real. */
void spool_measure(const struct spool *spool, struct column_spec *columns);

/* Writes the rows to the file. The spec's columns must have been through spool_measure(). */
bool spool_save(struct spool *spool, const struct table_spec *spec, const struct progress *progress,
                struct error *error);

/* Accepts NULL. */
void spool_free(struct spool *spool);
