/* One star by several methods, one of which is the reference. */
#pragma once

#include "propagate/deviation.h"
#include "study/study.h"

struct inspection {
    /* Fill these in. The reference is added to the methods if they lack it. */
    const struct star *star;
    struct method_list methods;
    struct axis_list judged; /* empty for the paper's measures of the Cartesian state */

    size_t reference; /* its place among the methods */
    struct frame frame;
    struct axis_list axes; /* of the estimates: those of enum output, then the other judged ones */
    size_t places[AXES_MOST];                /* of each judged axis among `axes` */
    struct estimate estimates[METHODS_MOST]; /* one per method */
};

bool inspection_run(struct study *study, struct method reference, struct inspection *inspection,
                    struct error *error);

/* A method's deviations from the reference, relative to the frame's origin as in csv, or to the Sun
 * as in a verdict. */
struct deviations inspection_deviations(const struct inspection *inspection, size_t method,
                                        bool from_sun);

/* d_A and dsigma_A for an axis, by its place among the judged ones. */
struct accuracy inspection_accuracy(const struct inspection *inspection, size_t method,
                                    size_t judged);
