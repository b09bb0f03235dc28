#include "ui/commands/compare/run_report.h"

#include "ui/commands/describe.h"
#include "ui/output/prose.h"

#include <stdio.h>
#include <string.h>

const char *const statistic_names[] = {"mean", "p16", "median", "p84", NULL};

static const char *const statistic_words[] = {"mean", "16% point", "median", "84% point"};

enum { METHODS_ACROSS = 7 };

bool call_report_choice(const struct call *call, struct report_choice *choice, struct error *error)
{
    *choice = (struct report_choice){-1, STATISTIC_MEAN};
    return call_choice(call, "quantity", &choice->quantity, error) &&
           call_choice(call, "statistic", &choice->statistic, error);
}

bool call_compare(struct call *call, struct study *study, struct run *run,
                  const struct compare_observer *observer, struct error *error)
{
    const struct settings *settings = &call->settings;
    snprintf(run->sample, sizeof run->sample, "%s", study->sample.name);
    snprintf(run->frame, sizeof run->frame, "%s", frame_names[settings->frame]);
    snprintf(run->corrections, sizeof run->corrections, "%s",
             corrections_spell(study->corrections));
    snprintf(run->kernel, sizeof run->kernel, "%s", settings->kernel->name);
    text_append(&run->sun, settings->text[SETTING_SUN]);
    if (study->where)
        text_append(&run->where, study->where);
    append_what_if(call, &run->what_if);
    run->seed = settings->seed;
    run->methods = settings->methods;
    run->reference = settings->reference;
    run->bins = settings->bins;
    run->per_bin = settings->per_bin;
    return compare_methods(study, run, observer, error);
}

void run_describe(const struct run *run, struct text *out)
{
    text_printf(out, "Sample %s%s%s%s; corrections %s\n",
                describe_sample(run->sample, run->releases).text,
                run->where.length ? ", where " : "", text_string(&run->where),
                text_string(&run->what_if), describe_corrections(run->corrections, run->releases));
    text_printf(out, "Reference %s; %s frame; seed %lld; ", method_name(run->reference).text,
                run->frame, (long long)run->seed);
    if (run->per_bin == PER_BIN_ALL)
        text_append(out, "all stars of each bin");
    else
        text_printf(out, "up to %s a bin", number_counted(run->per_bin, "star").text);
}

/* Whether one draw dominates the reference for some of the stars that a summary is of. */
static bool is_unsteady(const struct run_bin *bin, int quantity, int64_t count)
{
    return bin->dominated && count && quantity >= QUANTITY_DSIGMA_R;
}

void run_tabulate(const struct run *run, int quantity, struct grid *data)
{
    grid_free(data);
    grid_columns(data, "bin_low,bin_high,<method,<quantity,count,mean,p16,median,p84,unsteady");
    data->hidden = 1;
    for (int i = 0; i < run->finished_bins; i++) {
        for (size_t m = 0; m < run->methods.count; m++) {
            for (int q = 0; q < QUANTITY_COUNT; q++) {
                if (quantity >= 0 && q != quantity)
                    continue;
                const struct summary *summary = &run->bin[i].summary[m][q];
                grid_real(data, run->bins.edge[i]);
                grid_real(data, run->bins.edge[i + 1]);
                grid_text(data, method_name(run->methods.items[m]).text);
                grid_text(data, quantity_names[q]);
                grid_integer(data, summary->count);
                for (int statistic = STATISTIC_MEAN; statistic <= STATISTIC_P84; statistic++)
                    grid_real(data, summary_get(summary, statistic));
                grid_integer(data, is_unsteady(&run->bin[i], q, summary->count));
            }
        }
    }
}

/* The methods of one table, which has room for only so many. */
struct span {
    size_t first, end;
};

static void add_method_columns(struct grid *grid, const struct run *run, struct span span)
{
    for (size_t m = span.first; m < span.end; m++)
        grid_column(grid, method_name(run->methods.items[m]).text, false);
}

static void add_percentages(struct grid *grid, const struct run_bin *bin, struct span span,
                            int quantity, int statistic)
{
    for (size_t m = span.first; m < span.end; m++)
        grid_printf(grid, "%7s",
                    prose_percent(summary_get(&bin->summary[m][quantity], statistic)).text);
}

static void display_quantity(const struct run *run, struct span span, int quantity, int statistic,
                             struct text *out)
{
    struct grid grid = {0};
    text_printf(out, "\n%s: deviation of the %s, in percent (each bin's %s)\n",
                quantity_names[quantity], quantity_meanings[quantity], statistic_words[statistic]);
    grid_columns(&grid, "<fraction,stars");
    add_method_columns(&grid, run, span);
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        int64_t count = 0;
        for (size_t m = 0; m < run->methods.count; m++)
            if (bin->summary[m][quantity].count > count)
                count = bin->summary[m][quantity].count;
        bool unsteady = is_unsteady(bin, quantity, count);
        grid_printf(&grid, "%s%s", bins_label(&run->bins, i).text, unsteady ? "*" : "");
        grid_integer(&grid, count);
        add_percentages(&grid, bin, span, quantity, statistic);
        if (unsteady && statistic == STATISTIC_MEAN) {
            grid_text(&grid, "   median");
            grid_text(&grid, "");
            add_percentages(&grid, bin, span, quantity, STATISTIC_MEDIAN);
        }
    }
    grid_print(&grid, out);
}

