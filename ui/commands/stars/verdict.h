/* Which methods are good enough for one star, in plain words. */
#pragma once

#include "propagate/deviation.h"
#include "propagate/method.h"

struct findings {
    const struct star *star;
    struct method_list methods;
    size_t reference; /* its place among them */
    struct moments moments[METHODS_MOST];
    struct deviations deviations[METHODS_MOST];
};

/* Appends the warnings, then the verdict. */
void verdict_display(const struct findings *findings, struct text *out);
