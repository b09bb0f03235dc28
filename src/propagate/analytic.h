/* The methods that draw no samples. Each gives moments in the star's triad. */
#pragma once

#include "propagate/moments.h"

/* F(b) and J C Jᵀ. */
void linear_propagate(const struct star *star, struct moments *moments);

/* Adds ½ tr(H_k C) to each mean, and ½ tr(H_k C H_l C) to each covariance. */
void second_order_propagate(const struct star *star, struct moments *moments);

/* n + κ. At 3, the points along each axis match a Gaussian's fourth moment. */
#define UNSCENTED_SPREAD 3.0

/* 13 sigma points. No result once a point's parallax is not positive. */
void unscented_propagate(const struct star *star, struct moments *moments);

/* Every Taylor order in the parallax, summed; no result above CLOSED_FRACTION_LIMIT. Under a
 * prior, the posterior's moments at any parallax. */
void closed_form_propagate(const struct star *star, struct moments *moments);

#define CLOSED_FRACTION_LIMIT 0.25

/* The moments of 1/u for a Gaussian u of mean 1 and width f, in forms that do not cancel. */
struct inverse_moments {
    double shift;  /* ⟨1/u⟩ = 1 + shift */
    double square; /* ⟨1/u²⟩ */
    double spread; /* the variance of 1/u, over f² */
};

struct inverse_moments inverse_moments_at(double fraction);
