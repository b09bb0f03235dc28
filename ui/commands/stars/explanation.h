/* The steps of `explain`. They only set out numbers that the methods' own functions give. */
#pragma once

#include "estimate/result.h"
#include "study/star/budget.h"

enum { STEP_LINEAR, STEP_SECOND, STEP_CLOSED, STEP_SAMPLED, STEP_COUNT };

struct explanation {
    const struct star *star;
    const char *prior;           /* its name */
    const struct recipe *recipe; /* any of the methods' */
    const struct axis *axis;     /* the one that is followed */
    size_t place;                /* its place among the recipe's axes */
    struct method_list methods;  /* in the order of the STEP_ names */
    struct estimate estimates[STEP_COUNT];
    /* Where the analytic methods take vt from draws: that mean and error. Otherwise NaN. */
    double sampled_vt, sampled_vt_sigma;
    struct slopes slopes; /* of the axis */
    struct budget budget;
};

void explanation_display(const struct explanation *explanation, struct text *out);
