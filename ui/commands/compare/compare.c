#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

#include <string.h>

enum { FIRST_QUANTITY_COLUMN = 3 };

struct watching {
    struct call *call;
    const struct run *run;
    bool streams;          /* rows go out as they come, since none need sorting */
    struct text dominated; /* the first few ids whose reference is */
};

static bool add_star_rows(void *context, const struct star *star,
                          const struct deviations *deviations, bool reference_dominated,
                          struct error *error)
{
    struct watching *watching = context;
    if (reference_dominated && watching->dominated.length < 1000)
        text_printf(&watching->dominated, " %lld", (long long)star->id);
    struct grid *data = &watching->call->result.data;
    for (size_t m = 0; m < watching->run->methods.count; m++) {
        grid_integer(data, star->id);
        grid_real(data, star_fraction(star));
        grid_text(data, method_name(watching->run->methods.items[m]).text);
        for (int q = 0; q < QUANTITY_COUNT; q++)
            grid_real(data, deviations[m].of[q]);
    }
    return !watching->streams || call_flush(watching->call, false, error);
}

static void display_sources(const struct run *run, struct result *result)
{
    struct grid shown = {0};
    struct text settings = {0};
    run_describe(run, &settings);
    prose_paragraph(&result->display, "%s\nDeviations in percent:", text_string(&settings));
    text_free(&settings);
    grid_columns(&shown, "source_id,fraction,<method,dr,dv,dsigma_r,dsigma_v");
    for (size_t i = 0; i < grid_rows(&result->data); i++) {
        const struct cell *row = grid_row(&result->data, i);
        grid_add(&shown, row[0]);
        grid_printf(&shown, "%.4f", row[1].real);
        grid_add(&shown, row[2]);
        for (int q = 0; q < QUANTITY_COUNT; q++)
            grid_text(&shown, prose_percent(cell_number(&row[FIRST_QUANTITY_COLUMN + q])).text);
    }
    grid_print(&shown, &result->display);
}

static bool compare_per_source(struct call *call, struct study *study, struct run *run,
                               struct error *error)
{
    struct result *result = &call->result;
    grid_columns(&result->data, "source_id,parallax_fraction,method,dr,dv,dsigma_r,dsigma_v");
    const char *sort = call_option(call, "sort");
    int column = sort ? grid_find_column(&result->data, sort + (*sort == '-')) : 0;
    int64_t limit = 0;
    if (call_option(call, "quantity") || call_option(call, "statistic"))
        return usage_failure(error, "--quantity and --statistic do not go with --per-source");
    if (column < 0)
        return usage_failure(error,
                             "cannot sort by '%s'; name dr, dv, dsigma_r, dsigma_v, "
                             "parallax_fraction, method or source_id",
                             sort);
    if (!call_whole_number(call, "limit", 0, INT64_MAX, &limit, error))
        return false;

    struct watching watching = {call, run, !sort && !limit && result->format != FORMAT_TABLE, {0}};
    struct compare_observer observer = {.star_done = add_star_rows, .context = &watching};
    bool ok = call_compare(call, study, run, &observer, error);
    if (ok && watching.dominated.length)
        text_printf(&result->notes,
                    "One draw near zero parallax dominates %s's variance for these stars, so their "
                    "dsigma_r and dsigma_v measure the reference, not the method:%s%s\n",
                    method_name(run->reference).text, watching.dominated.bytes,
                    watching.dominated.length < 1000 ? "" : " ...");
    text_free(&watching.dominated);
    if (!ok)
        return false;
    if (sort)
        grid_sort(&result->data, (size_t)column, column >= FIRST_QUANTITY_COLUMN || *sort == '-');
    if (limit)
        grid_keep_rows(&result->data, (size_t)limit);
    if (result->format == FORMAT_TABLE)
        display_sources(run, result);
    note_if_simulated(call, run->releases);
    return true;
}

static void preview_bins(void *context, const struct run *run)
{
    struct call *call = context;
    const struct frontend *frontend = call->session->frontend;
    if (!frontend->preview)
        return;
    run_tabulate(run, -1, &call->result.data);
    frontend->preview(frontend->context, &call->result);
}

static bool compare_per_bin(struct call *call, struct study *study, struct run *run,
                            struct error *error)
{
    struct report_choice choice;
    struct compare_observer observer = {.bin_done = preview_bins, .context = call};
    if (call_option(call, "sort") || call_option(call, "limit"))
        return usage_failure(error, "--sort and --limit go with --per-source");
    if (!call_report_choice(call, &choice, error) ||
        !call_compare(call, study, run, &observer, error))
        return false;
    run_report(call, run, &choice);

    struct error not_stored;
    if (study->has_what_if)
        return true;
    if (!run_store(study->workspace, run, &not_stored))
        text_printf(&call->result.notes, "This run was not stored: %s\n", not_stored.message);
    else if (call->result.format == FORMAT_TABLE)
        text_printf(&call->result.notes, "Run %lld took %s.\n", (long long)run->id,
                    number_duration(run->seconds).text);
    return true;
}

/* Narrows the bins to the one that --bin names. Its stars are the same as among all the bins. */
static bool choose_bin(struct call *call, struct error *error)
{
    struct bins *bins = &call->settings.bins;
    int64_t bin = 0;
    if (!call_whole_number(call, "bin", 1, bins->count, &bin, error))
        return false;
    if (bin)
        *bins = (struct bins){1, {bins->edge[bin - 1], bins->edge[bin]}};
    return true;
}

static bool run_compare(struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    bool ok = choose_bin(call, error) && call_study(call, &study, error) &&
              (call_option(call, "per-source") ? compare_per_source : compare_per_bin)(call, &study,
                                                                                       &run, error);
    if (!ok && error->kind == ERROR_INTERRUPTED && !call_option(call, "with"))
        text_append(&call->result.notes, "Finished results are cached: the same command goes on "
                                         "from here.\n");
    run_free(&run);
    return ok;
}

static const char *const sort_words[] = {
    "dr", "dv", "dsigma_r", "dsigma_v", "parallax_fraction", "method", "source_id", NULL};

static const struct option options[] = {
    REPORT_OPTIONS,
    {"bin", "NUMBER", "Only this bin, counting from 1", VALUE_OTHER, NULL},
    {"per-source", NULL, "A row for each star and method", VALUE_OTHER, NULL},
    {"sort", "COLUMN", "With --per-source: by a deviation, worst first, or by another column",
     VALUE_OTHER, sort_words},
    {"limit", "COUNT", "With --per-source: only the first rows", VALUE_OTHER, NULL},
    WITH_OPTION,
    {0},
};

const struct command compare_command = {
    .name = "compare",
    .arguments = "",
    .summary = "Measure each method against the reference, bin by bin",
    .details = "For stars drawn from each bin, it finds how far each method's mean position (dr), "
               "mean velocity (dv) and their errors (dsigma_r, dsigma_v) lie from the reference's: "
               "the length of the difference over the length of the reference's vector. The table "
               "is in percent. csv and json give fractions, with each bin's mean, median and 16% "
               "and 84% points. Monte Carlo results are cached, so a repeat is quick.",
    .examples = "compare\n"
                "compare --methods linear,second --reference closed --per-bin all\n"
                "compare --per-source --bin 10 --methods second --sort dsigma_v --limit 5\n",
    .options = options,
    .settings = "all",
    .run = run_compare,
};
