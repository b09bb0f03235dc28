#include "base/output_file.h"
#include "plots/figures.h"
#include "plots/render.h"
#include "study/compare/paper.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/paper_report.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/compare/timing.h"
#include "ui/commands/describe.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/plot/plot_kinds.h"

#include <stdio.h>
#include <unistd.h>

struct reproduction {
    struct call *call;
    struct study study;
    struct run run, split; /* in the paper's bins, and in those of its claims */
    struct timing timing;
    struct paper_survey survey;
    double catalog_row_seconds;
    struct text path, missing;
};

/* Lasts until the next call. */
static const char *path_of(struct reproduction *work, const char *stem, const char *ending)
{
    text_truncate(&work->path, 0);
    text_printf(&work->path, "%s/%s.%s", work->call->arguments[0], stem, ending);
    return text_string(&work->path);
}

/* The paper's settings replace the session's. Only options of this command override them. */
static bool take_paper_settings(struct call *call, struct error *error)
{
    const char *texts[SETTING_COUNT];
    for (int i = 0; i < SETTING_COUNT; i++)
        texts[i] = call->settings.text[i];
    for (const struct paper_setting *paper = paper_settings; paper->name; paper++) {
        bool quick = call_option(call, "quick") && paper->quick_value;
        if (!call_option(call, paper->name))
            texts[setting_find(paper->name)] = quick ? paper->quick_value : paper->value;
        else if (paper->essential)
            return usage_failure(error,
                                 "reproduce does not take --%s, because the paper's claims "
                                 "depend on it; use compare",
                                 paper->name);
    }
    return settings_parse(texts, &call->settings, error);
}

/* Saves a result's figure and its table, and frees it. */
static bool save_all(struct reproduction *work, const char *stem, struct result *result,
                     struct error *error)
{
    const struct progress *progress = work->call->progress;
    bool ok = grid_save(&result->data, path_of(work, stem, "csv"), error) &&
              figure_save(&result->figure, path_of(work, stem, "png"), progress, error) &&
              figure_save(&result->figure, path_of(work, stem, "pdf"), progress, error);
    result_free(result);
    return ok;
}

/* Draws as `plot KIND [STAR] --data` does, with this call's settings. */
static bool plot_into_folder(struct reproduction *work, bool (*plot)(struct call *, struct error *),
                             const char *star, const char *stem, struct error *error)
{
    static const struct option output = {.name = "output"}, data = {.name = "data"};
    struct call own = {
        .session = work->call->session,
        .progress = work->call->progress,
        .command = &plot_command,
        .settings = work->call->settings,
        .argument_count = star ? 2 : 1,
        .arguments = (const char *[]){"", star},
        .option_count = 2,
        .options = (struct given_option[]){{&output, ""}, {&data, ""}},
    };
    bool drawn = plot(&own, error), ok = drawn && save_all(work, stem, &own.result, error);
    /* A sample without colours has no HR diagram, and is worth reproducing all the same. */
    if (!drawn && error->kind == ERROR_FAILED) {
        text_printf(&work->missing, "No %s: %s.\n", stem, error->message);
        for (const char *const *ending = (const char *[]){"png", "pdf", "csv", NULL}; *ending;
             ending++)
            unlink(path_of(work, stem, *ending)); /* an earlier run's would pass for this one's */
        ok = true;
    }
    text_free(&own.joined);
    result_free(&own.result);
    return ok;
}

static bool draw_stars(struct reproduction *work, struct error *error)
{
    static const char *const stems[PAPER_CORNER_COUNT] = {"fig5a-corner", "fig5b-corner"};
    bool ok = paper_survey(&work->study, &work->survey, error) &&
              plot_into_folder(work, plot_galaxy, NULL, "fig3-galaxy", error) &&
              plot_into_folder(work, plot_hr, NULL, "fig4-hr", error);
    for (int i = 0; ok && i < PAPER_CORNER_COUNT && work->survey.corners[i].found; i++) {
        char id[24];
        snprintf(id, sizeof id, "%lld", (long long)work->survey.corners[i].id);
        ok = plot_into_folder(work, plot_corner, id, stems[i], error);
    }
    return ok;
}

