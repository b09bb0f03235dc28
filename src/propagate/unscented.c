/* The unscented transform (Julier & Uhlmann 1997). */
#include "propagate/analytic.h"
#include "propagate/state.h"
#include "propagate/sums.h"

void unscented_propagate(const struct star *star, struct moments *moments)
{
    if (sqrt(UNSCENTED_SPREAD) * star_fraction(star) >= 1) {
        *moments = moments_none(FLAG_OUT_OF_RANGE);
        return;
    }

    /* The central point has no offset, so only its weight counts. */
    struct sums sums = {.weight = 1 - INPUT_COUNT / UNSCENTED_SPREAD};
    double centre[OUTPUT_COUNT];
    state_at(star, (double[INPUT_COUNT]){0}, centre);
    for (int point = 0; point < 2 * INPUT_COUNT; point++) {
        double step = point % 2 ? sqrt(UNSCENTED_SPREAD) : -sqrt(UNSCENTED_SPREAD);
        double input[INPUT_COUNT], offset[OUTPUT_COUNT];
        for (int i = 0; i < INPUT_COUNT; i++)
            input[i] = step * star->error[i] * star->factor[i][point / 2];
        state_offset(star, centre, input, offset);
        sums_add_offset(&sums, offset, 1 / (2 * UNSCENTED_SPREAD));
    }
    sums_to_moments(&sums, star, moments);
}
