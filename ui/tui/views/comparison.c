#include "ui/tui/views/comparison.h"

#include "ui/tui/chart.h"

enum { MOST_DECADES = 7, ROWS_FOR_ALL_COLOURS = 11 };

void comparison_ask(struct tui *tui)
{
    static const struct task_kind kind = {.lane = LANE_COMPARISON, .keeps_table = true};
    tui_ask(tui, ANSWER_COMPARISON, &kind, "compare");
}

int comparison_finished_bins(const struct tui *tui)
{
    const struct task *task = tui->answers[ANSWER_COMPARISON];
    size_t rows_a_bin = tui->standing.settings.methods.count * QUANTITY_COUNT;
    return task ? (int)(grid_rows(&task->table) / rows_a_bin) : 0;
}

/* Of a finished bin. */
static const struct cell *cell_of(const struct tui *tui, int bin, size_t method,
                                  enum quantity quantity, const char *column)
{
    const struct grid *table = &tui->answers[ANSWER_COMPARISON]->table;
    size_t row = (bin * tui->standing.settings.methods.count + method) * QUANTITY_COUNT + quantity;
    return grid_row(table, row) + grid_find_column(table, column);
}

struct summary comparison_summary(const struct tui *tui, int bin, int method,
                                  enum quantity quantity)
{
    if (bin >= comparison_finished_bins(tui))
        return (struct summary){0, NAN, NAN, NAN, NAN};
    const struct cell *cells = cell_of(tui, bin, method, quantity, "count");
    return (struct summary){cells[0].integer, cell_number(&cells[1]), cell_number(&cells[2]),
                            cell_number(&cells[3]), cell_number(&cells[4])};
}

bool comparison_is_unsteady(const struct tui *tui, int bin, enum quantity quantity)
{
    if (bin >= comparison_finished_bins(tui))
        return false;
    for (size_t m = 0; m < tui->standing.settings.methods.count; m++)
        if (cell_of(tui, bin, m, quantity, "unsteady")->integer)
            return true;
    return false;
}

static double power_at(const struct tui *tui, int bin, int method)
{
    struct summary summary = comparison_summary(tui, bin, method, tui->compare.quantity);
    double value = summary_get(&summary, tui->compare.statistic);
    return value > 0 ? log10(value) : NAN;
}

/* Whole decades around the values. Their span is NaN where there are none. */
static struct plot_axis fit_decades(const struct tui *tui, int rows)
{
    double low = NAN, high = NAN;
    for (int bin = 0; bin < comparison_finished_bins(tui); bin++) {
        for (size_t m = 0; m < tui->standing.settings.methods.count; m++) {
            low = fmin(low, power_at(tui, bin, (int)m));
            high = fmax(high, power_at(tui, bin, (int)m));
        }
    }
    high = floor(high) + 1;
    low = fmax(floor(low), high - MOST_DECADES);
    double a_row = (high - low) / fmax(rows - 1, 1); /* the ends go to the middle of their rows */
    return (struct plot_axis){
        .unit = 1, .low = low - a_row / 2, .high = high + a_row / 2, .tick = ceil(a_row)};
}

static void draw_curve(const struct tui *tui, struct chart *chart, int method, struct chart_pen pen)
{
    const double *edge = tui->standing.settings.bins.edge;
    double x[2] = {NAN, NAN}, y[2] = {NAN, NAN};
    for (int bin = 0; bin < comparison_finished_bins(tui); bin++) {
        x[0] = x[1];
        y[0] = y[1];
        x[1] = (edge[bin] + edge[bin + 1]) / 2;
        y[1] = power_at(tui, bin, method);
        chart_point(chart, pen, x[1], y[1]);
        if (chart_draws_dots() || method == tui->compare.methods.at)
            chart_line(chart, pen, x, y);
    }
}

void comparison_plot(const struct tui *tui, struct box box)
{
    const struct settings *settings = &tui->standing.settings;
    const struct bins *bins = &settings->bins;
    int count = (int)settings->methods.count, chosen = tui->compare.methods.at;
    bool roomy = box.height >= ROWS_FOR_ALL_COLOURS;
    struct box legend = box_cut_top(&box, roomy), caption = box_cut_bottom(&box, roomy);
    struct plot_axis x = {.unit = 1, .low = bins->edge[0], .high = bins->edge[bins->count]};
    struct plot_axis fitted = axis_fit(x.low, x.high, clamp(box.width / 12, 2, 10));
    x.tick = fitted.tick * fitted.unit;
    struct plot_axis y = fit_decades(tui, box.height - 2);
    struct chart chart;
    if (isnan(y.high) || !chart_begin(&chart, box, x, y, Y_POWERS_AS_PERCENT))
        return;

    /* The chosen method comes last, on top. In a small plot the others are only its background. */
    for (int i = 1; i <= count; i++) {
        int method = (chosen + i) % count;
        struct chart_pen pen = pen_of_method(settings->methods.items[method]);
        pen.covers = method == chosen;
        pen.ink = roomy || pen.covers ? pen.ink : INK_SHADE;
        draw_curve(tui, &chart, method, pen);
    }
    chart_end(&chart);
    box_cut_left(&legend, chart.area.left - legend.left + 1);
    for (int m = 0; m < count; m++)
        put_pen(&legend, pen_of_method(settings->methods.items[m]),
                method_name(settings->methods.items[m]).text);
    put_right(&caption, ink(INK_FAINT), "parallax_error/parallax ");
}
