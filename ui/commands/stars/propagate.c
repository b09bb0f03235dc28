#include "study/star/stream.h"
#include "ui/commands/describe.h"
#include "ui/commands/stars/assumptions.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/estimate_table.h"
#include "ui/output/prose.h"

struct propagating {
    struct call *call;
    struct method_name names[METHODS_MOST];
    struct text what_if;
    bool has_begun;
};

static void display_star(struct propagating *propagating, const struct star_results *results,
                         struct text *out)
{
    const struct settings *settings = &propagating->call->settings;
    unsigned flags = 0;
    for (size_t m = 0; m < settings->methods.count; m++)
        flags |= results->estimates[m].flags;
    prose_paragraph(out, "%s%lld%s%s%s: parallax fraction %.4g, %s frame",
                    propagating->has_begun ? "\n" : "", (long long)results->star->id,
                    results->name ? ", " : "", results->name ? results->name : "",
                    text_string(&propagating->what_if), star_fraction(results->star),
                    frame_names[settings->frame]);
    propagating->has_begun = true;
    if (flags)
        prose_paragraph(out, "Flags: %s", flags_spell(flags).text);
    state_display(&settings->methods, results->estimates, out);
    explain_label(flags, out);
}

static bool take_star(void *context, const struct star_results *results, struct error *error)
{
    struct propagating *propagating = context;
    struct call *call = propagating->call;
    for (size_t m = 0; m < call->settings.methods.count; m++)
        state_row(&call->result.data, results->star->id, propagating->names[m].text,
                  call->settings.frame, &results->estimates[m]);
    if (call->result.format == FORMAT_TABLE)
        display_star(propagating, results, &call->result.display);
    return call_flush(call, false, error);
}

static bool run_propagate(struct call *call, struct error *error)
{
    struct study study;
    struct propagating propagating = {.call = call};
    struct walk walk = {.words = call->arguments, .word_count = call->argument_count};
    struct batch_plan plan = {.task = "propagating",
                              .methods = call->settings.methods,
                              .axes = axis_list_of_outputs(OUTPUT_COUNT),
                              .take = take_star,
                              .context = &propagating};
    for (size_t m = 0; m < plan.methods.count; m++)
        propagating.names[m] = method_name(plan.methods.items[m]);
    state_columns(&call->result.data);
    append_what_if(call, &propagating.what_if);
    bool ok =
        call_study(call, &study, error) && stream_estimates(&study, &walk, &plan, NULL, error);
    text_free(&propagating.what_if);
    if (!ok)
        return false;
    if (walk_is_of_sample(&study, &walk))
        census_describe_defects(&walk.census, &call->result.notes);
    census_describe_flags(&walk.census, FLAGS_TO_NOTE, &call->result.notes);
    return assumptions_finish_walk(call, &study, &walk, &plan.axes, error);
}

static const struct option options[] = {WITH_OPTION, {0}};

const struct command propagate_command = {
    .name = "propagate",
    .arguments = "[STAR...]",
    .most = ANY_COUNT,
    .summary = "Give each method's Cartesian state and errors",
    .details = "It works on the stars that you name, or else on every selected source. --with "
               "changes each of them; with no name, a parallax and its error describe a single "
               "new star instead. Positions are in pc and velocities in km/s. csv and json also "
               "give the 15 correlations, the distance r, the transverse speed vt, and flags (see "
               "help flags). A named star that is unknown or unusable is reported and skipped, and "
               "the exit status is then 1. For U, V, W and other quantities, use derive.",
    .examples = "propagate 7 8 --methods second,mc4\n"
                "propagate --sample stars --methods closed --frame galactic --format csv\n"
                "propagate --sample stars --methods closed --with correlations=0\n",
    .options = options,
    .settings =
        "sample, where, methods, frame, sun, corrections, prior, seed, threads, kernel, format",
    .argument_kind = VALUE_STAR,
    .run = run_propagate,
};
