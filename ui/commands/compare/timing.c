#include "ui/commands/compare/timing.h"

#include "ui/commands/compare/commands.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

bool call_time_methods(const struct call *call, const struct study *study, struct timing *timing,
                       struct error *error)
{
    timing->methods = call->settings.methods;
    method_list_add(&timing->methods, call->settings.reference);
    return timing_measure(study, &call->settings.bins, timing, error);
}

void timing_describe(const struct study *study, struct text *out)
{
    text_printf(out,
                "CPU time of one source's mean and covariance, on one thread\n"
                "Sample %s; kernel %s",
                describe_sample(study->sample.name, study->sample.releases).text,
                study->workers.kernel->name);
}

void timing_tabulate(const struct timing *timing, struct grid *data)
{
    grid_columns(data, "<method,seconds,runs,p16,p84");
    for (size_t m = 0; m < timing->methods.count; m++) {
        const struct method_time *time = &timing->time[m];
        grid_text(data, method_name(timing->methods.items[m]).text);
        grid_real(data, time->seconds.median);
        grid_integer(data, time->runs);
        grid_real(data, time->seconds.p16);
        grid_real(data, time->seconds.p84);
    }
}

static void display_timing(const struct timing *timing, struct text *out)
{
    double quickest = INFINITY;
    for (size_t m = 0; m < timing->methods.count; m++)
        quickest = fmin(quickest, timing->time[m].seconds.median);
    struct grid shown = {0};
    grid_columns(&shown, "<method,median,16%,84%,runs,relative,a sample");
    for (size_t m = 0; m < timing->methods.count; m++) {
        struct method method = timing->methods.items[m];
        const struct summary *seconds = &timing->time[m].seconds;
        double relative = seconds->median / quickest;
        grid_text(&shown, method_name(method).text);
        grid_text(&shown, number_duration(seconds->median).text);
        grid_text(&shown, number_duration(seconds->p16).text);
        grid_text(&shown, number_duration(seconds->p84).text);
        grid_text(&shown, number_grouped(timing->time[m].runs).text);
        grid_printf(&shown, "%.*f", relative < 100, relative);
        grid_text(&shown, method.analytic
                              ? ""
                              : number_duration(seconds->median / (double)method.samples).text);
    }
    text_append(out, "\n\n");
    grid_print(&shown, out);
}

static bool run_timing(struct call *call, struct error *error)
{
    struct study study;
    struct timing timing;
    if (!call_study(call, &study, error) || !call_time_methods(call, &study, &timing, error))
        return false;
    timing_tabulate(&timing, &call->result.data);
    timing_describe(&study, &call->result.display);
    display_timing(&timing, &call->result.display);
    return true;
}

const struct command timing_command = {
    .name = "timing",
    .arguments = "",
    .summary = "Measure what each method costs",
    .details = "The CPU time that one thread takes from a source's catalogue values to its mean "
               "and covariance, for the methods and the reference. It is measured afresh, in "
               "rounds, on stars from every bin; seconds is the median over the rounds.",
    .examples = "timing\ntiming --methods mc4 --reference mc5 --kernel plain\n",
    .settings = "sample, where, methods, reference, bins, frame, kernel, format",
    .run = run_timing,
};
