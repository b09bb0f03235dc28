#include "propagate/analytic.h"
#include "propagate/state.h"

enum { N = INPUT_COUNT };

/* ½ tr(A B) */
static double half_trace(double a[N][N], double b[N][N])
{
    double partial[N] = {0};
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            partial[j] += a[i][j] * b[j][i];
    return (partial[0] + partial[1] + partial[2] + partial[3] + partial[4] + partial[5]) / 2;
}

void second_order_propagate(const struct star *star, struct moments *moments)
{
    double hessian[OUTPUT_COUNT][N][N], covariance[N][N], hc[OUTPUT_COUNT][N][N];
    linear_propagate(star, moments);
    state_hessians(star, hessian);
    star_covariance(star, covariance);

    for (int k = 0; k < OUTPUT_COUNT; k++) {
        matrix_multiply((double *)hessian[k], (double *)covariance, hc[k]);
        double trace = 0;
        for (int i = 0; i < N; i++)
            trace += hc[k][i][i];
        moments->mean[k] += trace / 2;
    }
    for (int k = 0; k < STATE_COUNT; k++)
        for (int l = 0; l <= k; l++)
            moments->covariance[l][k] = moments->covariance[k][l] += half_trace(hc[k], hc[l]);
    moments->r_variance += half_trace(hc[OUTPUT_R], hc[OUTPUT_R]);
    moments->vt_variance += half_trace(hc[OUTPUT_VT], hc[OUTPUT_VT]);
}
