#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/compare/timing.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

struct demands {
    double mean, error; /* the largest deviations allowed */
    int statistic;
};

struct advice {
    struct method_name name; /* "" where no method will do */
    double seconds, mean, error;
};

static struct advice advise(const struct run *run, const struct timing *timing, int bin,
                            const struct demands *demands)
{
    struct advice best = {.seconds = INFINITY, .mean = NAN, .error = NAN};
    for (size_t m = 0; m < run->methods.count; m++) {
        struct advice advice = {
            method_name(run->methods.items[m]), timing->time[m].seconds.median,
            run_judged_deviation(run, bin, m, QUANTITY_DR, demands->statistic),
            run_judged_deviation(run, bin, m, QUANTITY_DSIGMA_R, demands->statistic)};
        if (advice.mean <= demands->mean && advice.error <= demands->error &&
            advice.seconds < best.seconds)
            best = advice;
    }
    return best;
}

static void add_advice(const struct run *run, int index, const struct advice *advice,
                       struct grid *data, struct grid *shown)
{
    const struct run_bin *bin = &run->bin[index];
    bool found = *advice->name.text;
    grid_real(data, run->bins.edge[index]);
    grid_real(data, run->bins.edge[index + 1]);
    grid_integer(data, bin->used);
    grid_text(data, found ? advice->name.text : NULL);
    grid_real(data, advice->seconds);
    grid_real(data, advice->mean);
    grid_real(data, advice->error);

    grid_printf(shown, "%s%s", bins_label(&run->bins, index).text, bin->dominated ? "*" : "");
    grid_integer(shown, bin->used);
    grid_text(shown, found ? advice->name.text : bin->used ? "none of these" : "no stars");
    grid_text(shown, found ? number_duration(advice->seconds).text : NULL);
    grid_text(shown, prose_percent(advice->mean).text);
    grid_text(shown, prose_percent(advice->error).text);
}

static void report(struct call *call, const struct run *run, const struct timing *timing,
                   const struct demands *demands)
{
    struct result *result = &call->result;
    struct text settings = {0}, methods = {0};
    run_describe(run, &settings);
    method_list_spell(&run->methods, &methods);
    prose_paragraph(&result->display,
                    "The cheapest of %s that has means within %g%% and errors within %g%% (each "
                    "bin's %s).\n%s\n",
                    text_string(&methods), 100 * demands->mean, 100 * demands->error,
                    statistic_names[demands->statistic], text_string(&settings));
    text_free(&settings);
    text_free(&methods);

    struct grid shown = {0};
    grid_columns(&result->data,
                 "bin_low,bin_high,count,method,seconds,mean_deviation,error_deviation");
    grid_columns(&shown, "<fraction,stars,<method,a star,means off (%),errors off (%)");
    for (int i = 0; i < run->bins.count; i++) {
        struct advice advice = advise(run, timing, i, demands);
        add_advice(run, i, &advice, &result->data, &shown);
    }
    grid_print(&shown, &result->display);
    run_caveats(run, &result->notes);
    note_if_simulated(call, run->releases);
}

static bool run_recommend(struct call *call, struct error *error)
{
    struct demands demands = {0.005, 0.01, STATISTIC_MEAN};
    struct study study;
    struct run run = {0};
    struct timing timing = {.methods = call->settings.methods};
    bool ok = call_fraction(call, "mean", &demands.mean, error) &&
              call_fraction(call, "error", &demands.error, error) &&
              call_choice(call, "statistic", &demands.statistic, error) &&
              call_study(call, &study, error) && call_compare(call, &study, &run, NULL, error) &&
              timing_measure(&study, &run.bins, &timing, error);
    if (ok)
        report(call, &run, &timing, &demands);
    run_free(&run);
    return ok;
}

static const struct option options[] = {
    {"mean", "LIMIT", "For dr and dv, as 0.5% (the default) or 0.005", VALUE_OTHER, NULL},
    {"error", "LIMIT", "For dsigma_r and dsigma_v; the default is 1%", VALUE_OTHER, NULL},
    {"statistic", "NAME", "What of a bin must meet the limits: mean, median or p84", VALUE_OTHER,
     statistic_names},
    WITH_OPTION,
    {0},
};

const struct command recommend_command = {
    .name = "recommend",
    .arguments = "",
    .summary = "Find the cheapest method that is accurate enough, bin by bin",
    .details = "It runs compare and timing on the methods, and picks from what they measure.",
    .examples = "recommend --mean 0.5% --error 1%\n"
                "recommend --methods linear,second,mc4,mc5 --statistic p84\n",
    .options = options,
    .settings = "all",
    .run = run_recommend,
};
