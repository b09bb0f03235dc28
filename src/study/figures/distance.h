/* The curves that lead from a parallax and a prior to a distance. */
#pragma once

#include "astro/star.h"
#include "estimate/result.h"

enum { DISTANCE_POINTS = 400 };

enum distance_curve {
    CURVE_PRIOR,      /* a density per pc */
    CURVE_LIKELIHOOD, /* of the measured parallax, per mas */
    CURVE_POSTERIOR,  /* per pc */
    CURVE_INVERSE,    /* of 1/ϖ for the parallax's Gaussian, per pc; the rest of it is negative */
    CURVE_COUNT,
};

struct distance_curves {
    double distance_pc[DISTANCE_POINTS];
    bool is_log; /* they are evenly spaced in their logarithm */
    double of[CURVE_COUNT][DISTANCE_POINTS];
    double quantile_pc[QUANTILE_COUNT]; /* of the posterior */
    double negative_share;              /* of the parallax's Gaussian */
};

/* The star must have been prepared under a prior. Fails if its parallax is so precise that it was
 * given none. */
bool distance_curves_make(const struct star *star, struct distance_curves *curves,
                          struct error *error);
