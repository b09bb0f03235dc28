/* The -o FILE that every command with a table takes. Rows are taken from the result as they come,
 * and the file appears only when the command has succeeded. */
#pragma once

#include "ui/session/frontend.h"

struct table_file;

/* Fails now, before any work, if the format is unknown or the file cannot be created. `path` must
 * outlive the table file. */
struct table_file *table_file_open(const char *path, struct error *error);

/* Moves the result's rows into the file. */
bool table_file_take(struct table_file *file, struct result *result, struct error *error);

/* Takes the last rows and writes the file, with what `result->about` says. Leaves the result with
 * a note, and nothing to show. `name` is the table's. */
bool table_file_finish(struct table_file *file, const char *name, struct result *result,
                       const struct progress *progress, struct error *error);

/* Accepts NULL. */
void table_file_free(struct table_file *file);

/* Whether it is Markdown or LaTeX. Their columns are no contract with scripts, so a command may add
 * some, and flags become letters with a key. Accepts NULL. */
bool table_file_is_for_people(const struct table_file *file);
