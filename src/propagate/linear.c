#include "propagate/analytic.h"
#include "propagate/state.h"

/* sᵀ C s, for the slopes s of r or vt, which depend on parallax and proper motion alone. */
static double variance_along(const double slope[INPUT_COUNT],
                             double covariance[INPUT_COUNT][INPUT_COUNT])
{
    double variance = 0;
    for (int i = INPUT_PARALLAX; i <= INPUT_PMDEC; i++)
        for (int j = INPUT_PARALLAX; j <= INPUT_PMDEC; j++)
            variance += slope[i] * covariance[i][j] * slope[j];
    return variance;
}

void linear_propagate(const struct star *star, struct moments *moments)
{
    double jacobian[OUTPUT_COUNT][INPUT_COUNT], covariance[INPUT_COUNT][INPUT_COUNT];
    state_nominal(star, moments->mean);
    state_jacobian(star, jacobian);
    star_covariance(star, covariance);
    covariance_transform((double *)jacobian, (double *)covariance, moments->covariance);
    moments->r_variance = variance_along(jacobian[OUTPUT_R], covariance);
    moments->vt_variance = variance_along(jacobian[OUTPUT_VT], covariance);
    moments->flags = 0;
}
