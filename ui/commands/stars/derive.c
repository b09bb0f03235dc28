#include "study/draws.h"
#include "study/star/stream.h"
#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/commands/stars/assumptions.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/derived_page.h"
#include "ui/commands/stars/estimate_table.h"
#include "ui/output/prose.h"
#include "ui/session/table_file.h"

struct deriving {
    struct call *call;
    struct study study;
    struct walk walk;
    struct recipe recipe;
    struct derived_page *page; /* NULL unless the table is for people */
    int64_t star_count;        /* for the progress of --draws */
};

static void add_columns(const struct recipe *recipe, bool with_names, struct grid *data)
{
    static const char *const endings[] = {"error", "p16", "median", "p84"};
    const struct axis_list *axes = &recipe->axes;
    grid_columns(data, with_names ? "source_id,<name" : "source_id");
    for (size_t k = 0; k < axes->count; k++) {
        axis_column(data, axes->items[k]);
        for (int i = 0; i < 1 + QUANTILE_COUNT; i++)
            composed_column(data, "%s_%s", axes->items[k]->name, endings[i]);
    }
    for (size_t k = 0; recipe->correlations && k < axes->count; k++)
        for (size_t l = k + 1; l < axes->count; l++)
            composed_column(data, "%s_%s_corr", axes->items[k]->name, axes->items[l]->name);
    grid_columns(data, "flags");
}

static bool add_row(struct deriving *deriving, int64_t id, const char *name,
                    const struct estimate *estimate, enum defect defect, struct error *error)
{
    struct result *result = &deriving->call->result;
    struct grid *data = &result->data;
    grid_integer(data, id);
    if (table_file_is_for_people(deriving->call->table_file))
        grid_text(data, name);
    for (size_t k = 0; k < estimate->count; k++) {
        grid_real(data, estimate->mean[k]);
        grid_real(data, estimate_sigma(estimate, k));
        for (int level = 0; level < QUANTILE_COUNT; level++)
            grid_real(data, estimate->quantile[k][level]);
    }
    for (size_t k = 0; deriving->recipe.correlations && k < estimate->count; k++)
        for (size_t l = k + 1; l < estimate->count; l++)
            grid_real(data, estimate_correlation(estimate, k, l));
    if (estimate->flags || defect)
        grid_printf(data, "%s%s%s", flags_spell(estimate->flags).text,
                    estimate->flags && defect ? " " : "", defect_words[defect]);
    else
        grid_text(data, NULL);

    if (deriving->page)
        derived_page_add(deriving->page, id, name, estimate, defect, &result->display);
    return call_flush(deriving->call, false, error);
}

static bool take_star(void *context, const struct star_results *results, struct error *error)
{
    return add_row(context, results->star->id, results->name, results->estimates, DEFECT_NONE,
                   error);
}

static bool take_unusable(void *context, const struct subject *subject, struct error *error)
{
    struct deriving *deriving = context;
    struct estimate none;
    estimate_clear(&none, deriving->recipe.axes.count,
                   subject->source.release == RELEASE_SIMULATED ? FLAG_SIMULATED : 0);
    return add_row(deriving, subject->source.id, subject->name, &none, subject->defect, error);
}

static void describe_method(const struct deriving *deriving, struct text *out)
{
    const struct recipe *recipe = &deriving->recipe;
    int64_t draws = recipe_draws(recipe);
    long long seed = (long long)deriving->study.seed;
    if (!method_is_auto(recipe->method))
        text_append(out, method_name(recipe->method).text);
    else if (draws)
        text_printf(out, "auto (exact where possible, else %s draws)", number_grouped(draws).text);
    else
        text_append(out, "auto (exact)");
    if (draws)
        text_printf(out, ", seed %lld", seed);
}

