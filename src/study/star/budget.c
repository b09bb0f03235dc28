#include "study/star/budget.h"

#include "estimate/mapper.h"
#include "propagate/derivatives.h"
#include "propagate/state.h"

#include <float.h>

enum { N = INPUT_COUNT };

/* One output in the frame, from all of them in the triad, which lie `stride` apart. */
static double in_frame(const struct rotation *rotation, enum output output, const double *local,
                       size_t stride)
{
    if (output >= OUTPUT_R)
        return local[output * stride];
    const double *vector = local + (output - output % 3) * stride;
    return dot3(rotation->row[output % 3],
                (double[3]){vector[0], vector[stride], vector[2 * stride]});
}

static void find_exactly(const struct star *star, const struct recipe *recipe,
                         struct slopes *slopes)
{
    double first[OUTPUT_COUNT][N], second[OUTPUT_COUNT][N][N];
    state_jacobian(star, first);
    state_hessians(star, second);
    for (size_t k = 0; k < recipe->axes.count; k++) {
        const struct axis *axis = recipe->axes.items[k];
        if (!axis_is_cartesian(axis))
            continue;
        struct rotation rotation = frame_from_triad(&recipe->bases[axis->family->basis], star);
        for (int i = 0; i < N; i++) {
            slopes[k].jacobian[i] = in_frame(&rotation, axis->column, (double *)first + i, N);
            for (int j = 0; j < N; j++)
                slopes[k].hessian[i][j] =
                    in_frame(&rotation, axis->column, (double *)second + i * N + j, (size_t)N * N);
        }
    }
}

/* A hundredth of an error, as the methods take. A position's error is too small to show curvature
 * above rounding, and any error may be 0, so each step also has a least size. */
static void choose_steps(const struct star *star, double step[N])
{
    const double least_angle_mas = 1e4, least_speed_kms = 1e-3;
    double parallax = star->value[INPUT_PARALLAX];
    double least_motion = least_speed_kms * parallax / AU_PER_YEAR_KMS;
    const double least[N] = {least_angle_mas, least_angle_mas, 1e-4 * parallax,
                             least_motion,    least_motion,    least_speed_kms};
    for (int i = 0; i < N; i++)
        step[i] = fmax(least[i], star->error[i] / 100);
    step[INPUT_PARALLAX] = fmin(step[INPUT_PARALLAX], 1e-3 * parallax);
}

/* For each pair j ≤ i, the four points ±step_i ±step_j. Where j = i, these are two steps up, the
 * star itself twice, and two steps down. */
static void lay_points(const struct star *star, const double step[N], struct state_block *points)
{
    double centre[OUTPUT_COUNT], offset[OUTPUT_COUNT];
    state_at(star, (double[N]){0}, centre);
    points->count = 0;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++) {
            for (int corner = 0; corner < 4; corner++) {
                double input[N] = {0};
                input[i] += corner & 2 ? -step[i] : step[i];
                input[j] += corner & 1 ? -step[j] : step[j];
                state_offset(star, centre, input, offset);
                state_block_add(points, offset);
            }
        }
    }
}

/* So that a derivative that is 0 is not shown as a tiny number. */
static double above_rounding(double difference, double value)
{
    return fabs(difference) <= 32 * DBL_EPSILON * fabs(value) ? 0 : difference;
}

static void find_by_differences(const struct star *star, const struct recipe *recipe,
                                struct slopes *slopes)
{
    double step[N], values[AXES_MOST][BLOCK_STATES];
    struct state_block points;
    struct mapper mapper;
    choose_steps(star, step);
    lay_points(star, step, &points);
    mapper_start(&mapper, star, recipe, true);
    (void)mapper_apply(&mapper, &points, values);
    for (size_t k = 0; k < recipe->axes.count; k++) {
        const double *at = values[k];
        for (int i = 0; i < N; i++) {
            for (int j = 0; j <= i; j++, at += 4) {
                double bend = above_rounding((at[0] - at[1]) - (at[2] - at[3]), at[0]);
                slopes[k].hessian[i][j] = slopes[k].hessian[j][i] = bend / (4 * step[i] * step[j]);
                if (i == j)
                    slopes[k].jacobian[i] = above_rounding(at[0] - at[3], at[0]) / (4 * step[i]);
            }
        }
    }
}

void slopes_find(const struct star *star, const struct recipe *recipe, struct slopes *slopes)
{
    if (axis_list_needs(&recipe->axes).mapped)
        find_by_differences(star, recipe, slopes);
    find_exactly(star, recipe, slopes);
}

void budget_make(const struct star *star, const struct recipe *recipe, struct budget *budget)
{
    *budget = (struct budget){0};
    if (!star_can_be_expanded(star))
        return;
    struct slopes slopes[AXES_MOST] = {0};
    double covariance[N][N];
    slopes_find(star, recipe, slopes);
    star_covariance(star, covariance);
    for (size_t k = 0; k < recipe->axes.count; k++) {
        const double *slope = slopes[k].jacobian;
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                double term = slope[i] * covariance[i][j] * slope[j];
                budget->variance[k][i == j ? i : BUDGET_CORRELATIONS] += term;
                budget->total[k] += term;
            }
        }
    }
}
