#include "propagate/moments.h"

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
    return variance < 0 ? 0 : variance; /* rounding can leave a true zero just below it */
}

double moments_error(const struct moments *moments, enum output output)
{
    return sqrt(moments_variance(moments, output));
}

double moments_correlation(const struct moments *moments, int first, int second)
{
    double errors = sqrt(moments_variance(moments, first) * moments_variance(moments, second));
    double correlation = errors == 0 ? 0 : moments->covariance[first][second] / errors;
    return correlation > 1 ? 1 : correlation < -1 ? -1 : correlation;
}

void covariance_transform(const double *matrix, const double *covariance,
                          double out[STATE_COUNT][STATE_COUNT])
{
    enum { N = STATE_COUNT };
    double product[N][N] = {0};
    for (int i = 0; i < N; i++)
        for (int k = 0; k < N; k++)
            for (int j = 0; j < N; j++)
                product[i][j] += matrix[i * N + k] * covariance[k * N + j];
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < N; k++)
                sum += product[i][k] * matrix[j * N + k];
            out[i][j] = out[j][i] = sum;
        }
    }
}

/* R C Rᵀ, a block of three by three at a time. */
static void covariance_rotate(const struct rotation *rotation, const struct moments *local,
                              struct moments *turned)
{
    double half[STATE_COUNT][STATE_COUNT], column[STATE_COUNT];
    for (int i = 0; i < STATE_COUNT; i++)
        state_rotate(rotation, local->covariance[i], half[i]);
    for (int j = 0; j < STATE_COUNT; j++) {
        for (int i = 0; i < STATE_COUNT; i++)
            column[i] = half[i][j];
        state_rotate(rotation, column, turned->covariance[j]);
        for (int i = 0; i < j; i++)
            turned->covariance[j][i] = turned->covariance[i][j];
    }
}

struct moments moments_in_frame(const struct moments *local, const struct star *star,
                                const struct frame *frame)
{
    struct moments turned = *local;
    struct rotation rotation = frame_from_triad(frame, star);
    state_rotate(&rotation, local->mean, turned.mean);
    for (int i = 0; i < STATE_COUNT; i++)
        turned.mean[i] += frame->origin[i];
    covariance_rotate(&rotation, local, &turned);

    turned.flags |= star->flags;
    if (!star_has_velocity(star))
        for (int i = OUTPUT_VX; i <= OUTPUT_VZ; i++)
            empty_component(&turned, i);
    if (star->flags & FLAG_NO_PROPER_MOTION)
        turned.mean[OUTPUT_VT] = turned.vt_variance = NAN;
    return turned;
}
