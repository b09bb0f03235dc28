#include "ui/commands/compare/run_tables.h"

#include "ui/commands/compare/bin_columns.h"
#include "ui/commands/compare/run_words.h"
#include "ui/output/prose.h"

static const char *const statistic_words[] = {"mean", "16% point", "median", "84% point"};

enum { METHODS_ACROSS = 7 };

static void add_data_columns(struct grid *data)
{
    static const char *const meanings[] = {
        "Mean of the stars' deviations: a fraction, or for d_A in units of the error",
        "16% point of the deviations", "Median of the deviations", "84% point of the deviations"};
    grid_bin_columns(data);
    grid_columns(data, "<method,<quantity");
    grid_describe(data, "", "meta.id", "The measure of deviation from the reference");
    grid_column(data, "count", false);
    grid_describe(data, "", "meta.number", "Stars that have this deviation");
    for (int statistic = STATISTIC_MEAN; statistic <= STATISTIC_P84; statistic++) {
        grid_column(data, statistic_names[statistic], false);
        grid_describe(data, "", "arith.ratio", meanings[statistic]);
    }
}

void run_tabulate(const struct run *run, int quantity, struct grid *data)
{
    grid_free(data);
    add_data_columns(data);
    for (int i = 0; i < run->finished_bins; i++) {
        for (size_t m = 0; m < run->methods.count; m++) {
            for (int q = 0; q < run_quantity_count(run); q++) {
                if (quantity != QUANTITIES_ALL && q != quantity)
                    continue;
                const struct summary *summary = &run->bin[i].summary[m][q];
                grid_bin(data, &run->bins, i);
                grid_text(data, method_name(run->methods.items[m]).text);
                grid_text(data, run_quantity_name(run, q).text);
                grid_integer(data, summary->count);
                for (int statistic = STATISTIC_MEAN; statistic <= STATISTIC_P84; statistic++)
                    grid_real(data, summary_get(summary, statistic));
            }
        }
    }
}

/* The methods of one table, which has room for only so many. */
struct span {
    size_t first, end;
};

/* Start from {0}. False after the last. */
static bool next_span(const struct run *run, struct span *span)
{
    span->first = span->end;
    span->end += METHODS_ACROSS;
    span->end = span->end < run->methods.count ? span->end : run->methods.count;
    return span->first < span->end;
}

static void add_method_columns(struct grid *grid, const struct run *run, struct span span)
{
    for (size_t m = span.first; m < span.end; m++)
        grid_column(grid, method_name(run->methods.items[m]).text, false);
}

struct number_text run_spell_deviation(const struct run *run, bool of_errors, double deviation)
{
    return prose_percent(run->axes.count && !of_errors ? deviation / 100 : deviation);
}

static void add_deviations(struct grid *grid, const struct run *run, int bin, struct span span,
                           int quantity, int statistic)
{
    for (size_t m = span.first; m < span.end; m++) {
        double deviation = summary_get(&run->bin[bin].summary[m][quantity], statistic);
        grid_printf(grid, "%7s",
                    run_spell_deviation(run, run_quantity_is_error(run, quantity), deviation).text);
    }
}

static void display_quantity(const struct run *run, struct span span, int quantity, int statistic,
                             struct text *out)
{
    struct grid grid = {0};
    grid_columns(&grid, "<fraction,stars");
    add_method_columns(&grid, run, span);
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        if (!bin->used)
            continue;
        int64_t count = 0;
        for (size_t m = 0; m < run->methods.count; m++)
            if (bin->summary[m][quantity].count > count)
                count = bin->summary[m][quantity].count;
        bool unsteady = run_is_unsteady(run, i, quantity);
        grid_printf(&grid, "%s%s", bins_label(&run->bins, i).text, unsteady ? "*" : "");
        grid_integer(&grid, count);
        add_deviations(&grid, run, i, span, quantity, statistic);
        if (unsteady && statistic == STATISTIC_MEAN) {
            grid_text(&grid, "   median");
            grid_text(&grid, "");
            add_deviations(&grid, run, i, span, quantity, STATISTIC_MEDIAN);
        }
    }
    grid_print(&grid, out);
}

static void display_heading(const struct run *run, int quantity, int statistic, struct text *out)
{
    const struct axis *axis = run_quantity_axis(run, quantity);
    struct text meaning = {0};
    if (!axis)
        text_printf(&meaning, "%s, in percent%s", quantity_meanings[quantity],
                    run_judged_quantity(run, quantity) == quantity ? ""
                                                                   : " of the Galactocentric one");
    else if (run_quantity_is_error(run, quantity))
        text_printf(&meaning, "error of %s, in percent", axis->name);
    else
        text_printf(&meaning, "mean of %s, in sigma", axis->name);
    prose_paragraph(out, "\n%s: deviation of the %s (each bin's %s)",
                    run_quantity_name(run, quantity).text, text_string(&meaning),
                    statistic_words[statistic]);
    text_free(&meaning);
}

