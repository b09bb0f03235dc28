/* A sample's stars along two axes: a few with their errors, or many at their nominal values. */
#pragma once

#include "study/figures/density.h"
#include "study/figures/ellipse.h"

enum { SCATTER_ELLIPSES_MOST = 300 };

/* Start from {0}, and set the first two members. */
struct scatter {
    /* Two; or u_lsr, v_lsr and w_lsr for a Toomre diagram, which shows V against √(U² + W²). */
    struct axis_list axes;
    double max_fraction; /* see star_is_within_cut() */

    size_t count, capacity;
    struct placed_star {
        int64_t id;
        double at[2]; /* its mean if it has an ellipse, and otherwise its nominal values */
    } * stars;
    bool has_errors;
    /* If so, one for each star. It is NaN for a star that has no mean and error. */
    struct ellipse ellipses[SCATTER_ELLIPSES_MOST];
    size_t ellipse_count; /* of those that are not */
    struct density density;
};

/* Means and errors are those of `auto`; in a Toomre diagram, of 10⁴ draws. Stars that lack an axis
 * are left out, with a note. Fails if none remains. Free the scatter even after a failure. */
bool scatter_place(struct study *study, struct scatter *scatter, struct error *error);

void scatter_free(struct scatter *scatter);
