/* Built to assume finite numbers: see meson.build. */
#include "propagate/analytic.h"
#include "propagate/derivatives.h"
#include "propagate/matrix.h"

enum { N = INPUT_COUNT };

/* ½ tr(A B) */
INLINE double half_trace(double a[N][N], double b[N][N])
{
    double trace = 0;
    UNROLLED
    for (int i = 0; i < N; i++)
        trace += dot6(a[i], (double[N]){b[0][i], b[1][i], b[2][i], b[3][i], b[4][i], b[5][i]});
    return trace / 2;
}

void second_order_propagate(const struct star *star, struct moments *restrict moments)
{
    double hessian[OUTPUT_COUNT][N][N], covariance[N][N], hc[OUTPUT_COUNT][N][N];
    linear_propagate(star, moments);
    star_covariance(star, covariance);
    state_hessians(star, hessian);

    UNROLLED
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        double trace = 0;
        UNROLLED
        for (int i = 0; i < N; i++) {
            row_times(hessian[k][i], covariance, hc[k][i]);
            trace += hc[k][i][i];
        }
        moments->mean[k] += trace / 2;
    }
    UNROLLED
    for (int k = 0; k < STATE_COUNT; k++) {
        UNROLLED
        for (int l = 0; l <= k; l++)
            moments->covariance[l][k] = moments->covariance[k][l] += half_trace(hc[k], hc[l]);
    }
    moments->r_variance += half_trace(hc[OUTPUT_R], hc[OUTPUT_R]);
    moments->vt_variance += half_trace(hc[OUTPUT_VT], hc[OUTPUT_VT]);
}