static void add_title(struct deriving *deriving, const char *method)
{
    struct call *call = deriving->call;
    const struct study *study = &deriving->study;
    struct text stars = {0};
    if (walk_is_of_sample(study, &deriving->walk)) {
        text_printf(&stars, "For %s", describe_selection(call, study, study->sample.releases).text);
    } else if (call->argument_count) {
        text_append(&stars, "For the stars named");
        append_what_if(call, &stars);
    } else {
        text_append(&stars, "For a typed star");
    }
    prose_paragraph(&call->result.display, "%s\nMethod: %s", text_string(&stars), method);
    text_free(&stars);
}

static bool derive_table(struct deriving *deriving, const char *method, struct error *error)
{
    struct result *result = &deriving->call->result;
    const struct recipe *recipe = &deriving->recipe;
    struct batch_plan plan = {.task = "deriving",
                              .methods = {1, {recipe->method}},
                              .axes = recipe->axes,
                              .quantiles = recipe->quantiles,
                              .correlations = recipe->correlations,
                              .take = take_star,
                              .context = deriving};
    add_columns(recipe, table_file_is_for_people(deriving->call->table_file), &result->data);
    if (result->format == FORMAT_TABLE) {
        if (!(deriving->page = derived_page_new(&recipe->axes, recipe->correlations)))
            return memory_failure(error);
        add_title(deriving, method);
    }
    bool ok = stream_estimates(&deriving->study, &deriving->walk, &plan, take_unusable, error);
    if (ok && deriving->page)
        derived_page_finish(deriving->page, &result->display);
    derived_page_free(deriving->page);
    return ok;
}

/* A source that cannot be used gets one row, which is empty but for its id. */
static bool take_draws(void *context, const struct subject *subject, struct error *error)
{
    struct deriving *deriving = context;
    const struct study *study = &deriving->study;
    struct grid *data = &deriving->call->result.data;
    struct draws draws = {.count = 1};
    bool ok = subject->defect || draws_take(&subject->star, &deriving->recipe,
                                            study->workers.threads, NULL, &draws, error);
    census_add_flags(&deriving->walk.census, draws.estimate.flags);
    for (size_t n = 0; ok && n < draws.count; n++) {
        grid_integer(data, subject->source.id);
        grid_add(data, subject->defect ? cell_text(NULL) : cell_integer((int64_t)n + 1));
        for (size_t k = 0; k < deriving->recipe.axes.count; k++)
            grid_real(data, draws.of[k] ? draws.of[k][n] : NAN);
        ok = call_flush(deriving->call, false, error);
    }
    draws_free(&draws);
    return ok &&
           progress_report(study->progress, "drawing", (double)census_total(&deriving->walk.census),
                           (double)deriving->star_count, error);
}

static bool derive_draws(struct deriving *deriving, struct error *error)
{
    struct grid *data = &deriving->call->result.data;
    struct walk *walk = &deriving->walk;
    grid_columns(data, "source_id,draw");
    grid_describe(data, "", "meta.number", "Number of the draw, from 1");
    for (size_t k = 0; k < deriving->recipe.axes.count; k++)
        axis_column(data, deriving->recipe.axes.items[k]);
    walk->visit = take_draws;
    walk->context = deriving;
    walk->wants_unusable = true;
    /* The draws are the table even for people, so they go out before any words that follow. */
    return walk_count(&deriving->study, walk, &deriving->star_count, error) &&
           walk_stars(&deriving->study, walk, error) &&
           (deriving->call->result.format != FORMAT_TABLE ||
            call_flush(deriving->call, true, error));
}

static bool choose_recipe(struct deriving *deriving, int64_t *draws, struct error *error)
{
    struct call *call = deriving->call;
    const char *name = call_option(call, "method");
    bool correlations = call_option(call, "correlations") != NULL;
    struct method method = METHOD_AUTO;
    struct axis_list axes;
    if (name && !method_parse_or_auto(name, &method, error)) {
        error_locate(error, "--method");
        return false;
    }
    if (!call_axes(call, "r,uvw", &axes, error) ||
        !call_whole_number(call, "draws", 1, DRAWS_MOST, draws, error))
        return false;
    if (*draws && (!method_is_auto(method) || correlations))
        return usage_failure(error,
                             "--draws gives Monte Carlo draws, not their summary; leave out %s",
                             correlations ? "--correlations" : "--method");
    if (call_option(call, "methods"))
        return usage_failure(error, "derive uses a single method; give it with --method");
    if (!call_study(call, &deriving->study, error))
        return false;
    deriving->recipe =
        study_recipe(&deriving->study, *draws ? method_monte_carlo(*draws) : method, &axes);
    deriving->recipe.quantiles = !*draws;
    deriving->recipe.correlations = correlations;
    return true;
}

