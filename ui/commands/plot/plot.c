#include "base/list.h"
#include "plots/render.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/plot/plot_kinds.h"
#include "ui/commands/samples/files.h"

#include <stdio.h>
#include <string.h>

static const char *const kind_names[] = {"accuracy", "timing", "corner", "convergence",
                                         "galaxy",   "hr",     NULL};

static const struct plot_kind {
    bool (*make)(struct call *call, struct error *error);
    enum value_kind argument; /* VALUE_OTHER for none */
    const char *options;      /* its own, each between spaces */
} kinds[] = {
    {plot_accuracy, VALUE_OTHER, " panel run "},
    {plot_timing, VALUE_OTHER, " "},
    {plot_corner, VALUE_STAR, " axes "},
    {plot_convergence, VALUE_STAR, " panel "},
    {plot_galaxy, VALUE_FILE, " max-fraction column number-rows "},
    {plot_hr, VALUE_FILE, " max-fraction column number-rows "},
};

static enum value_kind kind_after(const char *first)
{
    int kind = list_find(kind_names, first);
    return kind < 0 ? VALUE_OTHER : kinds[kind].argument;
}

/* An option that would do nothing is refused, lest the user think that it did. */
static bool check_fit(const struct call *call, int kind, struct error *error)
{
    if (kinds[kind].argument == VALUE_OTHER && call->argument_count > 1)
        return usage_failure(error, "plot %s does not expect '%s'", kind_names[kind],
                             call->arguments[1]);
    for (size_t i = 0; i < call->option_count; i++) {
        const char *name = call->options[i].option->name;
        if (call_option(call, "run") && (setting_find(name) >= 0 || strcmp(name, "with") == 0))
            return usage_failure(error, "a stored run cannot be changed by --%s", name);
        char spaced[32];
        snprintf(spaced, sizeof spaced, " %s ", name);
        if (setting_find(name) < 0 && !strstr(" output data with ", spaced) &&
            !strstr(kinds[kind].options, spaced))
            return usage_failure(error, "--%s does not go with plot %s", name, kind_names[kind]);
    }
    const char *data_path = call_option(call, "data");
    if (data_path && strcmp(data_path, "-") == 0)
        return usage_failure(error, "--data needs a file's name");
    struct stream_input input = {call->arguments + 1, call->argument_count - 1, {0}};
    return !data_path || check_not_an_input(data_path, &input, error);
}

static bool run_plot(struct call *call, struct error *error)
{
    const char *path = call_option(call, "output"), *data_path = call_option(call, "data");
    int kind;
    if (!parse_choice(call->arguments[0], kind_names, &kind, error) ||
        !check_fit(call, kind, error) || (path && !figure_check_path(path, error)) ||
        !kinds[kind].make(call, error))
        return false;
    bool saved = !data_path || grid_save(&call->result.data, data_path, error);
    grid_free(&call->result.data);
    if (!saved || !path)
        return saved;
    bool ok = figure_save(&call->result.figure, path, call->progress, error);
    figure_free(&call->result.figure);
    if (ok)
        text_printf(&call->result.notes, "Wrote %s\n", path);
    return ok;
}

static const struct option options[] = {
    {"output", "FILE", "Saves it as .png, .pdf or .svg, or as a self-contained .gp script",
     VALUE_FILE, NULL},
    {"data", "FILE", "Also saves the numbers behind it, as CSV", VALUE_FILE, NULL},
    {"panel", "NAME", "For accuracy and convergence: only dr, dv, dsigma_r or dsigma_v",
     VALUE_OTHER, quantity_names},
    {"run", "NUMBER", "For accuracy: draws a past run, without computing", VALUE_OTHER, NULL},
    {"axes", "LIST",
     "For corner: of x, y, z, vx, vy, vz, r and vt; one gives a histogram, and "
     "two a projection",
     VALUE_OTHER, output_names},
    WITH_OPTION,
    MAX_FRACTION_OPTION,
    READ_OPTIONS,
    {0},
};

const struct command plot_command = {
    .name = "plot",
    .arguments = "KIND [STAR or FILE...]",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Draw accuracy, timing, corner, convergence, galaxy or hr",
    .details = "accuracy and timing draw what compare and timing measure. corner draws a star's "
               "mc4 samples (or those of the one Monte Carlo method among --methods), with "
               "contours at 0.5, 1, 1.5 and 2 sigma, under the analytic methods' ellipses. "
               "convergence draws a star's deviations against the sample count. galaxy and hr "
               "draw the density of the sample, or of files that are streamed. Without -o, a "
               "figure goes to a gnuplot window if there can be one, and else to the terminal.",
    .examples = "plot accuracy -o accuracy.png\n"
                "plot accuracy --panel dsigma_r\n"
                "plot timing -o timing.svg\n"
                "plot corner 5929246508730155392 -o corner.pdf\n"
                "plot corner 7 --axes x,vy --with fraction=0.19\n"
                "plot convergence 7 -o convergence.png\n"
                "plot galaxy -o galaxy.png\n"
                "plot hr -o hr.gp\n",
    .options = options,
    .settings = "all but format",
    .words = kind_names,
    .kind_after = kind_after,
    .run = run_plot,
};
