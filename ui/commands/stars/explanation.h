/* The steps of `explain`. They only set out numbers that the methods' own functions give. */
#pragma once

#include "propagate/method.h"
#include "study/star/budget.h"

enum { STEP_LINEAR, STEP_SECOND, STEP_CLOSED, STEP_SAMPLED };

struct explanation {
    const struct star *star;
    const struct frame *frame;
    enum output axis;
    struct method_list methods; /* in the order of the STEP_ names */
    struct moments moments[METHODS_MOST];
    struct moments mended; /* the linear result as other commands give it */
    struct budget budget;
};

void explanation_display(const struct explanation *explanation, struct text *out);
