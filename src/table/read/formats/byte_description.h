/* The "Byte-by-byte Description" that AAS journals put above a table, and CDS into a ReadMe. */
#pragma once

#include "table/read/table.h"

/* Whether the line starts a description. */
bool byte_description_starts(struct value line);

/* The text from the title of the description of `file_name` on, or an empty one. */
struct value byte_description_find(struct value readme, const char *file_name);

/* Reads a line below the title into a fixed-width table's columns. Sets `ended` at the rule below
 * the last of them. */
bool byte_description_read(struct table *table, struct value line, bool *ended,
                           struct error *error);
