/* Stores a sample in one transaction: all of it, or nothing. */
#pragma once

#include "base/cell.h"
#include "store/dataset.h"

struct sample_request {
    const char *name;
    const char *origin; /* where the sources came from, in words */
    enum if_taken if_taken;
};

struct sample_outcome {
    int64_t stored;
    int64_t repeated; /* rows left out because an earlier one had their id */
    int64_t dataset;
    int64_t last_old_place; /* for cursor_open_after() */
};

struct sample_writer;

/* Gives a sample's table the fields beyond the basic ones. They follow its kept columns, as in a
 * migrated workspace, and a kept column with a field's name becomes that field. */
bool sample_add_later_fields(struct workspace *workspace, int64_t dataset, struct error *error);

struct sample_writer *sample_writer_open(struct workspace *workspace,
                                         const struct sample_request *request, struct error *error);

/* The largest id so far that is too small to be Gaia's. Numbering by row goes on from it. */
int64_t sample_writer_numbers_used(const struct sample_writer *writer);

/* Names the further columns of the rows that follow, of which there may be none. A NULL name skips
 * that cell. Call it before the first row. */
bool sample_writer_set_columns(struct sample_writer *writer, const char *const *names, size_t count,
                               struct error *error);

/* `name` may be NULL. `kept` has a cell for each further column. */
bool sample_writer_add(struct sample_writer *writer, const struct source *source, const char *name,
                       const struct cell *kept, struct error *error);

/* Adds every row of another sample, with its further columns. */
bool sample_writer_copy(struct sample_writer *writer, const struct dataset *sample,
                        struct error *error);

/* Call it after the last row. Until the commit, only this connection can read them. */
bool sample_writer_finish(struct sample_writer *writer, struct sample_outcome *outcome,
                          struct error *error);

struct velocity {
    double kms, sigma_kms;
    bool is_external, is_corrected, error_is_assumed;
};

/* Replaces a finished source's radial velocity. */
bool sample_writer_set_velocity(struct sample_writer *writer, int64_t id,
                                const struct velocity *velocity, struct error *error);

/* After sample_writer_finish(). The sample becomes the current one. */
bool sample_writer_commit(struct sample_writer *writer, struct error *error);

/* Discards the rows unless they were committed. Accepts NULL. */
void sample_writer_free(struct sample_writer *writer);
