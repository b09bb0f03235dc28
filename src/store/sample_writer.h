/* Stores a sample in one transaction: all of it, or nothing. */
#pragma once

#include "base/cell.h"
#include "store/dataset.h"

struct sample_request {
    const char *name;
    const char *origin; /* where the sources came from, in words */
    enum if_taken if_taken;
    const char *const *keep; /* the names of further columns */
    size_t keep_count;
};

struct sample_outcome {
    int64_t stored;
    int64_t repeated; /* rows left out because an earlier one had their id */
};

struct sample_writer;

/* Whether every sample has a column of this name. */
bool sample_has_column(const char *name);

/* Gives a sample's table the fields beyond the basic ones. They follow its kept columns, as in a
 * migrated workspace, and a kept column with a field's name becomes that field. */
bool sample_add_later_fields(struct workspace *workspace, int64_t dataset, struct error *error);

/* `request` must outlive the writer. */
struct sample_writer *sample_writer_open(struct workspace *workspace,
                                         const struct sample_request *request, struct error *error);

/* The largest id so far that is too small to be Gaia's. Numbering by row goes on from it. */
int64_t sample_writer_numbers_used(const struct sample_writer *writer);

/* `name` may be NULL. `kept` has a cell for each further column. */
bool sample_writer_add(struct sample_writer *writer, const struct source *source, const char *name,
                       const struct cell *kept, struct error *error);

/* The sample becomes the current one. */
bool sample_writer_commit(struct sample_writer *writer, struct sample_outcome *outcome,
                          struct error *error);

/* Discards the rows unless they were committed. Accepts NULL. */
void sample_writer_free(struct sample_writer *writer);
