/* The unscented transform (Julier & Uhlmann 1997). */
#include "propagate/analytic.h"
#include "propagate/state.h"
#include "propagate/sums.h"

/* n + κ. At 3, the points along each axis match a Gaussian's fourth moment. */
#define SPREAD 3.0

void unscented_propagate(const struct star *star, struct moments *moments)
{
    if (sqrt(SPREAD) * star_fraction(star) >= 1) {
        *moments = moments_none(FLAG_OUT_OF_RANGE);
        return;
    }

    /* The central point has no offset, so only its weight counts. */
    struct sums sums = {.weight = 1 - INPUT_COUNT / SPREAD};
    double centre[OUTPUT_COUNT];
    state_at(star, (double[INPUT_COUNT]){0}, centre);
    for (int point = 0; point < 2 * INPUT_COUNT; point++) {
        double step = point % 2 ? sqrt(SPREAD) : -sqrt(SPREAD);
        double input[INPUT_COUNT], offset[OUTPUT_COUNT];
        for (int i = 0; i < INPUT_COUNT; i++)
            input[i] = step * star->error[i] * star->factor[i][point / 2];
        state_at(star, input, offset);
        for (int k = 0; k < OUTPUT_COUNT; k++)
            offset[k] -= centre[k];
        sums_add_offset(&sums, offset, 1 / (2 * SPREAD));
    }
    sums_to_moments(&sums, star, moments);
}
