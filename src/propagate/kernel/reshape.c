#include "propagate/kernel/reshape.h"

#include "astro/posterior.h"
#include "astro/star.h"
#include "astro/units.h"

/* Of the local spread. The cubic's error changes a mean by less than 10⁹ draws can show. */
#define TOLERANCE 5e-5

double reshape_exactly(const struct posterior *posterior, const struct star *star, double normal,
                       double *slope)
{
    double log_density, sigma = star->error[INPUT_PARALLAX];
    double parallax =
        PARSEC_MAS / posterior_quantile(posterior, erfc(normal * M_SQRT1_2) / 2, &log_density);
    if (slope)
        *slope = parallax / sigma * exp(-normal * normal / 2) / (sqrt(2 * M_PI) * log_density);
    return (parallax - star->value[INPUT_PARALLAX]) / sigma;
}

void reshape_make(const struct posterior *posterior, const struct star *star,
                  struct reshape *reshape)
{
    *reshape = (struct reshape){.posterior = posterior, .star = star};
    reshape->cubic[0][0] = reshape->cubic[RESHAPE_CELLS + 1][0] = NAN;
    double width = 2.0 * RESHAPE_REACH / RESHAPE_CELLS, start_slope, end_slope;
    double start = reshape_exactly(posterior, star, -RESHAPE_REACH, &start_slope);
    for (int cell = 1; cell <= RESHAPE_CELLS; cell++) {
        double edge = cell * width - RESHAPE_REACH;
        double end = reshape_exactly(posterior, star, edge, &end_slope), rise = end - start;
        double middle = reshape_exactly(posterior, star, edge - width / 2, NULL);
        double c1 = start_slope * width, c3 = (start_slope + end_slope) * width - 2 * rise;
        double c2 = rise - c1 - c3, miss = start + c1 / 2 + c2 / 4 + c3 / 8 - middle;
        /* Few draws fall in the tails, so a larger miss does no harm there. */
        bool fits = fabs(miss) <= TOLERANCE * (1 + edge * edge * edge * edge) * rise / width &&
                    fabs(c3) <= rise / 4;
        float *cubic = reshape->cubic[cell];
        cubic[0] = fits ? (float)start : NAN;
        cubic[1] = (float)c1;
        cubic[2] = (float)c2;
        cubic[3] = (float)c3;
        start = end;
        start_slope = end_slope;
    }
}
