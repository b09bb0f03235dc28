/* One method's result for one star, and a run's quantities for it. */
#pragma once

#include "estimate/result.h"
#include "store/run.h"

/* The moments serve the paper's quantities, and the estimate a run that has axes. */
struct answer {
    const struct moments *moments;
    const struct estimate *estimate;
};

unsigned answer_flags(const struct run *run, struct answer answer);

/* Whether it has all that the star's measurements allow. */
bool answer_is_complete(const struct run *run, const struct star *star, struct answer answer);

/* Each fills of[quantity] for the run's kept quantities. `frame` is that of the moments. The second
 * gives the typical deviations that a Monte Carlo reference's own noise causes. */
void answer_deviations(const struct run *run, const struct frame *frame, struct answer reference,
                       struct answer result, double *of);
void answer_noise(const struct run *run, const struct frame *frame, struct answer reference,
                  double *of);
