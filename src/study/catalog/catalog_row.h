/* One row of the paper's Table 1. */
#pragma once

#include "study/catalog/cut.h"
#include "study/study.h"
#include "table/write/table_writer.h"

enum { CATALOG_MOST_COLUMNS = 1 + 58 + 1 + 2 * STATE_COUNT + PAIR_COUNT };

struct catalog_recipe {
    struct method mean, covariance;
    struct catalog_cut cut;
    bool galactocentric; /* adds that frame's columns at the end */
    /* For the header: the Sun as it was typed, and the sample, if it is not made from files. */
    const char *sun_text, *input_text;
};

/* Without a prior, the paper's: second-order means and MC4 covariances, for parallax fractions
 * below 0.2. Under a prior, which may be NULL: `closed` for both, and no cut on the fraction. */
struct catalog_recipe catalog_default_recipe(const struct prior *prior);

/* Refuses a method that would ignore the prior. */
bool catalog_recipe_check(const struct catalog_recipe *recipe, const struct prior *prior,
                          struct error *error);

/* The columns, and what fills them. It points into itself, so must not move. */
struct catalog_layout {
    const struct study *study;
    struct catalog_recipe recipe;
    struct recipe of_means, of_errors;
    struct frame frames[FRAME_COUNT];
    size_t count, flags_column;
    struct column_spec columns[CATALOG_MOST_COLUMNS];
    struct catalog_column {
        enum frame_kind frame;
        int number; /* among the frame's means, errors and correlations */
        char name[24], description[80], ucd[72];
    } contents[CATALOG_MOST_COLUMNS];
};

/* `study` must outlive the layout. */
void catalog_layout_make(const struct study *study, const struct catalog_recipe *recipe,
                         struct catalog_layout *layout);

/* One of its cells points to its text, so it must not move. */
struct catalog_row {
    struct cell cells[CATALOG_MOST_COLUMNS];
    unsigned flags;
    struct flags_text flags_text;
};

/* Fails only if it is cancelled or out of memory. */
bool catalog_row_make(const struct catalog_layout *layout, const struct star *star,
                      const struct progress *progress, struct catalog_row *row,
                      struct error *error);
