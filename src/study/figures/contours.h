/* Contours that enclose given shares of a cloud of points. */
#pragma once

#include "base/error.h"

#include <math.h>
#include <stddef.h>

enum { CONTOUR_LEVELS = 4 };

/* Level i is at (i + 1)/2 sigma. */
static inline double contour_sigma(int level)
{
    return (level + 1) / 2.0;
}

/* What a contour at that many sigma encloses of a two-dimensional Gaussian. */
static inline double contour_share(int level)
{
    return 1 - exp(-contour_sigma(level) * contour_sigma(level) / 2);
}

/* A level's segments, in no order, form closed curves. Start from {0}. */
struct contours {
    size_t count, capacity;
    struct segment {
        int level;
        double x[2], y[2];
    } * segments;
};

/* Points on a line give contours collapsed onto it; points that coincide give none. */
bool contours_trace(const double *x, const double *y, size_t count, struct contours *contours,
                    struct error *error);

void contours_free(struct contours *contours);
