/* Built to assume finite numbers: see meson.build. */
#include "propagate/analytic.h"
#include "propagate/derivatives.h"
#include "propagate/matrix.h"

/* sᵀ C s */
INLINE double variance_along(const double slope[INPUT_COUNT],
                             double covariance[INPUT_COUNT][INPUT_COUNT])
{
    double half[INPUT_COUNT];
    row_times(slope, covariance, half);
    return dot6(half, slope);
}

void linear_propagate(const struct star *star, struct moments *restrict moments)
{
    double jacobian[OUTPUT_COUNT][INPUT_COUNT], covariance[INPUT_COUNT][INPUT_COUNT];
    state_nominal(star, moments->mean);
    state_jacobian(star, jacobian);
    star_covariance(star, covariance);
    covariance_transform(jacobian, covariance, moments->covariance);
    moments->r_variance = variance_along(jacobian[OUTPUT_R], covariance);
    moments->vt_variance = variance_along(jacobian[OUTPUT_VT], covariance);
    moments->flags = 0;
}