static bool measure_methods(struct reproduction *work, struct error *error)
{
    struct result result = {0};
    if (!call_compare(work->call, &work->study, &work->run, NULL, error))
        return false;
    present_accuracy(&work->run, PANELS_ALL, &result);
    if (!save_all(work, "fig1-accuracy", &result, error) ||
        !call_time_methods(work->call, &work->study, &work->timing, error))
        return false;
    present_timing(&work->study, &work->timing, &result);
    return save_all(work, "fig2-timing", &result, error);
}

static void add_catalog_row(void *grid, const struct catalog_row *row)
{
    for (size_t k = 0; k < ((struct grid *)grid)->column_count; k++)
        grid_add(grid, row->cells[k]);
}

static bool write_excerpt(struct reproduction *work, struct error *error)
{
    struct catalog_recipe recipe = catalog_default_recipe(NULL);
    struct catalog_layout layout;
    struct grid grid = {0};
    catalog_layout_make(&work->study, &recipe, &layout);
    for (size_t k = 0; k < layout.count; k++)
        grid_column(&grid, layout.columns[k].name, false);
    bool ok = paper_excerpt(&work->study, &work->run.bins, &layout, add_catalog_row, &grid,
                            &work->catalog_row_seconds, error) &&
              grid_save(&grid, path_of(work, "table1-catalog", "csv"), error);
    grid_free(&grid);
    return ok;
}

static bool measure_for_claims(struct reproduction *work, struct error *error)
{
    struct grid grid = {0};
    if (!paper_compare_split(&work->study, &work->run, &work->split, error))
        return false;
    run_tabulate(&work->split, QUANTITIES_ALL, &grid);
    bool ok = grid_save(&grid, path_of(work, "claims-accuracy", "csv"), error);
    grid_free(&grid);
    return ok;
}

static bool write_report(struct reproduction *work, struct error *error)
{
    struct claim claims[CLAIM_COUNT];
    struct text report = {0};
    struct evidence evidence = {&work->split, &work->timing, work->catalog_row_seconds,
                                work->survey.counts};
    claims_judge(&evidence, claims);
    paper_report(&work->split, claims, &work->call->result, &report);
    run_record(work->call, &work->split);
    text_printf(&report, "%s%s", work->missing.length ? "\n" : "", text_string(&work->missing));
    text_append(&work->call->result.notes, text_string(&work->missing));
    const char *path = path_of(work, "report", "md");
    bool ok = output_file_save(path, report.bytes, report.length, error);
    if (ok)
        text_printf(&work->call->result.notes, "Wrote %s, with the figures and tables beside it.\n",
                    path);
    note_if_simulated(work->call, work->run.releases);
    text_free(&report);
    return ok;
}

/* The quick figures come first, so that a missing gnuplot is met before the long comparison. */
static bool run_reproduce(struct call *call, struct error *error)
{
    struct reproduction work = {.call = call};
    bool ok = take_paper_settings(call, error) && call_study(call, &work.study, error) &&
              make_folders(call->arguments[0], error) && draw_stars(&work, error) &&
              measure_methods(&work, error) && measure_for_claims(&work, error) &&
              write_excerpt(&work, error) && write_report(&work, error);
    run_free(&work.run);
    run_free(&work.split);
    text_free(&work.path);
    text_free(&work.missing);
    return ok;
}

static const struct option options[] = {
    {"quick", NULL, "Use 30 stars per bin, not the paper's 1,000", VALUE_OTHER, NULL},
    {0},
};

const struct command reproduce_command = {
    .name = "reproduce",
    .arguments = "FOLDER",
    .least = 1,
    .most = 1,
    .summary = "Redo the whole paper on the current sample, and check it",
    .details =
        "Writes the five figures as PNG and PDF, the tables behind them, a catalog excerpt, "
        "and report.md, which lists each numerical claim beside what was just measured. It "
        "uses the paper's settings (1,000 stars per bin, mc7, the paper corrections), unless "
        "--per-bin, --reference or --corrections is given with it. Claims about the paper's own "
        "Python timings, or about the whole of DR3 when the sample is smaller, are marked as not "
        "tested.",
    .examples = "reproduce paper --quick --reference mc6\n",
    .options = options,
    .settings = "sample, where, sun, seed, threads, kernel, format",
    .argument_kind = VALUE_FILE,
    .run = run_reproduce,
};