double run_judged_deviation(const struct run *run, int bin, size_t method, int first_quantity,
                            int statistic)
{
    const struct summary *pair = &run->bin[bin].summary[method][first_quantity];
    if (pair[0].count < run->bin[bin].used ||
        method_equals(run->methods.items[method], run->reference))
        return NAN;
    if (run->bin[bin].dominated && first_quantity == QUANTITY_DSIGMA_R &&
        statistic == STATISTIC_MEAN)
        statistic = STATISTIC_MEDIAN;
    return fmax(summary_get(&pair[0], statistic), summary_get(&pair[1], statistic));
}

/* The upper edge of the last bin, from the first on, in which a pair of deviations stays within
 * `limit`; NaN if even the first fails. Empty bins are passed over. */
static double good_up_to(const struct run *run, size_t method, int first_quantity, int statistic,
                         double limit)
{
    double edge = NAN;
    for (int i = 0; i < run->finished_bins; i++) {
        if (!run->bin[i].used)
            continue;
        if (!(run_judged_deviation(run, i, method, first_quantity, statistic) <= limit))
            break;
        edge = run->bins.edge[i + 1];
    }
    return edge;
}

static void display_findings(const struct run *run, struct span span, int statistic,
                             struct text *out)
{
    static const struct {
        int first_quantity;
        double limit;
    } findings[] = {{QUANTITY_DR, 0.01},
                    {QUANTITY_DR, 0.002},
                    {QUANTITY_DSIGMA_R, 0.1},
                    {QUANTITY_DSIGMA_R, 0.01}};
    struct grid grid = {0};
    text_printf(out, "\nFindings: the upper edge of the last bin up to which each bin's %s shows\n",
                statistic_words[statistic]);
    grid_columns(&grid, "<");
    add_method_columns(&grid, run, span);
    for (size_t i = 0; i < sizeof findings / sizeof *findings; i++) {
        grid_printf(&grid, "%s within %g%%",
                    findings[i].first_quantity == QUANTITY_DR ? "means" : "errors",
                    100 * findings[i].limit);
        for (size_t m = span.first; m < span.end; m++) {
            double edge =
                good_up_to(run, m, findings[i].first_quantity, statistic, findings[i].limit);
            if (method_equals(run->methods.items[m], run->reference))
                grid_text(&grid, "itself");
            else
                grid_printf(&grid, isnan(edge) ? "     -" : "%6.4g", edge);
        }
    }
    grid_print(&grid, out);
}

void run_display(const struct run *run, const struct report_choice *choice, struct text *out)
{
    struct text settings = {0};
    run_describe(run, &settings);
    prose_paragraph(out, "%s\nBins are of the parallax fraction, parallax_error/parallax.",
                    text_string(&settings));
    text_free(&settings);
    for (struct span span = {0, 0}; span.end < run->methods.count; span.first = span.end) {
        span.end = span.first + METHODS_ACROSS < run->methods.count ? span.first + METHODS_ACROSS
                                                                    : run->methods.count;
        for (int q = 0; q < QUANTITY_COUNT; q++)
            if (choice->quantity < 0 || choice->quantity == q)
                display_quantity(run, span, q, choice->statistic, out);
        if (choice->quantity < 0)
            display_findings(run, span, choice->statistic, out);
    }
}

void run_caveats(const struct run *run, struct text *out)
{
    struct text short_bins = {0}, unsteady = {0};
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        struct bin_label label = bins_label(&run->bins, i);
        if (bin->used < (run->per_bin == PER_BIN_ALL ? 1 : run->per_bin))
            text_printf(&short_bins, "%s%s (%lld)", short_bins.length ? ", " : "", label.text,
                        (long long)bin->used);
        if (bin->dominated)
            text_printf(&unsteady, "%s%s (%lld of %lld)", unsteady.length ? ", " : "", label.text,
                        (long long)bin->dominated, (long long)bin->used);
    }
    if (short_bins.length)
        text_printf(out, "Short of stars: %s.\n", text_string(&short_bins));
    if (unsteady.length)
        text_printf(out,
                    "* One draw near zero parallax dominates %s's variance for stars in %s. There, "
                    "errors are judged by their median; --reference closed is steady.\n",
                    method_name(run->reference).text, text_string(&unsteady));
    text_free(&short_bins);
    text_free(&unsteady);
}

void run_report(struct call *call, const struct run *run, const struct report_choice *choice)
{
    struct result *result = &call->result;
    struct text footnotes = {0};
    text_append(&result->caveats, text_string(&result->notes));
    run_tabulate(run, choice->quantity, &result->data);
    run_display(run, choice, &result->display);
    run_caveats(run, result->format == FORMAT_TABLE ? &footnotes : &result->notes);
    if (footnotes.length) {
        text_append(&result->display, "\n");
        prose_wrap(&result->display, footnotes.bytes, PAGE_WIDTH);
    }
    text_free(&footnotes);
    note_if_simulated(call, run->releases);
}
