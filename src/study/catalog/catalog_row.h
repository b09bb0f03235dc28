/* One row of the paper's Table 1. */
#pragma once

#include "estimate/jobs.h"
#include "table/write/table_writer.h"

enum { CATALOG_MOST_COLUMNS = 1 + 58 + 1 + 2 * STATE_COUNT + PAIR_COUNT };

struct catalog_recipe {
    struct method mean, covariance;
    double max_fraction;
    bool drop_duplicated;
    bool galactocentric; /* adds that frame's columns at the end */
    struct sun sun;
};

/* The columns, and what fills them. It points into itself, so must not move. */
struct catalog_layout {
    struct catalog_recipe recipe;
    struct frame frames[FRAME_COUNT];
    size_t count;
    struct column_spec columns[CATALOG_MOST_COLUMNS];
    struct catalog_column {
        enum { HOLDS_ID, HOLDS_MEAN, HOLDS_ERROR, HOLDS_CORRELATION, HOLDS_FLAGS } holds;
        enum frame_kind frame;
        int first, second; /* outputs */
        char name[24], description[80];
    } contents[CATALOG_MOST_COLUMNS];
};

void catalog_layout_make(const struct catalog_recipe *recipe, struct catalog_layout *layout);

/* One of its cells points to its text, so it must not move. */
struct catalog_row {
    struct cell cells[CATALOG_MOST_COLUMNS];
    unsigned flags;
    struct flags_text flags_text;
};

/* Fails only if it is cancelled. */
bool catalog_row_make(const struct catalog_layout *layout, const struct star *star,
                      const struct sampler *sampler, const struct progress *progress,
                      struct catalog_row *row, struct error *error);
