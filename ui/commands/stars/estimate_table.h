/* Estimates as columns and rows. */
#pragma once

#include "estimate/result.h"
#include "propagate/method.h"
#include "ui/output/grid.h"

/* Adds the axis's own column, with its unit and meaning. */
void axis_column(struct grid *data, const struct axis *axis);

/* Adds a column whose name is composed, as "u" + "_error" or "u" + "_v" + "_corr". */
void composed_column(struct grid *data, const char *format, ...) PRINTF_LIKE(2);

struct axis_heading {
    char text[48];
};

/* "u (km/s)" */
struct axis_heading axis_heading(const struct axis *axis);

/* The columns of `propagate`: source_id, method, frame, the state's means, errors and correlations,
 * r, vt, and flags. */
void state_columns(struct grid *data);

/* The estimate's axes must begin with those of enum output. */
void state_row(struct grid *data, int64_t id, const char *method, enum frame_kind frame,
               const struct estimate *estimate);

/* A method's name as a table's label: with a "*" where it ignores the prior. */
struct method_name method_label(struct method method, const struct estimate *estimate);

/* For people: each method's means, and under them its errors, for the state's axes that have a
 * result. */
void state_display(const struct method_list *methods, const struct estimate *estimates,
                   struct text *out);

/* Appends the meaning of method_label()'s "*", if the flags call for it. */
void explain_label(unsigned flags, struct text *out);
