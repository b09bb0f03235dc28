/* Reads the further columns that `load --keep` stored with a sample. */
#pragma once

#include "base/cell.h"
#include "store/dataset.h"

struct kept_columns;

struct kept_columns *kept_columns_open(struct workspace *workspace, const struct dataset *sample,
                                       struct error *error);

size_t kept_columns_count(const struct kept_columns *kept);

const char *kept_columns_name(const struct kept_columns *kept, size_t column);

/* Goes to the row that a cursor reported at `place`. */
bool kept_columns_seek(struct kept_columns *kept, int64_t place, struct error *error);

/* Its text lasts until the next seek. */
struct cell kept_columns_cell(const struct kept_columns *kept, size_t column);

/* Accepts NULL. */
void kept_columns_close(struct kept_columns *kept);
