#include "ui/commands/compare/timing.h"

#include "ui/commands/compare/commands.h"
#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/output/prose.h"

bool call_time_methods(struct call *call, const struct study *study, struct timing *timing,
                       struct error *error)
{
    if (!call_axes(call, NULL, &timing->axes, error))
        return false;
    timing->methods = call->settings.methods;
    method_list_add(&timing->methods, call->settings.reference);
    return timing_measure(study, &call->settings.bins, timing, error);
}

void timing_describe(const struct study *study, struct text *out)
{
    text_printf(out,
                "CPU time per star for its means and errors, on one thread\n"
                "Sample %s; kernel %s",
                describe_sample(study->sample.name, study->sample.releases).text,
                study->workers.kernel->name);
    if (prior_is_set(&study->prior))
        text_printf(out, "; prior %s", prior_name(&study->prior));
}

void timing_caveats(const struct timing *timing, struct text *out)
{
    for (size_t m = 0; m < timing->methods.count; m++) {
        struct method_name name = method_name(timing->methods.items[m]);
        int64_t stars = timing->time[m].stars;
        if (!stars)
            text_printf(out, "%s has no result for these stars%s, so it has no time.\n", name.text,
                        timing->axes.count ? " on at least one of the axes" : "");
        else if (stars < timing->stars)
            text_printf(out, "%s was timed on the %lld of %lld stars that it has a result for.\n",
                        name.text, (long long)stars, (long long)timing->stars);
    }
}

void timing_tabulate(const struct timing *timing, struct grid *data)
{
    grid_columns(data, "<method,seconds");
    grid_describe(data, "s", "time.processing", "CPU time per star: the median over the rounds");
    grid_column(data, "runs", false);
    grid_describe(data, "", "meta.number", "Propagations timed");
    grid_column(data, "p16", false);
    grid_describe(data, "s", "time.processing", "16% point of the rounds");
    grid_column(data, "p84", false);
    grid_describe(data, "s", "time.processing", "84% point of the rounds");
    for (size_t m = 0; m < timing->methods.count; m++) {
        const struct method_time *time = &timing->time[m];
        grid_text(data, method_name(timing->methods.items[m]).text);
        grid_real(data, time->seconds.median);
        grid_integer(data, time->runs);
        grid_real(data, time->seconds.p16);
        grid_real(data, time->seconds.p84);
    }
}

static void add_duration(struct grid *shown, double seconds)
{
    grid_text(shown, isnan(seconds) ? NULL : number_duration(seconds).text);
}

static void display_timing(const struct timing *timing, struct text *out)
{
    double quickest = INFINITY;
    for (size_t m = 0; m < timing->methods.count; m++)
        quickest = fmin(quickest, timing->time[m].seconds.median);
    struct grid shown = {0};
    grid_columns(&shown, "<method,median,16%,84%,runs,relative,per draw");
    for (size_t m = 0; m < timing->methods.count; m++) {
        struct method method = timing->methods.items[m];
        const struct summary *seconds = &timing->time[m].seconds;
        double relative = seconds->median / quickest;
        grid_text(&shown, method_name(method).text);
        add_duration(&shown, seconds->median);
        add_duration(&shown, seconds->p16);
        add_duration(&shown, seconds->p84);
        grid_text(&shown, number_grouped(timing->time[m].runs).text);
        grid_printf(&shown, isnan(relative) ? "-" : "%.*f", relative < 100, relative);
        add_duration(&shown, method.analytic ? NAN : seconds->median / (double)method.samples);
    }
    grid_print(&shown, out);
}

static bool run_timing(struct call *call, struct error *error)
{
    struct study study;
    struct timing timing;
    if (!call_study(call, &study, error) || !call_time_methods(call, &study, &timing, error))
        return false;
    timing_tabulate(&timing, &call->result.data);
    struct text heading = {0};
    timing_describe(&study, &heading);
    if (timing.axes.count) {
        text_append(&heading, "; axes ");
        axis_list_spell(&timing.axes, &heading);
    }
    prose_paragraph(&call->result.display, "%s\n", text_string(&heading));
    text_free(&heading);
    display_timing(&timing, &call->result.display);
    timing_caveats(&timing, &call->result.notes);
    call_record(call, "sample", "%s", study.sample.name);
    call_record(call, "kernel", "%s", study.workers.kernel->name);
    if (prior_is_set(&study.prior))
        call_record(call, "prior", "%s", prior_name(&study.prior));
    call_record_axes(call, &timing.axes);
    note_if_simulated(call, study.sample.releases);
    return true;
}

static const struct option options[] = {
    AXES_OPTION("Time these axes, in place of position and velocity; see help axes"),
    {0},
};

const struct command timing_command = {
    .name = "timing",
    .arguments = "",
    .summary = "Measure what each method costs",
    .details = "Measures the CPU time that one thread takes to go from a source's catalogue values "
               "to its mean and covariance, for each method and the reference. Each is timed in "
               "rounds, on stars from every bin, and seconds is the median over the rounds. A "
               "method is timed only on stars that it has a result for. Nothing is cached.",
    .examples = "timing\ntiming --methods mc4 --reference mc5 --kernel plain\n",
    .options = options,
    .settings = "sample, where, methods, reference, bins, prior, frame, potential, orbit-time, "
                "kernel, format",
    .run = run_timing,
};
