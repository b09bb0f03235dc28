/* Reads a sample's sources. */
#pragma once

#include "store/dataset.h"
#include "table/read/source_reader.h"

struct cursor;

/* Every source that meets `where`, an SQL condition that may be NULL, in the order of loading. */
struct cursor *cursor_open(struct workspace *workspace, const struct dataset *sample,
                           const char *where, struct error *error);

/* The same for a user's condition, which may also use parallax_fraction: the parallax's error over
 * the parallax, after these corrections. */
struct cursor *cursor_open_selection(struct workspace *workspace, const struct dataset *sample,
                                     const char *where, unsigned corrections, struct error *error);

/* The sources of that name, in any case. */
struct cursor *cursor_open_named(struct workspace *workspace, const struct dataset *sample,
                                 const char *name, struct error *error);

/* The sources that were stored after the one at that place. */
struct cursor *cursor_open_after(struct workspace *workspace, const struct dataset *sample,
                                 int64_t place, struct error *error);

/* For cursor_seek(). */
struct cursor *cursor_open_by_id(struct workspace *workspace, const struct dataset *sample,
                                 struct error *error);

/* `row->place` counts rows from 1. Its name lasts until the next call. */
enum read_status cursor_next(struct cursor *cursor, struct source_row *row, struct error *error);

/* READ_END where the sample lacks that id. */
enum read_status cursor_seek(struct cursor *cursor, int64_t id, struct source_row *row,
                             struct error *error);

/* Accepts NULL. */
void cursor_close(struct cursor *cursor);

/* Appends to `out`, a line each, at most `most` ids and names that begin with `prefix`. */
bool sample_suggest_ids(struct workspace *workspace, const struct dataset *sample,
                        const char *prefix, int most, struct text *out, struct error *error);
