/* A Gaussian along two axes. */
#pragma once

#include "estimate/result.h"

/* NaN wherever the estimate lacks a value. */
struct ellipse {
    double centre[2], sigma[2], correlation;
};

static inline struct ellipse ellipse_of(const struct estimate *estimate, size_t across, size_t up)
{
    return (struct ellipse){{estimate->mean[across], estimate->mean[up]},
                            {estimate_sigma(estimate, across), estimate_sigma(estimate, up)},
                            estimate_correlation(estimate, across, up)};
}

/* The point at `angle` (radians) on its contour at that many sigma. */
static inline void ellipse_point(const struct ellipse *ellipse, double sigmas, double angle,
                                 double point[2])
{
    point[0] = ellipse->centre[0] + sigmas * ellipse->sigma[0] * cos(angle);
    point[1] =
        ellipse->centre[1] + sigmas * ellipse->sigma[1] * cos(angle - acos(ellipse->correlation));
}
