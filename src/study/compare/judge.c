#include "study/compare/judge.h"

#include "propagate/analytic.h"
#include "study/census.h"

#include <string.h>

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

bool noise_hides(double noise, double deviation)
{
    return !(noise <= deviation / 2);
}

bool reference_is_too_noisy(struct accuracy noise, struct accuracy limits)
{
    return noise_hides(noise.mean, limits.mean) || noise_hides(noise.error, limits.error);
}

bool method_is_exact(struct method method)
{
    return method.analytic && method.analytic->propagate == closed_form_propagate;
}

bool method_covers(struct method method, const struct axis *axis)
{
    return !method.analytic || method.analytic->propagate_mapped || axis_is_cartesian(axis);
}

bool estimate_is_complete(const struct estimate *estimate, const struct axis_list *axes,
                          const struct star *star)
{
    for (size_t k = 0; k < axes->count; k++)
        if (axis_applies(axes->items[k], star) && isnan(estimate->mean[k]))
            return false;
    return true;
}

unsigned flags_that_touch(const struct axis_list *axes)
{
    unsigned idle = axes->count ? FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION : 0;
    for (size_t k = 0; k < axes->count; k++)
        idle &= ~axes->items[k]->emptied_by;
    return FLAGS_TO_NOTE & ~idle;
}

double axis_offset(const struct axis *axis, double value, double reference)
{
    return strcmp(axis->unit, "deg") == 0 ? remainder(value - reference, 360) : value - reference;
}

enum remedy remedy_for_dominated(double fraction, bool closed_covers_axes)
{
    if (fraction > FRACTION_LIMIT)
        return REMEDY_PRIOR;
    return closed_covers_axes ? REMEDY_CLOSED : REMEDY_QUANTILES;
}
