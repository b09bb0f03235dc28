#include "propagate/sums.h"

#include "propagate/state.h"

void sums_add_offset(struct sums *sums, const double offset[OUTPUT_COUNT], double weight)
{
    sums->weight += weight;
    for (int i = 0; i < OUTPUT_COUNT; i++)
        sums->first[i] += weight * offset[i];
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j <= i; j++)
            sums->products[i][j] += weight * offset[i] * offset[j];
    sums->r_squares += weight * offset[OUTPUT_R] * offset[OUTPUT_R];
    sums->vt_squares += weight * offset[OUTPUT_VT] * offset[OUTPUT_VT];
    if (offset[OUTPUT_R] > sums->farthest_pc)
        sums->farthest_pc = offset[OUTPUT_R];
}

void sums_merge(struct sums *sums, const struct sums *more)
{
    sums->weight += more->weight;
    for (int i = 0; i < OUTPUT_COUNT; i++)
        sums->first[i] += more->first[i];
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j <= i; j++)
            sums->products[i][j] += more->products[i][j];
    sums->r_squares += more->r_squares;
    sums->vt_squares += more->vt_squares;
    sums->farthest_pc = fmax(sums->farthest_pc, more->farthest_pc);
    sums->redrawn += more->redrawn;
}

void sums_to_moments(const struct sums *sums, const struct star *star, struct moments *moments)
{
    double shift[OUTPUT_COUNT], share = 1 / sums->weight;
    state_nominal(star, moments->mean);
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        shift[i] = sums->first[i] * share;
        moments->mean[i] += shift[i];
    }
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j <= i; j++)
            moments->covariance[i][j] = moments->covariance[j][i] =
                sums->products[i][j] * share - shift[i] * shift[j];
    moments->r_variance = sums->r_squares * share - shift[OUTPUT_R] * shift[OUTPUT_R];
    moments->vt_variance = sums->vt_squares * share - shift[OUTPUT_VT] * shift[OUTPUT_VT];
    moments->flags = 0;
}
