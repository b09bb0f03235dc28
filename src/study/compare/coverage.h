/* Each method against the truth. A star's corrected values are taken as true, and it is measured
 * again many times with its own covariance. Each method then estimates the axes from each trial. */
#pragma once

#include "axes/axes.h"
#include "store/run.h"
#include "study/study.h"

/* How often a Gaussian's truth lies within one and two errors. */
#define GAUSSIAN_WITHIN_1 0.6826894921370859
#define GAUSSIAN_WITHIN_2 0.9544997361036416

/* One method and one axis, over the trials of a bin. The doubles are NaN where `count` is 0. */
struct coverage_cell {
    int64_t count;      /* trials that the method answered; the doubles are over these */
    int64_t unanswered; /* the other trials, such as those with a negative parallax */
    /* (estimate − truth)/truth for a positive axis, else estimate − truth in the axis's unit. */
    double mean_offset, median_offset;
    double within_1, within_2; /* shares of trials with the truth within one and two errors */
};

struct coverage_bin {
    int64_t available, used; /* stars, binned by their true parallax fraction */
    double median_fraction;  /* of those used; NaN if there are none */
    struct coverage_cell cell[METHODS_MOST][AXES_MOST];
};

/* Start from {0}, and fill in the first five members. */
struct coverage {
    struct method_list methods;
    struct axis_list axes;
    struct bins bins;
    int64_t per_bin; /* or PER_BIN_ALL */
    int64_t trials;  /* per star */

    struct coverage_bin *bin;      /* one for each of `bins` */
    struct census census;          /* of the selection; its corrections count the stars used */
    int64_t outside, not_positive; /* stars in no bin, as in struct pick */
};

/* Every method is run for every trial, so the defaults are modest: methods up to mc3, and 100
 * trials per star, or 10 where orbits are integrated. */
enum { COVERAGE_DEFAULT_DRAWS_MOST = 1000 };
int64_t coverage_default_trials(const struct axis_list *axes);

/* Nothing is cached. Free it with coverage_free(), even after a failure. */
bool coverage_measure(struct study *study, struct coverage *coverage, struct error *error);

void coverage_free(struct coverage *coverage);
