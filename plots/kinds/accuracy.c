/* Each method's deviation from the reference, bin by bin: the paper's Fig. 1. */
#include "plots/kinds/parts.h"
#include "study/compare/run_judge.h"

/* Methods stand side by side, so that their bars do not hide each other. The outermost are moved by
 * this share of the axis, or less where the bin is narrow. */
#define MOST_SHIFT 0.008

static double place_of(const struct run *run, const struct scale *x, int bin, size_t method)
{
    double middle = scale_share(x, fraction_of_bin(&run->bins, bin, run->bin[bin].median_fraction));
    double room = fmin(middle - scale_share(x, run->bins.edge[bin]),
                       scale_share(x, run->bins.edge[bin + 1]) - middle);
    double count = (double)run->methods.count;
    double side = count > 1 ? 2 * (double)method / (count - 1) - 1 : 0;
    return scale_value(x, middle + side * fmin(MOST_SHIFT, room / 2));
}

static void add_method(struct figure *figure, const struct run *run, const struct scale *x,
                       size_t m, int quantity, enum statistic statistic)
{
    struct pen pen = method_pen_among(&run->methods, m);
    figure_add_series(figure, MARK_DETAIL, (struct pen){.rgb = pen.rgb, .width_pt = 0.5}, "");
    for (int i = 0; i < run->finished_bins; i++) {
        const struct summary *summary = &run->bin[i].summary[m][quantity];
        double at = place_of(run, x, i, m), low = deviation_percent(summary->p16);
        if (!isnan(deviation_percent(summary->p84)))
            figure_add_segment(figure, at, isnan(low) ? -INFINITY : low, at, 100 * summary->p84);
    }
    figure_add_series(figure, MARK_CURVE, pen,
                      method_legend_under(run->methods.items[m], *run->prior).text);
    for (int i = 0; i < run->finished_bins; i++)
        figure_add_point(
            figure, place_of(run, x, i, m),
            deviation_percent(summary_get(&run->bin[i].summary[m][quantity], statistic)));
}

static void add_noise(struct figure *figure, const struct run *run, int quantity)
{
    figure_add_series(figure, MARK_AREA, PEN_SHADE,
                      label_of("Noise of %s", method_legend(run->reference).text).text);
    for (int i = 0; i < run->finished_bins; i++) {
        double noise = deviation_percent(run->bin[i].noise[quantity]);
        /* Neighbours join into one area, which then has no seams. */
        for (int side = 0; side < 2; side++)
            figure_add_point(figure, run->bins.edge[i + side], noise);
    }
}

static void add_warnings(struct figure *figure, const struct run *run, int quantity)
{
    figure_add_series(figure, MARK_MARKERS, (struct pen){RGB_BLACK, '*', .marker = 3},
                      "One draw dominates the reference");
    for (int i = 0; i < run->finished_bins; i++)
        if (run_is_unsteady(run, i, quantity))
            figure_add_point(figure, fraction_of_bin(&run->bins, i, run->bin[i].median_fraction),
                             INFINITY);
}

/* A limit holds for deviations from the Sun, so a Galactocentric mean has none. */
static void add_limit(struct figure *figure, const struct run *run, int quantity, bool is_alone)
{
    struct accuracy limits = run_limits(run);
    double limit = 100 * (run_quantity_is_error(run, quantity) ? limits.error : limits.mean);
    struct label name = label_of("Limit: %g%%", limit);
    if (!is_alone && run_judged_quantity(run, 0) == 0)
        name = label_of("Limit: means %g%%, errors %g%%", 100 * limits.mean, 100 * limits.error);
    if (run_judged_quantity(run, quantity) == quantity)
        add_level(figure, PEN_GUIDE, name.text, limit);
}

static void explain(struct figure *figure, const struct run *run, int panel,
                    enum statistic statistic)
{
    bool has_centres = false, has_dominated = false;
    for (int i = 0; i < run->finished_bins; i++) {
        has_centres |= run->bin[i].used && isnan(run->bin[i].median_fraction);
        has_dominated |=
            run_is_unsteady(run, i, panel == PANELS_ALL ? run_quantity_count(run) - 1 : panel);
    }
    text_printf(&figure->details,
                "Points: each bin's %s deviation from the reference, at %s. Bars: 16%% to 84%% of "
                "its stars.",
                statistic_names[statistic],
                has_centres ? "the bin's centre" : "its median fraction");
    if (!run->reference.analytic && !has_centres)
        text_append(&figure->details, " Deviations near the shaded area are the reference's own.");
    if (has_dominated)
        text_append(&figure->details, " Under an asterisk, the reference inflates the mean, so "
                                      "compare judges by the median.");
}

void figure_accuracy_of(struct figure *figure, const struct run *run, int panel,
                        enum statistic statistic)
{
    double least = INFINITY;
    for (int i = 0; i < run->finished_bins; i++)
        least = fmin(least, fraction_of_bin(&run->bins, i, run->bin[i].median_fraction));
    struct scale x = fraction_scale(&run->bins, least);
    int quantities[RUN_QUANTITIES_MOST];
    int count = deviation_layout(figure, &run->axes, panel, quantities);
    figure->kind = "accuracy";
    figure->is_simulated = releases_include_simulated(run->releases);
    for (int i = 0; i < count; i++) {
        struct panel made = deviation_panel(&run->axes, quantities[i], x);
        figure_add_panel(figure, &made);
        add_noise(figure, run, quantities[i]);
        add_bin_edges(figure, &run->bins);
        add_limit(figure, run, quantities[i], count == 1);
        for (size_t m = 0; m < run->methods.count; m++)
            add_method(figure, run, &x, m, quantities[i], statistic);
        note_if_empty(figure);
        add_warnings(figure, run, quantities[i]);
    }
    explain(figure, run, panel, statistic);
    figure_finish(figure);
}

void figure_accuracy(struct figure *figure, const struct run *run, int panel)
{
    figure_accuracy_of(figure, run, panel, STATISTIC_MEAN);
}
