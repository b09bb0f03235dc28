#include "estimate/cartesian.h"

/* The axis as a vector on the state in the star's triad. r is the outward component. */
static void weights_of(const struct axis *axis, const struct star *star,
                       const struct recipe *recipe, double weight[STATE_COUNT])
{
    for (int i = 0; i < STATE_COUNT; i++)
        weight[i] = axis->column == OUTPUT_R && i == OUTPUT_Z;
    if (axis->column < STATE_COUNT)
        rotate(&star->triad, recipe->bases[axis->family->basis].rotation.row[axis->column % 3],
               weight + (axis->column - axis->column % 3));
}

static double covariance_across_frames(const struct moments *local, const struct star *star,
                                       const struct recipe *recipe, const struct axis *first,
                                       const struct axis *second)
{
    double a[STATE_COUNT], b[STATE_COUNT], sum = 0;
    weights_of(first, star, recipe, a);
    weights_of(second, star, recipe, b);
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; a[i] != 0 && j < STATE_COUNT; j++)
            sum += a[i] * local->covariance[i][j] * b[j];
    return sum;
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
