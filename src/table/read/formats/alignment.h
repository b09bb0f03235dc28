/* Text aligned with spaces shows a blank cell only by where the other values stand. A row with one
 * still has the right number of fields if another cell holds a space, as "HD 1234" does. */
#pragma once

#include "table/read/table.h"

/* Keeps where the names stand. They are in table->values, cut from the text at `line`. */
void alignment_learn(struct table *table, const char *line);

/* Whether the row in table->values lines up with the names, leaves one of them blank, and has a
 * value under another name than its turn would give it; or, in a box, lacks one of its lines. */
bool alignment_is_shifted(const struct table *table, const char *line);
