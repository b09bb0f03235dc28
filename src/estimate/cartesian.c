#include "estimate/cartesian.h"

#include <string.h>

/* A component of the state in some frame, as weights on the position or the velocity in the star's
 * triad. Returns where that vector starts in the state. */
static int weights_of(const struct axis *axis, const struct star *star, const struct recipe *recipe,
                      double weight[3])
{
    rotate(&star->triad, recipe->bases[axis->family->basis].rotation.row[axis->column % 3], weight);
    return axis->column - axis->column % 3;
}

/* The axis's covariance with each component of the state in the star's triad. */
static void covariances_of(const struct axis *axis, const struct moments *local,
                           const struct star *star, const struct recipe *recipe,
                           double covariances[STATE_COUNT])
{
    if (axis->column == OUTPUT_R) {
        memcpy(covariances, local->covariance[OUTPUT_Z], sizeof(double[STATE_COUNT]));
        return;
    }
    double weight[3];
    const double(*rows)[STATE_COUNT] = local->covariance + weights_of(axis, star, recipe, weight);
    for (int j = 0; j < STATE_COUNT; j++)
        covariances[j] = weight[0] * rows[0][j] + weight[1] * rows[1][j] + weight[2] * rows[2][j];
}

static double covariance_across_frames(const struct moments *local, const struct star *star,
                                       const struct recipe *recipe, const struct axis *first,
                                       const struct axis *second)
{
    double covariances[STATE_COUNT], weight[3];
    covariances_of(first, local, star, recipe, covariances);
    if (second->column == OUTPUT_R)
        return covariances[OUTPUT_Z];
    int start = weights_of(second, star, recipe, weight);
    return dot3(weight, covariances + start);
}

void estimate_from_moments(const struct moments *local, const struct star *star,
                           const struct recipe *recipe, struct estimate *estimate)
{
    const struct axis *const *axes = recipe->axes.items;
    struct moments turned[BASIS_COUNT];
    unsigned is_turned = 0;
    estimate_clear(estimate, recipe->axes.count, result_flags(star, local->flags));
    for (size_t i = 0; i < recipe->axes.count; i++) {
        if (!axis_is_cartesian(axes[i]) || !axis_applies(axes[i], star))
            continue;
        enum basis basis = axes[i]->family->basis;
        int column = axes[i]->column;
        const struct moments *own = column < STATE_COUNT ? &turned[basis] : local;
        if (column < STATE_COUNT && !(is_turned & 1U << basis)) {
            turned[basis] = moments_in_frame(local, star, &recipe->bases[basis]);
            is_turned |= 1U << basis;
        }
        double *row = &estimate->covariance[pair_index(i, 0)];
        estimate->mean[i] = own->mean[column];
        row[i] = moments_variance(own, column);
        for (size_t j = 0; j < i && column != OUTPUT_VT; j++) {
            int other = axes[j]->column;
            if (isnan(estimate->mean[j]) || other == OUTPUT_VT)
                continue;
            row[j] =
                axes[j]->family == axes[i]->family && column < STATE_COUNT && other < STATE_COUNT
                    ? own->covariance[column][other]
                    : covariance_across_frames(local, star, recipe, axes[i], axes[j]);
        }
    }
}

struct moments estimate_as_moments(const struct estimate *estimate, size_t outputs)
{
    struct moments moments = moments_none(estimate->flags);
    for (size_t i = 0; i < outputs; i++) {
        moments.mean[i] = estimate->mean[i];
        for (size_t j = 0; j <= i && i < STATE_COUNT; j++)
            moments.covariance[i][j] = moments.covariance[j][i] =
                estimate_covariance(estimate, i, j);
    }
    if (outputs > OUTPUT_R)
        moments.r_variance = estimate_variance(estimate, OUTPUT_R);
    if (outputs > OUTPUT_VT)
        moments.vt_variance = estimate_variance(estimate, OUTPUT_VT);
    return moments;
}
