/* derive's table for people: values rounded to their errors, laid out to fit the screen, with a
 * letter for each flag. Rows are gathered a page at a time, so that a long table streams. */
#pragma once

#include "base/rounding.h"
#include "estimate/result.h"
#include "study/census.h"

struct derived_page;

/* `axes` must outlive it. NULL if memory ran out. */
struct derived_page *derived_page_new(const struct axis_list *axes, bool correlations);

/* Adds a star's row, and appends the page to `out` once it is full. `name` may be NULL. */
void derived_page_add(struct derived_page *page, int64_t id, const char *name,
                      const struct estimate *estimate, enum defect defect, struct text *out);

/* Appends the last rows, then the meaning of the notation and of the letters. */
void derived_page_finish(struct derived_page *page, struct text *out);

/* Accepts NULL. */
void derived_page_free(struct derived_page *page);

/* One axis as a paper would print it: mean and error, or the quantiles where those mislead. */
struct rounded estimate_rounded(const struct estimate *estimate, size_t axis);
