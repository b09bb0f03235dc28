/* Gives each row its source_id. An id never passes through a double, and one that did
 * so before it came here is never believed. */
#pragma once

#include "table/read/columns.h"

/* Start from {0}. */
struct id_history {
    bool started, has_designations;
    bool has_gaps;        /* a row had no id */
    int64_t mended;       /* ids that had been through a float, and came from the designation */
    int64_t overruled;    /* ids of another source than the designation's */
    int64_t round_ids;    /* unconfirmed long ids that a float could have given */
    int64_t uneven_ids;   /* those that it could not */
    int64_t final_zeros;  /* of all unconfirmed ids that a spreadsheet would have cut */
    bool has_full_digits; /* one of them does not end in 00 */
};

enum id_status { ID_FOUND, ID_REJECTED, ID_FAILED };

/* Sets the id of `source` from the table's row, and its release if a designation gives one, or
 * rejects that row. */
enum id_status ids_read(struct id_history *history, struct table *table,
                        const struct binding bindings[ROLE_COUNT], struct source *source,
                        struct error *error);

/* Adds the notes, once all rows are read. */
void ids_conclude(const struct id_history *history, struct table *table,
                  const struct binding bindings[ROLE_COUNT]);
