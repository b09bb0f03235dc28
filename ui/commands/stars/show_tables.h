/* The tables that `show` gives people, each with its heading. */
#pragma once

#include "study/draws.h"
#include "study/star/inspection.h"
#include "study/star/subject.h"

/* The inputs, before and after correction, and the star's photometry. */
void display_catalogue(const struct subject *subject, struct text *out);

/* Each method's r and vt, and the paper's four deviations, measured from the Sun. */
void display_deviations(const struct inspection *inspection, struct text *out);

/* Each method's result on each judged axis, and its deviations. */
void display_judged_axes(const struct inspection *inspection, struct text *out);

/* The reference's, of the Cartesian state. */
void display_correlations(const struct inspection *inspection, struct text *out);

/* Quantiles of the draws on each axis, and their skewness and kurtosis if `has_moments`. */
bool display_shapes(const struct draws *draws, const struct axis_list *axes, bool has_moments,
                    struct text *out, struct error *error);
