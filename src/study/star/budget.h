/* An axis's derivatives, and its error budget: where its linear variance, Σ_ij J_i C_ij J_j, comes
 * from. Both are taken at the measured parallax, which must be positive, and ignore any prior. */
#pragma once

#include "estimate/recipe.h"

/* With respect to the inputs, in the units of their errors. */
struct slopes {
    double jacobian[INPUT_COUNT];
    double hessian[INPUT_COUNT][INPUT_COUNT];
};

/* For each of the recipe's axes. They are exact for a Cartesian axis, and central differences for
 * any other. */
void slopes_find(const struct star *star, const struct recipe *recipe, struct slopes *slopes);

/* The inputs' own terms (i = j) come first, then all the others together. */
enum { BUDGET_CORRELATIONS = INPUT_COUNT, BUDGET_PARTS };

/* Indexed like the recipe's axes. */
struct budget {
    double variance[AXES_MOST][BUDGET_PARTS]; /* that of the correlations may be negative */
    double total[AXES_MOST];
};

void budget_make(const struct star *star, const struct recipe *recipe, struct budget *budget);

/* An axis's shares add up to 1. NaN for an axis without any error. */
static inline double budget_share(const struct budget *budget, size_t axis, int part)
{
    return budget->total[axis] > 0 ? budget->variance[axis][part] / budget->total[axis] : NAN;
}

/* Whether the star has a budget: under a prior its parallax may be zero or negative. */
static inline bool star_can_be_expanded(const struct star *star)
{
    return star->value[INPUT_PARALLAX] >= LEAST_PARALLAX_MAS;
}
