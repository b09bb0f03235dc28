#include "ui/commands/compare/per_source.h"

#include "ui/commands/compare/run_tables.h"
#include "ui/commands/compare/run_words.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

#include <strings.h>

enum { FIRST_QUANTITY_COLUMN = 3, SPARE_ROWS = 4096, DOMINATED_NAMED_MOST = 50 };

struct listing {
    struct call *call;
    const struct run *run;
    int sort_column; /* −1 for the order of the bins */
    bool descending;
    int64_t limit; /* 0 for none */
    int64_t dominated_count;
    struct text dominated_ids;
};

/* The sort keeps the order of equal rows, so cutting early gives the same rows as cutting once. */
static void sort_and_cut(const struct listing *listing)
{
    struct grid *data = &listing->call->result.data;
    if (listing->sort_column >= 0)
        grid_sort(data, (size_t)listing->sort_column, listing->descending);
    if (listing->limit)
        grid_keep_rows(data, (size_t)listing->limit);
}

static bool add_star_rows(void *context, const struct compared_star *compared, struct error *error)
{
    struct listing *listing = context;
    const struct run *run = listing->run;
    struct result *result = &listing->call->result;
    if (compared->dominated && listing->dominated_count++ < DOMINATED_NAMED_MOST)
        text_printf(&listing->dominated_ids, " %lld", (long long)compared->star->id);
    for (size_t m = 0; m < run->methods.count; m++) {
        grid_integer(&result->data, compared->star->id);
        grid_real(&result->data, star_fraction(compared->star));
        grid_text(&result->data, method_name(run->methods.items[m]).text);
        for (int q = 0; q < run_quantity_count(run); q++)
            grid_real(&result->data, compared->of[m][q]);
    }
    if (listing->limit && grid_rows(&result->data) / 2 > (size_t)listing->limit + SPARE_ROWS)
        sort_and_cut(listing);
    bool streams = listing->sort_column < 0 && !listing->limit && result->format != FORMAT_TABLE;
    return !streams || call_flush(listing->call, false, error);
}

static void add_columns(const struct run *run, const char *leading, struct grid *grid)
{
    grid_columns(grid, leading);
    for (int q = 0; q < run_quantity_count(run); q++) {
        grid_column(grid, run_quantity_name(run, q).text, false);
        grid_describe(grid, "", "arith.ratio",
                      run->axes.count && !run_quantity_is_error(run, q)
                          ? "Deviation from the reference, in units of its error"
                          : "Deviation from the reference, as a fraction");
    }
}

static void display_rows(const struct run *run, struct result *result)
{
    struct grid shown = {0};
    struct text settings = {0};
    run_describe(run, &settings);
    prose_paragraph(&result->display, "%s\nDeviations%s in percent:", text_string(&settings),
                    run->axes.count ? " of means in sigma, and of errors" : "");
    text_free(&settings);
    add_columns(run, "source_id,fraction,<method", &shown);
    for (size_t i = 0; i < grid_rows(&result->data); i++) {
        const struct cell *row = grid_row(&result->data, i);
        grid_add(&shown, row[0]);
        grid_printf(&shown, "%.4f", row[1].real);
        grid_add(&shown, row[2]);
        for (int q = 0; q < run_quantity_count(run); q++)
            grid_text(&shown, run_spell_deviation(run, run_quantity_is_error(run, q),
                                                  cell_number(&row[FIRST_QUANTITY_COLUMN + q]))
                                  .text);
    }
    grid_print(&shown, &result->display);
}

static bool choose_order(struct listing *listing, struct error *error)
{
    const struct call *call = listing->call;
    const struct grid *data = &call->result.data;
    const char *sort = call_option(call, "sort");
    if (call_option(call, "quantity") || call_option(call, "statistic"))
        return usage_failure(error, "--quantity and --statistic cannot be used with --per-source");
    listing->sort_column = -1;
    for (size_t i = 0; sort && i < data->column_count; i++)
        if (strcasecmp(data->columns[i].name, sort + (*sort == '-')) == 0)
            listing->sort_column = (int)i;
    listing->descending = sort && (listing->sort_column >= FIRST_QUANTITY_COLUMN || *sort == '-');
    if (!sort || listing->sort_column >= 0)
        return call_whole_number(call, "limit", 0, INT64_MAX, &listing->limit, error);

    struct text names = {0};
    for (size_t i = 0; i < data->column_count; i++)
        text_append_item(&names, ", ", data->columns[i].name);
    error_set(error, ERROR_USAGE, "cannot sort by '%s'; choose from %s", sort, text_string(&names));
    text_free(&names);
    return false;
}

static void finish(struct listing *listing)
{
    const struct run *run = listing->run;
    struct result *result = &listing->call->result;
    run_input_caveats(run, &result->notes);
    if (listing->dominated_count)
        text_printf(
            &result->notes,
            "One draw dominates %s's variance for %s, so their %s "
            "measure the reference, not the method:%s%s\n",
            method_name(run->reference).text, number_counted(listing->dominated_count, "star").text,
            run->axes.count ? "deviations" : "dsigma columns", text_string(&listing->dominated_ids),
            listing->dominated_count > DOMINATED_NAMED_MOST ? " ..." : "");
    sort_and_cut(listing);
    if (result->format == FORMAT_TABLE)
        display_rows(run, result);
    run_record(listing->call, run);
    note_if_simulated(listing->call, run->releases);
}

bool compare_per_source(struct call *call, struct study *study, struct run *run,
                        struct error *error)
{
    struct listing listing = {.call = call, .run = run};
    struct compare_observer observer = {
        .star_done = add_star_rows, .context = &listing, .skips_summaries = true};
    add_columns(run, "source_id,parallax_fraction,method", &call->result.data);
    bool ok = choose_order(&listing, error) && compare_methods(study, run, &observer, error);
    if (ok)
        finish(&listing);
    text_free(&listing.dominated_ids);
    return ok;
}
