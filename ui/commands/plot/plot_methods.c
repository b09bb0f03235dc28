/* Figures that compare the methods. */
#include "base/number.h"
#include "plots/figures.h"
#include "ui/commands/compare/coverage.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/compare/timing.h"
#include "ui/commands/plot/plot_kinds.h"

#define USUAL_TRADEOFF_FRACTION 0.1

void present_accuracy(const struct run *run, int panel, struct result *result)
{
    run_describe(run, &result->figure.caption);
    figure_accuracy(&result->figure, run, panel);
    run_tabulate(run, panel, &result->data);
    run_caveats(run, &result->notes);
}

void present_timing(const struct study *study, const struct timing *timing, struct result *result)
{
    timing_describe(study, &result->figure.caption);
    result->figure.is_simulated = releases_include_simulated(study->sample.releases);
    figure_timing(&result->figure, timing);
    timing_tabulate(timing, &result->data);
    timing_caveats(timing, &result->notes);
}

bool plot_choose_panel(const struct call *call, const struct run *run, int *panel,
                       struct error *error)
{
    *panel = PANELS_ALL;
    return call_quantity(call, "panel", run, panel, error) &&
           (*panel != PANELS_ALL || run->axes.count <= PLOT_ROWS_MOST ||
            usage_failure(error, "at most %d axes fit on a page; give fewer --axes, or one --panel",
                          PLOT_ROWS_MOST));
}

bool plot_accuracy(struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    int panel;
    int64_t stored = 0;
    bool ok = call_whole_number(call, "run", 1, INT64_MAX, &stored, error) &&
              call_study(call, &study, error) &&
              (stored ? run_fetch(study.workspace, stored, &run, error)
                      : call_configure_run(call, &run, error)) &&
              plot_choose_panel(call, &run, &panel, error) &&
              (stored || compare_methods(&study, &run, NULL, error));
    if (ok && stored)
        text_append(&call->result.notes, text_string(&run.notes));
    if (ok)
        present_accuracy(&run, panel, &call->result);
    run_free(&run);
    return ok;
}

bool plot_timing(struct call *call, struct error *error)
{
    struct study study;
    struct timing timing;
    if (!call_study(call, &study, error) || !call_time_methods(call, &study, &timing, error))
        return false;
    present_timing(&study, &timing, &call->result);
    if (call_option(call, "axes"))
        text_printf(&call->result.figure.caption, "; axes %s", call_option(call, "axes"));
    return true;
}

/* Narrows the call's bins to the chosen one. By default that is the nearest to the usual fraction.
 */
static bool choose_bin(struct call *call, struct error *error)
{
    struct bins *bins = &call->settings.bins;
    double low = bins->edge[0], high = bins->edge[bins->count];
    double fraction = fmax(fmin(USUAL_TRADEOFF_FRACTION, nextafter(high, 0)), low);
    if (!call_fraction(call, "bin", &fraction, error))
        return false;
    int bin = bins_find(bins, fraction);
    if (bin == BIN_NONE)
        return usage_failure(error,
                             "--bin %g lies in no bin; they hold %g up to below %g (see --bins)",
                             fraction, low, high);
    *bins = (struct bins){1, {bins->edge[bin], bins->edge[bin + 1]}};
    return true;
}

static void tabulate_tradeoff(const struct run *run, const struct timing *timing, struct grid *data)
{
    grid_columns(data, "method,seconds,mean_deviation,error_deviation");
    for (size_t m = 0; m < run->methods.count; m++) {
        struct accuracy accuracy = run_accuracy(run, 0, m, STATISTIC_MEAN);
        grid_text(data, method_name(run->methods.items[m]).text);
        grid_real(data, timing->time[m].seconds.median);
        grid_real(data, accuracy.mean);
        grid_real(data, accuracy.error);
    }
}

static bool check_bin(const struct run *run, struct error *error)
{
    struct bin_label label = bins_label(&run->bins, 0);
    if (!run->bin[0].used)
        return failure(error, "no star lies in the bin %s; choose another --bin", label.text);
    return !run->bin[0].unanswered ||
           failure(error,
                   "%s has no result for some stars in the bin %s; choose another --reference",
                   method_name(run->reference).text, label.text);
}

bool plot_tradeoff(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    struct study study;
    struct run run = {0};
    struct timing timing;
    bool ok = choose_bin(call, error) && call_study(call, &study, error) &&
              call_compare(call, &study, &run, NULL, error) && check_bin(&run, error) &&
              timing_of_run(&study, &run, &timing, error);
    if (ok) {
        run_describe(&run, &result->figure.caption);
        text_printf(&result->figure.caption, "; %s at fractions %s; one thread, kernel %s",
                    number_counted(run.bin[0].used, "star").text, bins_label(&run.bins, 0).text,
                    study.workers.kernel->name);
        figure_tradeoff(&result->figure, &run, 0, &timing);
        tabulate_tradeoff(&run, &timing, &result->data);
        run.outside = run.not_positive = 0; /* it is about one bin by intent */
        run_caveats(&run, &result->notes);
    }
    run_free(&run);
    return ok;
}

bool plot_coverage(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    struct study study;
    struct coverage coverage = {0};
    struct axis_list axes;
    bool ok = axis_list_parse(call_option(call, "axes") ? call_option(call, "axes") : "r", &axes,
                              error) &&
              (axes.count <= PLOT_ROWS_MOST ||
               usage_failure(error, "at most %d axes fit on a page; give fewer --axes",
                             PLOT_ROWS_MOST)) &&
              call_study(call, &study, error) && call_coverage(call, &study, &coverage, error);
    if (ok) {
        coverage_describe(call, &study, &coverage, &result->figure.caption);
        figure_coverage(&result->figure, &coverage, prior_is_set(&study.prior));
        coverage_tabulate(&coverage, &result->data);
        coverage_caveats(&study, &coverage, &result->notes);
    }
    coverage_free(&coverage);
    return ok;
}
