/* The error budget: where each output's linear variance, Σ_ij J_i C_ij J_j, comes from. */
#pragma once

#include "propagate/moments.h"

/* The inputs' own terms (i = j) come first, then all the others together. */
enum { BUDGET_CORRELATIONS = INPUT_COUNT, BUDGET_PARTS };

struct budget {
    double jacobian[OUTPUT_COUNT][INPUT_COUNT];  /* in the frame */
    double variance[OUTPUT_COUNT][BUDGET_PARTS]; /* that of the correlations may be negative */
    double total[OUTPUT_COUNT];
};

void budget_make(const struct star *star, const struct frame *frame, struct budget *budget);

/* An output's shares add up to 1. NaN for an output without any error. */
static inline double budget_share(const struct budget *budget, enum output output, int part)
{
    return budget->total[output] > 0 ? budget->variance[output][part] / budget->total[output] : NAN;
}

/* The second derivatives of one output, in the frame. */
void hessian_in_frame(const struct star *star, const struct frame *frame, enum output output,
                      double hessian[INPUT_COUNT][INPUT_COUNT]);
