#include "study/compare/judge.h"

#include "propagate/analytic.h"

struct accuracy default_limits(bool of_axes)
{
    return of_axes ? (struct accuracy){0.1, 0.05} : (struct accuracy){0.005, 0.01};
}

struct accuracy accuracy_of(const struct deviations *deviations)
{
    const double *of = deviations->of;
    return (struct accuracy){fmax(of[QUANTITY_DR], of[QUANTITY_DV]),
                             fmax(of[QUANTITY_DSIGMA_R], of[QUANTITY_DSIGMA_V])};
}

bool accuracy_meets(struct accuracy accuracy, struct accuracy limits)
{
    return accuracy.mean <= limits.mean && accuracy.error <= limits.error;
}

bool reference_is_too_noisy(struct accuracy noise, struct accuracy limits)
{
    return noise.mean > limits.mean / 2 || noise.error > limits.error / 2;
}

bool method_is_exact(struct method method)
{
    return method.analytic && method.analytic->propagate == closed_form_propagate;
}

enum remedy remedy_for_dominated(double fraction, bool closed_covers_axes)
{
    if (fraction > FRACTION_LIMIT)
        return REMEDY_PRIOR;
    return closed_covers_axes ? REMEDY_CLOSED : REMEDY_QUANTILES;
}
