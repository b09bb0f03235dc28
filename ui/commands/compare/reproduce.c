#include "base/clock.h"
#include "base/output_file.h"
#include "plots/figures.h"
#include "plots/render.h"
#include "study/compare/claims.h"
#include "study/compare/pick.h"
#include "ui/commands/catalog/catalog_order.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/paper_report.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/compare/timing.h"
#include "ui/commands/describe.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/plot/plot_kinds.h"

#include <stdio.h>
#include <unistd.h>

enum { CORNER_COUNT = 2, EXCERPT_PER_BIN = 10 };

static const struct {
    int64_t id;
    double fraction;
    const char *stem;
} paper_corners[CORNER_COUNT] = {
    {2149392370122774528, 0.001, "fig5a-corner"},
    {2070799897454308224, 0.199, "fig5b-corner"},
};

struct reproduction {
    struct call *call;
    struct study study;
    struct run run;
    struct timing timing;
    struct evidence evidence;
    struct {
        int64_t id;
        double miss; /* of the paper's parallax fraction; negative for the paper's own star */
    } corners[CORNER_COUNT];
    struct text path, missing;
};

/* Lasts until the next call. */
static const char *path_of(struct reproduction *work, const char *stem, const char *ending)
{
    text_truncate(&work->path, 0);
    text_printf(&work->path, "%s/%s.%s", work->call->arguments[0], stem, ending);
    return text_string(&work->path);
}

/* The paper's settings, but for those that this very command overrides. */
static bool take_paper_settings(struct call *call, struct error *error)
{
    const char *texts[SETTING_COUNT],
        *paper[SETTING_COUNT] = {
            [SETTING_METHODS] = CLAIM_METHODS,
            [SETTING_BINS] = "10:0:0.2",
            [SETTING_FRAME] = "equatorial",
            [SETTING_REFERENCE] = "mc7",
            [SETTING_CORRECTIONS] = "paper",
            [SETTING_PER_BIN] = call_option(call, "quick") ? "30" : "1000",
        };
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *name = setting_rows[i].option.name;
        bool given = call_option(call, name);
        if (given && (i == SETTING_METHODS || i == SETTING_BINS || i == SETTING_FRAME))
            return usage_failure(error,
                                 "the paper's claims are about its own %s; compare takes "
                                 "others",
                                 name);
        texts[i] = paper[i] && !given ? paper[i] : call->settings.text[i];
    }
    return settings_parse(texts, &call->settings, error);
}

static bool survey_source(void *context, const struct source_row *row, const struct star *star,
                          struct error *error)
{
    (void)error;
    struct reproduction *work = context;
    work->evidence.with_velocity += !isnan(row->source.value[INPUT_RV]);
    if (!star)
        return true;
    double fraction = star_fraction(star);
    bool in_catalog = star_has_velocity(star) && fraction > 0 && fraction < FRACTION_LIMIT;
    work->evidence.in_catalog += in_catalog;
    work->evidence.not_duplicated += in_catalog && !(star->flags & FLAG_DUPLICATED);
    for (int i = 0; i < CORNER_COUNT; i++) {
        /* A star outside the catalog will do only if there is no other. */
        double miss = star->id == paper_corners[i].id
                          ? -1
                          : fabs(fraction - paper_corners[i].fraction) + !in_catalog;
        if (miss < work->corners[i].miss) {
            work->corners[i].id = star->id;
            work->corners[i].miss = miss;
        }
    }
    return true;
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
    struct census census = {0};
    work->corners[0].miss = work->corners[1].miss = INFINITY;
    bool ok = study_scan(&work->study, survey_source, work, &census, error) &&
              plot_into_folder(work, plot_galaxy, NULL, "fig3-galaxy", error) &&
              plot_into_folder(work, plot_hr, NULL, "fig4-hr", error);
    for (int i = 0; ok && i < CORNER_COUNT && work->corners[i].miss < INFINITY; i++) {
        char id[24];
        snprintf(id, sizeof id, "%lld", (long long)work->corners[i].id);
        ok = plot_into_folder(work, plot_corner, id, paper_corners[i].stem, error);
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

static bool excerpt_rows(struct reproduction *work, const struct catalog_layout *layout,
                         const struct pick *pick, struct grid *grid, struct error *error)
{
    struct sampler sampler = study_sampler(&work->study);
    struct cursor *by_id = cursor_open_by_id(work->study.workspace, &work->study.sample, error);
    double seconds = 0;
    bool ok = by_id;
    for (const struct picked_bin *bin = pick->bin; bin < pick->bin + work->run.bins.count; bin++) {
        for (size_t i = 0; ok && i < bin->count; i++) {
            struct source_row source;
            struct star star;
            struct catalog_row row;
            ok = study_fetch(&work->study, by_id, bin->stars[i].id, &source, error);
            double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
            if (!ok || study_prepare(&work->study, &source.source, &star) ||
                !star_has_velocity(&star))
                continue;
            ok = catalog_row_make(layout, &star, &sampler, NULL, &row, error);
            seconds += clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
            for (size_t k = 0; ok && k < layout->count; k++)
                grid_add(grid, row.cells[k]);
        }
    }
    cursor_close(by_id);
    work->evidence.catalog_row_seconds = grid_rows(grid) ? seconds / (double)grid_rows(grid) : NAN;
    return ok;
}

/* Like the paper's Table 1, it has stars from every bin. */
static bool write_excerpt(struct reproduction *work, struct error *error)
{
    struct catalog_recipe recipe = paper_recipe(&work->call->settings.galaxy.sun);
    struct catalog_layout layout;
    struct pick pick = {0};
    struct grid grid = {0};
    catalog_layout_make(&recipe, &layout);
    for (size_t k = 0; k < layout.count; k++)
        grid_column(&grid, layout.columns[k].name, false);
    bool ok = pick_stars(&work->study, &work->run.bins, EXCERPT_PER_BIN, &pick, error) &&
              excerpt_rows(work, &layout, &pick, &grid, error) &&
              grid_save(&grid, path_of(work, "table1-catalog", "csv"), error);
    pick_free(&pick);
    grid_free(&grid);
    return ok;
}

static bool write_report(struct reproduction *work, struct error *error)
{
    struct claim claims[CLAIM_COUNT];
    struct text report = {0};
    work->evidence.run = &work->run;
    work->evidence.timing = &work->timing;
    claims_judge(&work->evidence, claims);
    paper_report(&work->run, claims, &work->call->result, &report);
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
              measure_methods(&work, error) && write_excerpt(&work, error) &&
              write_report(&work, error);
    run_free(&work.run);
    text_free(&work.path);
    text_free(&work.missing);
    return ok;
}

static const struct option options[] = {
    {"quick", NULL, "Takes 30 stars a bin, not the paper's 1,000", VALUE_OTHER, NULL},
    {0},
};

const struct command reproduce_command = {
    .name = "reproduce",
    .arguments = "FOLDER",
    .least = 1,
    .most = 1,
    .summary = "Redo the whole paper on the current sample, and check it",
    .details = "Writes the five figures as PNG and PDF, the tables behind them, a catalog excerpt, "
               "and report.md, which sets each numerical claim beside what was just measured. It "
               "uses the paper's settings (1,000 stars a bin, mc7, the paper corrections), unless "
               "--per-bin, --reference or --corrections is given with it.",
    .examples = "reproduce paper --quick --reference mc6\n",
    .options = options,
    .settings = "sample, where, sun, seed, threads, kernel, format",
    .argument_kind = VALUE_FILE,
    .run = run_reproduce,
};
