/* Monte Carlo's deviation from the reference against its number of draws, with a line per seed. */
#include "plots/kinds/parts.h"

static void add_curves(struct figure *figure, const struct convergence *convergence,
                       const struct scale *x, int quantity)
{
    struct method reference = convergence->reference;
    double noise = deviation_percent(convergence->noise[quantity]);
    figure_add_series(figure, MARK_AREA, PEN_SHADE,
                      label_of("Noise of %s", method_legend(reference).text).text);
    if (!reference.analytic)
        figure_add_segment(figure, x->low, noise / sqrt((double)reference.samples), x->high,
                           noise / sqrt((double)reference.samples));

    figure_add_series(figure, MARK_CURVE,
                      (struct pen){RGB_GREY, '.', .marker = 6, .width_pt = 0.5, .size_pt = 2.4},
                      label_of("Monte Carlo, %d seeds", CONVERGENCE_SEEDS).text);
    for (int seed = 0; seed < CONVERGENCE_SEEDS; seed++) {
        for (int step = 0; step < convergence->step_count; step++)
            figure_add_point(figure, (double)convergence->samples[step],
                             deviation_percent(convergence->sampled[step][seed][quantity]));
        figure_add_point(figure, NAN, NAN);
    }
    figure_add_series(figure, MARK_LINE, (struct pen){RGB_BLACK, 'N', .dash = DASH_MIXED},
                      "Expected noise, ∝ 1/√{/:Italic N}");
    figure_add_segment(figure, x->low, noise / sqrt(x->low), x->high, noise / sqrt(x->high));

    for (size_t m = 0; m < convergence->analytic.count; m++) {
        struct pen pen = method_pen_among(&convergence->analytic, m);
        pen.width_pt = 1.3;
        add_level(figure, pen,
                  method_legend_under(convergence->analytic.items[m], convergence->has_prior).text,
                  deviation_percent(convergence->levels[m][quantity]));
    }
}

void figure_convergence(struct figure *figure, const struct convergence *convergence, int panel)
{
    struct scale x = {.name = {"Draws {/:Italic N}"},
                      .low = (double)convergence->samples[0] / 1.5,
                      .high = (double)convergence->samples[convergence->step_count - 1] * 1.5,
                      .is_log = true};
    int quantities[RUN_QUANTITIES_MOST];
    int count = deviation_layout(figure, &convergence->axes, panel, quantities);
    figure->kind = "convergence";
    for (int i = 0; i < count; i++) {
        struct panel made = deviation_panel(&convergence->axes, quantities[i], x);
        figure_add_panel(figure, &made);
        add_curves(figure, convergence, &x, quantities[i]);
        note_if_empty(figure);
    }
    figure_finish(figure);
}
