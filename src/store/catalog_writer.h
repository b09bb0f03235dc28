/* Stores a catalog as a dataset that `sql` can query, in one transaction. */
#pragma once

#include "store/dataset.h"
#include "table/write/table_writer.h"

struct catalog_writer;

/* `spec` names the dataset, and must outlive the writer. */
struct catalog_writer *catalog_writer_open(struct workspace *workspace,
                                           const struct table_spec *spec, enum if_taken if_taken,
                                           struct error *error);

bool catalog_writer_add(struct catalog_writer *writer, const struct cell *row, struct error *error);

/* Records the spec's provenance as it is now. `releases` are those of the rows, as in struct
 * dataset. */
bool catalog_writer_commit(struct catalog_writer *writer, unsigned releases, struct error *error);

/* Discards the rows unless they were committed. Accepts NULL. */
void catalog_writer_free(struct catalog_writer *writer);
