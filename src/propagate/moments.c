#include "propagate/moments.h"

#include "base/unrolled.h"

const char *const output_names[OUTPUT_COUNT + 1] = {"x",  "y", "z",  "vx", "vy",
                                                    "vz", "r", "vt", NULL};
const char *const output_units[OUTPUT_COUNT] = {"pc",   "pc",   "pc", "km/s",
                                                "km/s", "km/s", "pc", "km/s"};

const struct output_pair output_pairs[PAIR_COUNT] = {
    {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {1, 2}, {1, 3}, {1, 4},
    {1, 5}, {2, 3}, {2, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5},
};

static void empty_component(struct moments *moments, int component)
{
    moments->mean[component] = NAN;
    for (int i = 0; i < STATE_COUNT; i++)
        moments->covariance[component][i] = moments->covariance[i][component] = NAN;
}

struct moments moments_none(unsigned flags)
{
    struct moments none = {.r_variance = NAN, .vt_variance = NAN, .flags = flags};
    none.mean[OUTPUT_R] = none.mean[OUTPUT_VT] = NAN;
    for (int i = 0; i < STATE_COUNT; i++)
        empty_component(&none, i);
    return none;
}

double moments_variance(const struct moments *moments, enum output output)
{
    double variance = output == OUTPUT_R    ? moments->r_variance
                      : output == OUTPUT_VT ? moments->vt_variance
                                            : moments->covariance[output][output];
    return variance <= 0 ? 0 : variance; /* rounding can leave a true zero just below it */
}

double moments_error(const struct moments *moments, enum output output)
{
    return sqrt(moments_variance(moments, output));
}

double moments_correlation(const struct moments *moments, int first, int second)
{
    return correlation_of(moments->covariance[first][second],
                          moments_variance(moments, first) * moments_variance(moments, second));
}

void moments_correlations(const struct moments *moments, double correlations[PAIR_COUNT])
{
    double covariances[PAIR_COUNT], variances[PAIR_COUNT];
    UNROLLED
    for (int i = 0; i < PAIR_COUNT; i++) {
        int first = output_pairs[i].first, second = output_pairs[i].second;
        covariances[i] = moments->covariance[first][second];
        variances[i] = moments_variance(moments, first) * moments_variance(moments, second);
    }
    for (int i = 0; i < PAIR_COUNT; i++)
        correlations[i] = correlation_of(covariances[i], variances[i]);
}

/* R C Rᵀ, where R turns the position and the velocity alike. */
INLINE void covariance_rotate(const struct rotation *rotation, const struct moments *local,
                              struct moments *turned)
{
    UNROLLED
    for (int i = 0; i < STATE_COUNT; i++) {
        const double *weight = rotation->row[i % 3],
                     (*rows)[STATE_COUNT] = local->covariance + (i - i % 3);
        double half[STATE_COUNT];
        UNROLLED
        for (int j = 0; j < STATE_COUNT; j++)
            half[j] = weight[0] * rows[0][j] + weight[1] * rows[1][j] + weight[2] * rows[2][j];
        UNROLLED
        for (int j = 0; j <= i; j++)
            turned->covariance[i][j] = turned->covariance[j][i] =
                dot3(rotation->row[j % 3], half + (j - j % 3));
    }
}

void moments_change_triad(struct moments *moments, const struct star *from, const struct star *to)
{
    struct moments before = *moments;
    struct rotation rotation = rotation_between(&to->triad, &from->triad);
    state_rotate(&rotation, before.mean, moments->mean);
    covariance_rotate(&rotation, &before, moments);
}

struct moments moments_in_frame(const struct moments *local, const struct star *star,
                                const struct frame *frame)
{
    struct moments turned;
    turned.mean[OUTPUT_R] = local->mean[OUTPUT_R];
    turned.mean[OUTPUT_VT] = local->mean[OUTPUT_VT];
    turned.r_variance = local->r_variance;
    turned.vt_variance = local->vt_variance;
    struct rotation rotation = frame_from_triad(frame, star);
    state_rotate(&rotation, local->mean, turned.mean);
    for (int i = 0; i < STATE_COUNT; i++)
        turned.mean[i] += frame->origin[i];
    covariance_rotate(&rotation, local, &turned);

    turned.flags = result_flags(star, local->flags);
    if (!star_has_velocity(star))
        for (int i = OUTPUT_VX; i <= OUTPUT_VZ; i++)
            empty_component(&turned, i);
    if (star->flags & FLAG_NO_PROPER_MOTION)
        turned.mean[OUTPUT_VT] = turned.vt_variance = NAN;
    return turned;
}
