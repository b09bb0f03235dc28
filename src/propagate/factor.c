#include "propagate/factor.h"

#include <string.h>

/* A component of which less than this share of the variance is left follows from the earlier ones.
 */
#define LEAST_PIVOT 1e-14

void covariance_factor(const struct moments *local, const struct star *star,
                       const struct frame *frame, double factor[STATE_COUNT][STATE_COUNT])
{
    /* Cholesky's method, where a singular matrix gets a column of zeros. */
    double rest[STATE_COUNT][STATE_COUNT];
    memcpy(rest, local->covariance, sizeof rest);
    struct rotation rotation = frame_from_triad(frame, star);
    int known = isnan(local->mean[OUTPUT_X]) ? 0
                : star_has_velocity(star)    ? STATE_COUNT
                                             : OUTPUT_VX;
    for (int k = 0; k < STATE_COUNT; k++) {
        double column[STATE_COUNT] = {0}, turned[STATE_COUNT], pivot = rest[k][k];
        for (int i = k; i < known && pivot > LEAST_PIVOT * local->covariance[k][k]; i++)
            column[i] = rest[i][k] / sqrt(pivot);
        for (int i = k; i < known; i++)
            for (int j = k; j <= i; j++)
                rest[i][j] -= column[i] * column[j];
        state_rotate(&rotation, column, turned);
        for (int i = 0; i < STATE_COUNT; i++)
            factor[i][k] = i < known ? turned[i] : NAN;
    }
}
