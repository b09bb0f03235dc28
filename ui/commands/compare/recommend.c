#include "ui/commands/compare/bin_columns.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/run_tables.h"
#include "ui/commands/compare/run_words.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

static void add_data_columns(struct grid *data)
{
    grid_bin_columns(data);
    grid_column(data, "count", false);
    grid_describe(data, "", "meta.number", "Stars compared");
    grid_columns(data, "method,seconds");
    grid_describe(data, "s", "time.processing", "CPU time per star");
    grid_column(data, "mean_deviation", false);
    grid_describe(data, "", "arith.ratio",
                  "Largest deviation of the means: a fraction, or for axes in units of the error");
    grid_column(data, "error_deviation", false);
    grid_describe(data, "", "arith.ratio", "Largest deviation of the errors, as a fraction");
    grid_column(data, "share_passing", false);
    grid_describe(data, "", "arith.ratio", "Share of the stars that meet both limits");
}

/* Rounded down, so that 100% means every star. */
static double percent_passing(double share)
{
    return floor(100 * share + 1e-9);
}

static void add_advice(const struct run *run, int index, const struct advice *advice,
                       struct grid *data, struct grid *shown)
{
    const struct run_bin *bin = &run->bin[index];
    bool found = advice->kind == ADVICE_FOUND;
    struct method_name name = advice_name(run, advice);
    grid_bin(data, &run->bins, index);
    grid_integer(data, bin->used);
    grid_text(data, found ? name.text : NULL);
    grid_real(data, advice->seconds);
    grid_real(data, advice->accuracy.mean);
    grid_real(data, advice->accuracy.error);
    grid_real(data, advice->share);
    if (!bin->used)
        return;

    grid_printf(shown, "%s%s", bins_label(&run->bins, index).text, bin->dominated ? "*" : "");
    grid_integer(shown, bin->used);
    grid_text(shown, name.text);
    grid_text(shown, isnan(advice->seconds) ? NULL : number_duration(advice->seconds).text);
    grid_text(shown, run_spell_deviation(run, false, advice->accuracy.mean).text);
    grid_text(shown, run_spell_deviation(run, true, advice->accuracy.error).text);
    grid_printf(shown, isnan(advice->share) ? "-" : "%.0f%%%s", percent_passing(advice->share),
                advice->share < COMFORTABLE_SHARE ? " !" : "  ");
}

static void display_heading(const struct run *run, struct demands demands, struct text *out)
{
    struct text settings = {0}, methods = {0}, limits = {0}, share = {0};
    run_describe_limits(run, &limits);
    run_describe(run, &settings);
    method_list_spell(&run->methods, &methods);
    if (demands.share > 0)
        text_printf(&share, ", and at least %g%% of its stars", 100 * demands.share);
    prose_paragraph(out,
                    "%s\n\nThe cheapest of %s with %s (each bin's %s%s):", text_string(&settings),
                    text_string(&methods), text_string(&limits), statistic_names[demands.statistic],
                    text_string(&share));
    text_free(&limits);
    text_free(&settings);
    text_free(&methods);
    text_free(&share);
}

static bool lacks_exact_reference(const struct run *run)
{
    struct method_list methods = run->methods;
    return method_is_exact(run->reference) && !run->keeps_reference &&
           method_list_add(&methods, run->reference) == run->methods.count;
}

static void report(struct call *call, const struct run *run, const struct timing *timing,
                   struct demands demands)
{
    struct result *result = &call->result;
    struct grid shown = {0};
    double least_share = 1;
    bool any_without = false;
    add_data_columns(&result->data);
    grid_columns(&shown, "<fraction,stars,<method,per star");
    grid_column(&shown, run->axes.count ? "means (sigma)" : "means (%)", false);
    grid_columns(&shown, "errors (%),stars that pass");
    for (int i = 0; i < run->bins.count; i++) {
        struct advice advice = run_advise(run, timing, i, demands);
        add_advice(run, i, &advice, &result->data, &shown);
        least_share = fmin(least_share, advice.share);
        any_without |= advice.kind == ADVICE_NONE_GOOD;
    }
    display_heading(run, demands, &result->display);
    grid_print(&shown, &result->display);
    run_record(call, run);

    if (least_share < COMFORTABLE_SHARE) {
        text_printf(&result->notes,
                    "! Up to %.0f%% of a bin's stars miss the limits with the method shown.\n",
                    100 - percent_passing(least_share));
        text_append(&result->asides, "To require that nearly all stars pass, use --share 95%.\n");
    }
    if (any_without && lacks_exact_reference(run))
        text_printf(&result->asides,
                    "The reference, %s, is exact. Add it to --methods to make it "
                    "a candidate.\n",
                    method_name(run->reference).text);
    run_caveats_apart(run, &result->notes, call->table_file ? &result->asides : &result->notes);
    note_if_simulated(call, run->releases);
}

static bool read_demands(const struct call *call, struct run *run, struct demands *demands,
                         struct error *error)
{
    int statistic = STATISTIC_MEAN;
    bool ok = call_fraction(call, "mean", &run->limits.mean, error) &&
              call_fraction(call, "error", &run->limits.error, error) &&
              call_fraction(call, "share", &demands->share, error) &&
              call_choice(call, "statistic", &statistic, error);
    demands->statistic = statistic;
    return ok && (demands->share <= 1 ||
                  usage_failure(error, "--share cannot exceed 100%%; write it as 95%% or 0.95"));
}

static bool run_recommend(struct call *call, struct error *error)
{
    struct demands demands = {0};
    struct study study;
    struct run run = {0};
    struct timing timing;
    bool ok = read_demands(call, &run, &demands, error) && call_study(call, &study, error) &&
              call_compare(call, &study, &run, NULL, error) &&
              timing_of_run(&study, &run, &timing, error);
    if (ok)
        report(call, &run, &timing, demands);
    run_free(&run);
    return ok;
}

static const struct option options[] = {
    AXES_OPTION("Judge these axes, in place of position and velocity; see help axes"),
    {"mean", "LIMIT", "The limit on dr and dv (default 0.5%), or on d_A (default 0.1 sigma)",
     VALUE_OTHER, NULL},
    {"error", "LIMIT", "The limit on the errors' deviation (default 1%, or 5% with --axes)",
     VALUE_OTHER, NULL},
    {"statistic", "NAME", "The statistic of a bin that must meet the limits: mean, median or p84",
     VALUE_OTHER, statistic_names},
    {"share", "SHARE", "Also require that this share of a bin's stars meets them, such as 95%",
     VALUE_OTHER, NULL},
    WITH_OPTION,
    KEEP_REFERENCE_OPTION,
    {0},
};

const struct command recommend_command = {
    .name = "recommend",
    .arguments = "",
    .summary = "Find the cheapest method that is accurate enough, bin by bin",
    .details = "Runs compare and timing, and picks the fastest method that meets the limits. A "
               "bin's mean can meet them while many of its stars do not, so the share of stars "
               "that pass is shown too. Means are judged as seen from the Sun, in any frame. The "
               "reference is a candidate only if it is exact (closed) and is among the methods.",
    .examples = "recommend --mean 0.5% --error 1%\n"
                "recommend --methods linear,second,mc4,mc5 --share 95%\n"
                "recommend --axes uvw --mean 0.05 --reference closed --methods linear,closed\n",
    .options = options,
    .settings = "all",
    .run = run_recommend,
};
