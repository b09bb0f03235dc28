/* How the paper worked: its settings, its catalog's recipe, its cuts and its two example stars. */
#pragma once

#include "study/catalog/catalog_row.h"
#include "study/compare/claims.h"

#define PAPER_CITATION                                                                            \
    "Zhang, Feng, Rui, Xiao & Wang 2025, \"A Cartesian catalog of 30 million Gaia sources based " \
    "on second-order and Monte Carlo error propagation\", Research in Astronomy and "             \
    "Astrophysics 25, 055010 (arXiv:2503.19997)"

/* By the names and values of gaiaprop's settings. A row without a name ends it. */
extern const struct paper_setting {
    const char *name;
    const char *value, *quick_value; /* the second, unless NULL, for a quick check */
    bool essential;                  /* with another value, the claims would not be the paper's */
} paper_settings[];

enum { PAPER_CORNER_COUNT = 2 };

struct paper_survey {
    struct paper_counts counts;
    /* The stars of Fig. 5: the paper's own if the sample has them, else the nearest in parallax
     * fraction. Not found only if the sample has no usable star. */
    struct {
        bool found;
        int64_t id;
    } corners[PAPER_CORNER_COUNT];
};

bool paper_survey(const struct study *study, struct paper_survey *survey, struct error *error);

/* Like the paper's Table 1: catalog rows of a few stars from each bin, each handed to `take`.
 * `row_seconds` receives the CPU time per row, or NaN if there are none. */
bool paper_excerpt(const struct study *study, const struct bins *bins,
                   const struct catalog_layout *layout,
                   void (*take)(void *context, const struct catalog_row *row), void *context,
                   double *row_seconds, struct error *error);

/* Repeats `run` in CLAIM_BINS, as claims_judge() needs. `split` starts from {0}. The two share most
 * of their stars, so most results come from the cache. */
bool paper_compare_split(const struct study *study, const struct run *run, struct run *split,
                         struct error *error);
