#include "propagate/mapped.h"

#include "propagate/analytic.h"
#include "propagate/state.h"

enum { N = INPUT_COUNT, CROSS_COUNT = N * (N - 1) / 2 };

/* Point 0 is the star itself. Points 1 + 2d and 2 + 2d lie a step either way along direction d.
 * The first N directions are the factor's columns, and the rest the sums of two. */
struct points {
    double step; /* in errors */
    double value[MAPPED_MOST][BLOCK_STATES];
};

/* `second` is −1 for a single column. */
static void add_direction(const struct star *star, const double centre[OUTPUT_COUNT], int first,
                          int second, double step, struct state_block *block)
{
    for (int sign = 1; sign >= -1; sign -= 2) {
        double input[N], offset[OUTPUT_COUNT];
        for (int i = 0; i < N; i++)
            input[i] = sign * step * star->error[i] *
                       (star->factor[i][first] + (second < 0 ? 0 : star->factor[i][second]));
        state_offset(star, centre, input, offset);
        state_block_add(block, offset);
    }
}

static unsigned evaluate(const struct star *star, const struct state_map *map, double step,
                         bool with_cross_terms, struct points *points)
{
    double centre[OUTPUT_COUNT];
    state_at(star, (double[N]){0}, centre);
    struct state_block block;
    block.count = 0;
    state_block_add(&block, (double[OUTPUT_COUNT]){0});
    for (int i = 0; i < N; i++)
        add_direction(star, centre, i, -1, step, &block);
    for (int i = 0; with_cross_terms && i < N; i++)
        for (int j = 0; j < i; j++)
            add_direction(star, centre, i, j, step, &block);
    points->step = step;
    return map->apply(map->context, &block, points->value);
}

static double slope(const struct points *points, size_t function, int direction)
{
    const double *value = points->value[function];
    return (value[1 + 2 * direction] - value[2 + 2 * direction]) / (2 * points->step);
}

static double curvature(const struct points *points, size_t function, int direction)
{
    const double *value = points->value[function];
    return ((value[1 + 2 * direction] - value[0]) + (value[2 + 2 * direction] - value[0])) /
           (points->step * points->step);
}

/* Small enough for the truncation to be about 10⁻⁶, and large enough to stand above rounding. */
static double difference_step(const struct star *star)
{
    return fmin(1e-2, 1e-3 / star_fraction(star));
}

static void take_linear_terms(const struct points *points, size_t count,
                              struct mapped_moments *moments)
{
    for (size_t k = 0; k < count; k++) {
        moments->mean[k] = points->value[k][0];
        for (size_t l = 0; l <= k; l++) {
            double sum = 0;
            for (int i = 0; i < N; i++)
                sum += slope(points, k, i) * slope(points, l, i);
            moments->covariance[pair_index(k, l)] = sum;
        }
    }
}

void linear_mapped(const struct star *star, const struct state_map *map,
                   struct mapped_moments *moments)
{
    struct points points;
    moments->flags = evaluate(star, map, difference_step(star), false, &points);
    take_linear_terms(&points, map->count, moments);
}

void second_order_mapped(const struct star *star, const struct state_map *map,
                         struct mapped_moments *moments)
{
    struct points points;
    moments->flags = evaluate(star, map, difference_step(star), true, &points);
    take_linear_terms(&points, map->count, moments);

    double hessian[MAPPED_MOST][N + CROSS_COUNT]; /* the diagonal, then the elements below it */
    for (size_t k = 0; k < map->count; k++) {
        double *h = hessian[k];
        for (int i = 0; i < N; i++) {
            h[i] = curvature(&points, k, i);
            moments->mean[k] += h[i] / 2;
        }
        for (int i = 0, d = N; i < N; i++)
            for (int j = 0; j < i; j++, d++)
                h[d] = (curvature(&points, k, d) - h[i] - h[j]) / 2;
        /* ½ tr(H_k H_l) */
        for (size_t l = 0; l <= k; l++)
            for (int d = 0; d < N + CROSS_COUNT; d++)
                moments->covariance[pair_index(k, l)] += h[d] * hessian[l][d] / (d < N ? 2 : 1);
    }
}

void unscented_mapped(const struct star *star, const struct state_map *map,
                      struct mapped_moments *moments)
{
    struct points points;
    moments->flags = evaluate(star, map, sqrt(UNSCENTED_SPREAD), false, &points);
    const double weight = 1 / (2 * UNSCENTED_SPREAD);
    double shift[MAPPED_MOST];
    for (size_t k = 0; k < map->count; k++) {
        const double *own = points.value[k];
        shift[k] = 0;
        for (int n = 1; n <= 2 * N; n++)
            shift[k] += weight * (own[n] - own[0]);
        moments->mean[k] = own[0] + shift[k];
        for (size_t l = 0; l <= k; l++) {
            const double *other = points.value[l];
            double sum = -shift[k] * shift[l];
            for (int n = 1; n <= 2 * N; n++)
                sum += weight * (own[n] - own[0]) * (other[n] - other[0]);
            moments->covariance[pair_index(k, l)] = sum;
        }
    }
}
