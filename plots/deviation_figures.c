/* The two figures that have a panel for each of the four deviations, in percent. */
#include "plots/figures.h"

/* Below this, a deviation is rounding or an exact zero, which a log scale cannot show. */
#define LEAST_PERCENT 1e-9

struct panel_ranges {
    double low[QUANTITY_COUNT], high[QUANTITY_COUNT];
};

static struct panel_ranges no_ranges(void)
{
    return (struct panel_ranges){.low = {INFINITY, INFINITY, INFINITY, INFINITY}};
}

/* Returns the deviation in percent, and makes room for it. */
static double place(struct panel_ranges *ranges, int quantity, double deviation)
{
    double percent = 100 * deviation;
    if (percent > LEAST_PERCENT) {
        ranges->low[quantity] = fmin(ranges->low[quantity], percent);
        ranges->high[quantity] = fmax(ranges->high[quantity], percent);
    }
    return percent;
}

/* The two panels of a row share their scale. */
static void define_panels(struct figure *figure, const struct panel_ranges *ranges, int panel)
{
    double low[QUANTITY_COUNT], high[QUANTITY_COUNT], empty[QUANTITY_COUNT];
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        int twin = panel == PANELS_ALL ? q ^ 1 : q;
        double least = fmin(ranges->low[q], ranges->low[twin]);
        double most = fmax(ranges->high[q], ranges->high[twin]);
        low[q] = most > 0 ? pow(10, floor(log10(least / 1.1))) : 1e-3;
        high[q] = most > 0 ? pow(10, ceil(log10(most * 1.1))) : 10;
        empty[q] = ranges->high[q] == 0;
    }
    figure_numbers(figure, "LOW", low, QUANTITY_COUNT);
    figure_numbers(figure, "HIGH", high, QUANTITY_COUNT);
    figure_numbers(figure, "EMPTY", empty, QUANTITY_COUNT);
    figure_number(figure, "FIRST_PANEL", panel == PANELS_ALL ? 1 : panel + 1);
    figure_number(figure, "LAST_PANEL", panel == PANELS_ALL ? QUANTITY_COUNT : panel + 1);
}

static void begin_panels(struct figure *figure, const char *kind, int panel,
                         const struct method_list *methods, const char *caption)
{
    figure_begin(figure, kind, panel == PANELS_ALL ? 9.5 : 7.5, panel == PANELS_ALL ? 7.6 : 5.2);
    figure->layout = "panels";
    figure->least_text_rows = panel == PANELS_ALL ? 36 : 0;
    figure_caption(figure, caption, figure->width_in);
    figure_methods(figure, methods);
}

void figure_accuracy(struct figure *figure, const struct run *run, int panel, const char *caption)
{
    struct text explained = {0};
    text_printf(&explained, "%s; means, with bars from 16%% to 84%%", caption);
    begin_panels(figure, "accuracy", panel, &run->methods, text_string(&explained));
    text_free(&explained);
    const double *edge = run->bins.edge;
    figure_number(figure, "LEFT", edge[0]);
    figure_number(figure, "RIGHT", edge[run->bins.count]);

    double dominated[BINS_MOST];
    for (int i = 0; i < run->finished_bins; i++)
        dominated[i] = (double)run->bin[i].dominated;
    figure_numbers(figure, "DOMINATED", dominated, (size_t)run->finished_bins);
    figure_numbers(figure, "EDGE", edge, (size_t)run->bins.count + 1);

    struct panel_ranges ranges = no_ranges();
    figure_block_begin(figure, "deviations");
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        for (size_t m = 0; m < run->methods.count; m++) {
            /* Methods stand side by side in a bin, so that their bars do not hide each other. */
            double across = 0.2 + 0.6 * ((double)m + 0.5) / (double)run->methods.count;
            for (int i = 0; i < run->finished_bins; i++) {
                const struct summary *summary = &run->bin[i].summary[m][q];
                double mean = place(&ranges, q, summary->mean);
                double p16 = place(&ranges, q, summary->p16), p84 = place(&ranges, q, summary->p84);
                FIGURE_ROW(figure, edge[i] + across * (edge[i + 1] - edge[i]),
                           mean > LEAST_PERCENT ? mean : NAN, fmax(p16, LEAST_PERCENT),
                           fmax(p84, LEAST_PERCENT));
            }
            figure_set_end(figure);
        }
    }
    figure_block_end(figure);
    define_panels(figure, &ranges, panel);
}

void figure_convergence(struct figure *figure, const struct convergence *convergence, int panel,
                        const char *caption)
{
    begin_panels(figure, "convergence", panel, &convergence->analytic, caption);
    double left = (double)convergence->samples[0] / 1.5;
    double right = (double)convergence->samples[convergence->step_count - 1] * 1.5;
    figure_number(figure, "LEFT", left);
    figure_number(figure, "RIGHT", right);
    figure_number(figure, "SEED_COUNT", CONVERGENCE_SEEDS);

    struct panel_ranges ranges = no_ranges();
    figure_block_begin(figure, "sampled");
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        for (int seed = 0; seed < CONVERGENCE_SEEDS; seed++) {
            if (seed)
                figure_lift_pen(figure);
            for (int step = 0; step < convergence->step_count; step++)
                FIGURE_ROW(figure, (double)convergence->samples[step],
                           place(&ranges, q, convergence->sampled[step][seed].of[q]));
        }
        figure_set_end(figure);
    }
    figure_block_end(figure);

    double noise[QUANTITY_COUNT], levels[QUANTITY_COUNT * METHODS_MOST];
    size_t level_count = 0;
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        noise[q] = 100 * convergence->noise.of[q];
        for (size_t m = 0; m < convergence->analytic.count; m++)
            levels[level_count++] = place(&ranges, q, convergence->levels[m].of[q]);
    }
    figure_numbers(figure, "NOISE", noise, QUANTITY_COUNT);
    figure_numbers(figure, "LEVEL", levels, level_count);
    define_panels(figure, &ranges, panel);
}
