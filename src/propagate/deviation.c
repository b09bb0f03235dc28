#include "propagate/deviation.h"

const char *const quantity_names[QUANTITY_COUNT + 1] = {"dr", "dv", "dsigma_r", "dsigma_v", NULL};
const char *const quantity_meanings[QUANTITY_COUNT] = {"mean position", "mean velocity",
                                                       "position error", "velocity error"};

static const double no_origin[STATE_COUNT];

/* |other − reference| / |reference − origin| */
static double relative_distance(const double reference[3], const double other[3],
                                const double origin[3])
{
    double gap[3], arm[3];
    for (int i = 0; i < 3; i++) {
        gap[i] = other[i] - reference[i];
        arm[i] = reference[i] - origin[i];
    }
    double gap_squared = dot3(gap, gap), ratio = sqrt(gap_squared / dot3(arm, arm));
    return gap_squared == 0 ? 0 : isfinite(ratio) ? ratio : NAN;
}

static struct deviations deviations_about(const struct moments *reference,
                                          const struct moments *result, const double *origin)
{
    double reference_sigmas[STATE_COUNT], sigmas[STATE_COUNT];
    for (int i = 0; i < STATE_COUNT; i++) {
        reference_sigmas[i] = moments_error(reference, i);
        sigmas[i] = moments_error(result, i);
    }
    struct deviations deviations;
    for (int vector = 0; vector < 2; vector++) {
        int at = 3 * vector;
        deviations.of[QUANTITY_DR + vector] =
            relative_distance(reference->mean + at, result->mean + at, origin + at);
        deviations.of[QUANTITY_DSIGMA_R + vector] =
            relative_distance(reference_sigmas + at, sigmas + at, no_origin);
    }
    return deviations;
}

struct deviations deviations_from(const struct moments *reference, const struct moments *result)
{
    return deviations_about(reference, result, no_origin);
}

struct deviations deviations_from_sun(const struct moments *reference, const struct moments *result,
                                      const struct frame *frame)
{
    return deviations_about(reference, result, frame->origin);
}

static struct deviations noise_about(const struct moments *moments, double draws,
                                     const double *origin)
{
    struct accuracy in_sigmas = noise_on_axis(draws);
    struct deviations noise;
    for (int vector = 0; vector < 2; vector++) {
        double variance = 0, arm[3];
        for (int i = 0; i < 3; i++) {
            variance += moments_variance(moments, 3 * vector + i);
            arm[i] = moments->mean[3 * vector + i] - origin[3 * vector + i];
        }
        noise.of[QUANTITY_DR + vector] =
            variance == 0 ? 0 : sqrt(variance / dot3(arm, arm) / draws);
        noise.of[QUANTITY_DSIGMA_R + vector] = isnan(variance) ? NAN : in_sigmas.error;
    }
    return noise;
}

struct deviations deviations_of_noise(const struct moments *moments, double draws)
{
    return noise_about(moments, draws, no_origin);
}

struct deviations deviations_of_noise_from_sun(const struct moments *moments, double draws,
                                               const struct frame *frame)
{
    return noise_about(moments, draws, frame->origin);
}

static double in_units_of(double gap, double sigma)
{
    double ratio = fabs(gap) / sigma;
    return gap == 0 ? 0 : isfinite(ratio) ? ratio : NAN;
}

struct accuracy accuracy_on_axis(double mean_offset, double sigma, double reference_sigma)
{
    return (struct accuracy){in_units_of(mean_offset, reference_sigma),
                             in_units_of(sigma - reference_sigma, reference_sigma)};
}

/* A mean scatters by σ/√N, and a Gaussian's estimated σ by σ/√(2N). */
struct accuracy noise_on_axis(double draws)
{
    return (struct accuracy){1 / sqrt(draws), 1 / sqrt(2 * draws)};
}
