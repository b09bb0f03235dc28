/* Each method against the truth, by bin of the true parallax fraction. */
#include "plots/kinds/parts.h"

enum measure { MEAN_OFFSET, MEDIAN_OFFSET, WITHIN_1, WITHIN_2, MEASURE_COUNT };

static const struct {
    const char *title;
    double ideal;
} measures[MEASURE_COUNT] = {
    {"mean offset", 0},
    {"median offset", 0},
    {"truth within 1σ", 100 * GAUSSIAN_WITHIN_1},
    {"truth within 2σ", 100 * GAUSSIAN_WITHIN_2},
};

/* The binomial error of each share. */
static void add_bars(struct figure *figure, const struct coverage *coverage, size_t m, size_t k,
                     enum measure measure)
{
    struct pen pen = {.rgb = method_pen(coverage->methods.items[m]).rgb, .width_pt = 0.5};
    figure_add_series(figure, MARK_DETAIL, pen, "");
    for (const struct coverage_bin *bin = coverage->bin; bin < coverage->bin + coverage->bins.count;
         bin++) {
        const struct coverage_cell *cell = &bin->cell[m][k];
        double share = measure == WITHIN_1 ? cell->within_1 : cell->within_2;
        double sigma = sqrt(share * (1 - share) / (double)cell->count);
        figure_add_segment(figure, bin->median_fraction, 100 * (share - sigma),
                           bin->median_fraction, 100 * (share + sigma));
    }
}

static void add_measure(struct figure *figure, const struct coverage *coverage, struct scale x,
                        size_t k, enum measure measure, bool has_prior)
{
    const struct axis *axis = coverage->axes.items[k];
    bool is_share = measure >= WITHIN_1, is_percent = is_share || axis->positive;
    struct panel panel = {
        .title = label_of("%s, %s", axis_symbol(axis).text, measures[measure].title),
        .x = x,
        .y = {label_of(is_share ? "Trials" : "Estimate − truth"),
              .unit = label_of("%s", is_percent ? "%" : axis->unit)},
    };
    figure_add_panel(figure, &panel);
    add_bin_edges(figure, &coverage->bins);
    add_level(figure, PEN_GUIDE, "Ideal: no offset, 68.3% and 95.4%", measures[measure].ideal);
    for (size_t m = 0; m < coverage->methods.count; m++) {
        if (is_share)
            add_bars(figure, coverage, m, k, measure);
        figure_add_series(figure, MARK_CURVE, method_pen_among(&coverage->methods, m),
                          method_legend_under(coverage->methods.items[m], has_prior).text);
        for (int i = 0; i < coverage->bins.count; i++) {
            const struct coverage_cell *cell = &coverage->bin[i].cell[m][k];
            const double values[] = {cell->mean_offset, cell->median_offset, cell->within_1,
                                     cell->within_2};
            figure_add_point(figure, coverage->bin[i].median_fraction,
                             (is_percent ? 100 : 1) * values[measure]);
        }
    }
    note_if_empty(figure);
}

/* Names the methods whose points rest on only some of a bin's trials. */
static void own_up_to_gaps(struct figure *figure, const struct coverage *coverage)
{
    const char *before = "\nTrials without a result are left out: up to ";
    for (size_t m = 0; m < coverage->methods.count; m++) {
        double most = 0;
        for (int i = 0; i < coverage->bins.count; i++) {
            for (size_t k = 0; k < coverage->axes.count; k++) {
                const struct coverage_cell *cell = &coverage->bin[i].cell[m][k];
                if (cell->count)
                    most = fmax(most, (double)cell->unanswered /
                                          (double)(cell->count + cell->unanswered));
            }
        }
        if (most > 0) {
            text_printf(&figure->caption, "%s%.3g%% for %s", before, 100 * most,
                        method_words(coverage->methods.items[m]).text);
            before = ", ";
        }
    }
}

void figure_coverage(struct figure *figure, const struct coverage *coverage, bool has_prior)
{
    double least = INFINITY;
    for (int i = 0; i < coverage->bins.count; i++)
        least = fmin(least, coverage->bin[i].median_fraction);
    struct scale x = fraction_scale(&coverage->bins, least);
    x.name = label_of("True parallax fraction σ_ϖ/ϖ");
    figure->kind = "coverage";
    figure->is_simulated = releases_include_simulated(coverage->census.releases);
    figure->columns = 2;
    figure->shares_x = true;
    /* Several axes get one row each: the mean offset and the share within 1σ. */
    for (size_t k = 0; k < coverage->axes.count; k++)
        for (int measure = 0; measure<MEASURE_COUNT; measure += coverage->axes.count> 1 ? 2 : 1)
            add_measure(figure, coverage, x, k, measure, has_prior);
    own_up_to_gaps(figure, coverage);
    text_append(
        &figure->details,
        "Points lie at each bin's median true fraction. Bars: the binomial error of a share.");
    figure_finish(figure);
}
