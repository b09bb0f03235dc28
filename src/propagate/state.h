/* The function F that the methods propagate errors through, and its derivatives. Outputs are in
 * the star's triad, in pc and km/s. Inputs are in the units of their errors. */
#pragma once

#include "propagate/moments.h"

/* F at the star's own values. */
void state_nominal(const struct star *star, double state[OUTPUT_COUNT]);

/* F by the textbook formula, sines and all, at the star's values plus `offset`. */
void state_at(const struct star *star, const double offset[INPUT_COUNT],
              double state[OUTPUT_COUNT]);

/* ∂F_k/∂b_i */
void state_jacobian(const struct star *star, double jacobian[OUTPUT_COUNT][INPUT_COUNT]);

/* ∂²F_k/∂b_i∂b_j */
void state_hessians(const struct star *star,
                    double hessian[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT]);
