/* One star's results as rows, for `propagate` and `show`. */
#pragma once

#include "propagate/method.h"
#include "ui/output/grid.h"

/* source_id, method, frame, the means, errors and correlations, r, vt, and flags. */
void moments_columns(struct grid *data);

void moments_row(struct grid *data, int64_t id, struct method method, enum frame_kind frame,
                 const struct moments *moments);

/* For people: each method's means, and under them its errors, for outputs `first` to `last`.
 * Outputs that no method has are left out. */
void moments_display(const struct method_list *methods, const struct moments *moments,
                     enum output first, enum output last, struct text *out);
