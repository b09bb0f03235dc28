#include "study/star/budget.h"

#include "propagate/derivatives.h"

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

void budget_make(const struct star *star, const struct frame *frame, struct budget *budget)
{
    struct rotation rotation = frame_from_triad(frame, star);
    double local[OUTPUT_COUNT][INPUT_COUNT], covariance[INPUT_COUNT][INPUT_COUNT];
    state_jacobian(star, local);
    star_covariance(star, covariance);

    *budget = (struct budget){0};
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        double *slope = budget->jacobian[k];
        for (int i = 0; i < INPUT_COUNT; i++)
            slope[i] = in_frame(&rotation, k, (double *)local + i, INPUT_COUNT);
        for (int i = 0; i < INPUT_COUNT; i++) {
            for (int j = 0; j < INPUT_COUNT; j++) {
                double term = slope[i] * covariance[i][j] * slope[j];
                budget->variance[k][i == j ? i : BUDGET_CORRELATIONS] += term;
                budget->total[k] += term;
            }
        }
    }
}

void hessian_in_frame(const struct star *star, const struct frame *frame, enum output output,
                      double hessian[INPUT_COUNT][INPUT_COUNT])
{
    struct rotation rotation = frame_from_triad(frame, star);
    double local[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT];
    state_hessians(star, local);
    for (int i = 0; i < INPUT_COUNT; i++)
        for (int j = 0; j < INPUT_COUNT; j++)
            hessian[i][j] = in_frame(&rotation, output, (double *)local + i * INPUT_COUNT + j,
                                     (size_t)INPUT_COUNT * INPUT_COUNT);
}
