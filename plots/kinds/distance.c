/* How a prior and a parallax give a distance, beside what inverting the parallax gives. */
#include "plots/kinds/parts.h"

static void add_curve(struct figure *figure, const struct distance_curves *curves,
                      enum distance_curve curve, enum mark mark, struct pen pen, const char *name)
{
    double peak = 0;
    for (int i = 0; i < DISTANCE_POINTS; i++)
        peak = fmax(peak, curves->of[curve][i]);
    figure_add_series(figure, mark, pen, name);
    for (int i = 0; i < DISTANCE_POINTS; i++)
        figure_add_point(figure, curves->distance_pc[i], curves->of[curve][i] / peak);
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
        .y = {.name = {"Relative to its peak here"}, .high = 1.08},
    };
    figure->kind = "distance";
    figure_add_panel(figure, &panel);
    figure_add_series(figure, MARK_AREA, PEN_SHADE, "Central 68%");
    double peak = 0;
    for (int i = 0; i < DISTANCE_POINTS; i++)
        peak = fmax(peak, curves->of[CURVE_POSTERIOR][i]);
    for (int i = 0; i < DISTANCE_POINTS; i++) {
        double r = curves->distance_pc[i];
        if (r >= quantile[QUANTILE_P16] && r <= quantile[QUANTILE_P84])
            figure_add_point(figure, r, curves->of[CURVE_POSTERIOR][i] / peak);
    }
    add_curve(figure, curves, CURVE_POSTERIOR, MARK_LINE,
              (struct pen){RGB_BLACK, 'P', .width_pt = 1.4}, "Posterior");
    add_curve(figure, curves, CURVE_PRIOR, MARK_LINE,
              (struct pen){RGB_GREEN, 'R', .dash = DASH_MIXED}, "Prior");
    add_curve(figure, curves, CURVE_LIKELIHOOD, MARK_LINE,
              (struct pen){RGB_BLUE, 'L', .dash = DASH_LONG}, "Likelihood");
    add_curve(figure, curves, CURVE_INVERSE, MARK_LINE, (struct pen){.rgb = RGB_RED, .letter = 'I'},
              "Distribution of 1/ϖ");
    if (curves->negative_share >= 0.001)
        text_printf(&figure->caption, "; 1/parallax is negative with probability %.1f%%",
                    100 * curves->negative_share);
    text_append(&figure->details, "Value: the median, with offsets to the 16% and 84% points.");
    figure_finish(figure);
}
