#include "ui/commands/compare/run_tables.h"

#include "ui/commands/compare/bin_columns.h"
#include "ui/output/prose.h"

static const char *const statistic_words[] = {"mean", "16% point", "median", "84% point"};

enum { METHODS_ACROSS = 7 };

static void add_data_columns(struct grid *data)
{
    static const char *const meanings[] = {
        "Mean of the stars' deviations, as a fraction", "16% point of the deviations",
        "Median of the deviations", "84% point of the deviations"};
    grid_bin_columns(data);
    grid_columns(data, "<method,<quantity");
    grid_describe(data, "", "meta.id", "The measure of deviation from the reference");
    grid_column(data, "count", false);
    grid_describe(data, "", "meta.number", "Stars that have this deviation");
    for (int statistic = STATISTIC_MEAN; statistic <= STATISTIC_P84; statistic++) {
        grid_column(data, statistic_names[statistic], false);
        grid_describe(data, "", "arith.ratio", meanings[statistic]);
    }
    grid_column(data, "unsteady", false);
    data->hidden = 1;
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
                grid_integer(data, run_is_unsteady(run, i, q));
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
    grid_columns(&grid, "<fraction,stars");
    add_method_columns(&grid, run, span);
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        int64_t count = 0;
        for (size_t m = 0; m < run->methods.count; m++)
            if (bin->summary[m][quantity].count > count)
                count = bin->summary[m][quantity].count;
        bool unsteady = run_is_unsteady(run, i, quantity);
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

void run_display_quantities(const struct run *run, const struct report_choice *choice,
                            struct text *out)
{
    for (int q = 0; q < run_quantity_count(run); q++) {
        if (choice->quantity != QUANTITIES_ALL && choice->quantity != q)
            continue;
        prose_paragraph(out, "\n%s: deviation of the %s, in percent%s (each bin's %s)",
                        run_quantity_name(run, q).text, quantity_meanings[q],
                        run_judged_quantity(run, q) == q ? "" : " of the Galactocentric one",
                        statistic_words[choice->statistic]);
        for (struct span span = {0, 0}; next_span(run, &span);)
            display_quantity(run, span, q, choice->statistic, out);
    }
}

static void display_criteria(const struct run *run, struct span span, enum statistic statistic,
                             struct text *out)
{
    struct grid grid = {0};
    grid_columns(&grid, "<");
    add_method_columns(&grid, run, span);
    for (int i = 0; i < CRITERION_COUNT; i++) {
        struct criterion criterion = run_criteria(run)[i];
        grid_printf(&grid, "%s within %g%%", criterion.of_errors ? "errors" : "means",
                    100 * criterion.limit);
        for (size_t m = span.first; m < span.end; m++) {
            double edge = run_meets_up_to(run, m, criterion, statistic);
            if (run_is_reference(run, m))
                grid_text(&grid, "itself");
            else
                grid_printf(&grid, isnan(edge) ? "     -" : "%6.4g", edge);
        }
    }
    grid_print(&grid, out);
}

void run_display_summary(const struct run *run, enum statistic statistic, struct text *out)
{
    prose_paragraph(
        out,
        "\nLargest parallax fraction (parallax_error/parallax) at which each method "
        "meets the limit, judged by each bin's %s%s:",
        statistic_words[statistic],
        run_judged_quantity(run, QUANTITY_DR) == QUANTITY_DR ? "" : ", as seen from the Sun");
    for (struct span span = {0, 0}; next_span(run, &span);)
        display_criteria(run, span, statistic, out);
    prose_paragraph(out,
                    "This measures agreement with %s. For closeness to the truth, see coverage.",
                    method_name(run->reference).text);
}