void run_display_quantities(const struct run *run, const struct report_choice *choice,
                            struct text *out)
{
    for (int q = 0; q < run_quantity_count(run); q++) {
        if (choice->quantity != QUANTITIES_ALL && choice->quantity != q)
            continue;
        display_heading(run, q, choice->statistic, out);
        for (struct span span = {0, 0}; next_span(run, &span);)
            display_quantity(run, span, q, choice->statistic, out);
    }
}

static bool judges_errors_by_median(const struct run *run, enum statistic statistic)
{
    for (int i = 0; i < run->finished_bins; i++)
        if (statistic == STATISTIC_MEAN && run_is_unsteady(run, i, QUANTITY_DSIGMA_R))
            return true;
    return false;
}

/* Returns whether any range is open-ended. */
static bool display_criteria(const struct run *run, struct span span, enum statistic statistic,
                             struct text *out)
{
    struct grid grid = {0};
    bool any_open = false, by_median = judges_errors_by_median(run, statistic);
    grid_columns(&grid, "<");
    add_method_columns(&grid, run, span);
    for (int i = 0; i < CRITERION_COUNT; i++) {
        struct criterion criterion = paper_criteria[i];
        grid_printf(&grid, "%s within %g%%%s", criterion.of_errors ? "errors" : "means",
                    100 * criterion.limit, criterion.of_errors && by_median ? "*" : "");
        for (size_t m = span.first; m < span.end; m++) {
            struct reach reach = run_meets_up_to(run, m, criterion, statistic);
            if (run_is_reference(run, m)) {
                grid_text(&grid, "itself");
                continue;
            }
            grid_printf(&grid, isnan(reach.fraction) ? "    - " : "%5.4g%c", reach.fraction,
                        reach.is_open ? '+' : ' ');
            any_open |= reach.is_open;
        }
    }
    grid_print(&grid, out);
    return any_open;
}

static void display_ranges(const struct run *run, enum statistic statistic, struct text *out)
{
    prose_paragraph(
        out,
        "\nLargest parallax fraction (parallax_error/parallax) at which each method "
        "meets the limit, judged by each bin's %s%s (- if the first bin fails):",
        statistic_words[statistic],
        run_judged_quantity(run, QUANTITY_DR) == QUANTITY_DR ? "" : ", as seen from the Sun");
    bool any_open = false;
    for (struct span span = {0, 0}; next_span(run, &span);)
        any_open |= display_criteria(run, span, statistic, out);
    if (any_open)
        text_append(out, "+ The method did not fail there: no stars were tested just beyond.\n");
}

static void add_good_methods(struct grid *grid, const struct run *run, int bin,
                             enum statistic statistic)
{
    struct text good = {0};
    for (size_t m = 0; m < run->methods.count; m++)
        if (!run_is_reference(run, m) && run_meets_limits(run, bin, m, statistic))
            text_append_item(&good, ", ", method_name(run->methods.items[m]).text);
    grid_text(grid, good.length                ? good.bytes
                    : run->bin[bin].unanswered ? "(no reference)"
                                               : "(none of these)");
    text_free(&good);
}

/* An axis's deviations need not grow with the parallax fraction, so each bin gets a verdict. */
static void display_verdicts(const struct run *run, enum statistic statistic, struct text *out)
{
    struct text limits = {0};
    struct grid grid = {0};
    run_describe_limits(run, &limits);
    prose_paragraph(out, "\nMethods with %s (each bin's %s):", text_string(&limits),
                    statistic_words[statistic]);
    grid_columns(&grid, "<fraction,stars,<good enough on every axis");
    for (int i = 0; i < run->finished_bins; i++) {
        if (!run->bin[i].used)
            continue;
        grid_printf(&grid, "%s%s", bins_label(&run->bins, i).text,
                    run->bin[i].dominated ? "*" : "");
        grid_integer(&grid, run->bin[i].used);
        add_good_methods(&grid, run, i, statistic);
    }
    grid_print(&grid, out);
    text_free(&limits);
}

void run_display_summary(const struct run *run, enum statistic statistic, struct text *out)
{
    (run->axes.count ? display_verdicts : display_ranges)(run, statistic, out);
    prose_paragraph(out,
                    "This is agreement with %s in a bin as a whole. recommend gives the share of "
                    "stars that pass, and coverage tests against the truth.",
                    method_name(run->reference).text);
}