static void note_problems(struct deriving *deriving, bool of_draws)
{
    const struct census *census = &deriving->walk.census;
    struct call *call = deriving->call;
    bool has_key = !of_draws && table_file_is_for_people(call->table_file);
    struct text *notes = has_key ? &call->result.asides : &call->result.notes;
    for (int defect = DEFECT_NONE + 1; defect < DEFECT_COUNT; defect++)
        if (census->defects[defect])
            text_printf(notes, "%s without a result: %s\n",
                        number_counted(census->defects[defect], "star").text, defect_names[defect]);
    unsigned of_means = of_draws ? FLAG_DOMINATED : 0;
    census_describe_flags(census, FLAGS_TO_NOTE & ~of_means, notes);
}

static bool run_derive(struct call *call, struct error *error)
{
    struct deriving deriving = {
        .call = call, .walk = {.words = call->arguments, .word_count = call->argument_count}};
    int64_t draws = 0;
    if (!choose_recipe(&deriving, &draws, error))
        return false;
    struct text method = {0};
    describe_method(&deriving, &method);
    call_record(call, "method", "%s", text_string(&method));
    bool ok = draws ? derive_draws(&deriving, error)
                    : derive_table(&deriving, text_string(&method), error);
    text_free(&method);
    if (!ok)
        return false;
    if (draws || call->result.format != FORMAT_TABLE)
        note_problems(&deriving, draws > 0);
    if (draws && call->result.format == FORMAT_TABLE)
        note_if_simulated(call, deriving.walk.census.releases);
    return assumptions_finish_walk(call, &deriving.study, &deriving.walk, &deriving.recipe.axes,
                                   error);
}

static const struct option options[] = {
    AXES_OPTION("The quantities, such as r,uvw (the default) or cylindrical; see help axes"),
    {"method", "METHOD",
     "auto (the default) is exact where it can be, and samples the rest; or any one method",
     VALUE_METHOD, NULL},
    {"correlations", NULL, "Also give the correlation of each pair of axes", VALUE_OTHER, NULL},
    {"draws", "N", "Give N Monte Carlo draws per star, in place of the summary", VALUE_OTHER, NULL},
    WITH_OPTION,
    {0},
};

const struct command derive_command = {
    .name = "derive",
    .arguments = "[STAR...]",
    .most = ANY_COUNT,
    .summary = "Give distances, UVW, orbits and more, one row per star",
    .details =
        "This is the table for a paper. It covers the stars that you name, or else every selected "
        "source. On screen, values are rounded to their errors, and a skewed one is shown as its "
        "median, with an upper and a lower error. A .tex or .md file is rounded in the same way. "
        "The other formats give five columns per axis: the mean, the error, "
        "and the 16%, 50% and 84% points. Where a star has no value, the cells are empty and flags "
        "says why. From a parallax fraction of 0.2 on, means and errors need a prior.",
    .examples = "derive Proxima Centauri\n"
                "derive --sample stars --axes cylindrical,lz --correlations --format csv\n"
                "derive 7 8 --axes r,distmod,vt --with fraction=0.5 --prior galaxy\n"
                "derive 7 --axes uvw --draws 1000 -o draws.fits\n",
    .options = options,
    .settings = "sample, where, frame, sun, lsr, potential, orbit-time, corrections, prior, seed, "
                "threads, kernel, format",
    .argument_kind = VALUE_STAR,
    .run = run_derive,
};
