#include "propagate/deviation.h"

const char *const quantity_names[QUANTITY_COUNT + 1] = {"dr", "dv", "dsigma_r", "dsigma_v", NULL};
const char *const quantity_meanings[QUANTITY_COUNT] = {"mean position", "mean velocity",
                                                       "position error", "velocity error"};

static double relative_distance(const double reference[3], const double other[3])
{
    double gap[3] = {other[0] - reference[0], other[1] - reference[1], other[2] - reference[2]};
    double gap_squared = dot3(gap, gap), ratio = sqrt(gap_squared / dot3(reference, reference));
    return gap_squared == 0 ? 0 : isfinite(ratio) ? ratio : NAN;
}

struct deviations deviations_from(const struct moments *reference, const struct moments *result)
{
    double reference_errors[STATE_COUNT], errors[STATE_COUNT];
    for (int i = 0; i < STATE_COUNT; i++) {
        reference_errors[i] = moments_error(reference, i);
        errors[i] = moments_error(result, i);
    }
    return (struct deviations){{
        [QUANTITY_DR] = relative_distance(reference->mean, result->mean),
        [QUANTITY_DV] = relative_distance(reference->mean + OUTPUT_VX, result->mean + OUTPUT_VX),
        [QUANTITY_DSIGMA_R] = relative_distance(reference_errors, errors),
        [QUANTITY_DSIGMA_V] = relative_distance(reference_errors + OUTPUT_VX, errors + OUTPUT_VX),
    }};
}

/* A mean scatters by σ/√N, and a Gaussian's estimated σ by σ/√(2N). */
struct deviations deviations_of_noise(const struct moments *moments, double samples)
{
    struct deviations noise;
    for (int vector = 0; vector < 2; vector++) {
        const double *mean = moments->mean + 3 * vector;
        double variance = 0;
        for (int i = 0; i < 3; i++)
            variance += moments_variance(moments, 3 * vector + i);
        noise.of[QUANTITY_DR + vector] =
            variance == 0 ? 0 : sqrt(variance / dot3(mean, mean) / samples);
        noise.of[QUANTITY_DSIGMA_R + vector] = isnan(variance) ? NAN : 1 / sqrt(2 * samples);
    }
    return noise;
}
