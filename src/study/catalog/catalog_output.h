/* Where a catalog's rows go, a file or a table in the workspace, and what its header says. */
#pragma once

#include "store/dataset.h"
#include "study/catalog/catalog_row.h"

struct catalog_output;

/* `layout` must outlive the output. */
struct catalog_output *catalog_output_to_file(const struct catalog_layout *layout, const char *path,
                                              struct error *error);

struct catalog_output *catalog_output_to_table(const struct catalog_layout *layout,
                                               const char *name, enum if_taken if_taken,
                                               struct error *error);

/* Rows in the form that their output takes. Start from {0}; free `bytes`. */
struct encoded_rows {
    struct text bytes;
    size_t count;
};

static inline void encoded_rows_clear(struct encoded_rows *rows)
{
    text_truncate(&rows->bytes, 0);
    rows->count = 0;
}

/* Any thread may call this at any time. */
void catalog_output_encode(const struct catalog_output *output, const struct catalog_row *row,
                           struct encoded_rows *rows);

/* `census` is that of these rows. */
bool catalog_output_write(struct catalog_output *output, const struct encoded_rows *rows,
                          const struct census *census, struct error *error);

/* Completes the header with the corrections that the rows got, and their epoch. */
bool catalog_output_commit(struct catalog_output *output, struct error *error);

/* Discards the rows unless they were committed. Accepts NULL. */
void catalog_output_free(struct catalog_output *output);

/* Appends, a line each, the facts of the header that are known before any row is read. */
void catalog_settings_spell(const struct catalog_layout *layout, struct text *out);
