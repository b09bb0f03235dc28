/* How a prior and a parallax give a distance, beside what inverting the parallax gives. */
#include "plots/kinds/parts.h"

/* On a logarithmic scale, densities are per unit of ln r, so that areas remain probabilities. */
static double height_of(const struct distance_curves *curves, enum distance_curve curve, int i)
{
    bool is_per_log = curves->is_log && curve != CURVE_LIKELIHOOD;
    return curves->of[curve][i] * (is_per_log ? curves->distance_pc[i] : 1);
}

/* The part of a curve between two distances, scaled to the whole curve's peak. */
static void add_part(struct figure *figure, const struct distance_curves *curves,
                     enum distance_curve curve, double low_pc, double high_pc)
{
    double peak = 0;
    for (int i = 0; i < DISTANCE_POINTS; i++)
        peak = fmax(peak, height_of(curves, curve, i));
    for (int i = 0; i < DISTANCE_POINTS; i++)
        if (curves->distance_pc[i] >= low_pc && curves->distance_pc[i] <= high_pc)
            figure_add_point(figure, curves->distance_pc[i], height_of(curves, curve, i) / peak);
}

static void add_curve(struct figure *figure, const struct distance_curves *curves,
                      enum distance_curve curve, struct pen pen, const char *name)
{
    figure_add_series(figure, MARK_LINE, pen, name);
    add_part(figure, curves, curve, 0, INFINITY);
}

void figure_distance(struct figure *figure, const struct distance_curves *curves)
{
    const double *quantile = curves->quantile_pc;
    struct panel panel = {
        .title = label_of("Posterior: {/:Italic r} = %s pc",
                          label_interval(quantile[QUANTILE_P16], quantile[QUANTILE_MEDIAN],
                                         quantile[QUANTILE_P84])
                              .text),
        .x = {{"Distance {/:Italic r}"},
              {"pc"},
              curves->distance_pc[0],
              curves->distance_pc[DISTANCE_POINTS - 1],
              .is_log = curves->is_log},
        .y = {.name = {"Relative to each curve's peak"}, .high = 1.08},
    };
    figure->kind = "distance";
    figure_add_panel(figure, &panel);
    figure_add_series(figure, MARK_AREA, PEN_SHADE, "Central 68%");
    add_part(figure, curves, CURVE_POSTERIOR, quantile[QUANTILE_P16], quantile[QUANTILE_P84]);
    add_curve(figure, curves, CURVE_POSTERIOR, (struct pen){RGB_BLACK, 'P', .width_pt = 1.4},
              "Posterior");
    add_curve(figure, curves, CURVE_PRIOR, (struct pen){RGB_GREEN, 'R', .dash = DASH_MIXED},
              "Prior");
    add_curve(figure, curves, CURVE_LIKELIHOOD, (struct pen){RGB_BLUE, 'L', .dash = DASH_LONG},
              "Likelihood");
    add_curve(figure, curves, CURVE_INVERSE, (struct pen){.rgb = RGB_RED, .letter = 'I'},
              "Distribution of 1/ϖ");
    if (curves->is_log)
        text_append(&figure->caption, "; densities per unit of ln r");
    if (curves->negative_share >= 0.001)
        text_printf(&figure->caption, "; 1/parallax is negative with probability %.1f%%",
                    100 * curves->negative_share);
    text_append(&figure->details, "Value: the median, with offsets to the 16% and 84% points.");
    figure_finish(figure);
}
