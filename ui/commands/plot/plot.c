#include "base/array.h"
#include "base/list.h"
#include "base/number.h"
#include "plots/page.h"
#include "plots/render.h"
#include "ui/commands/compare/coverage.h"
#include "ui/commands/compare/run_call.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/plot/plot_kinds.h"
#include "ui/commands/recipe.h"
#include "ui/commands/samples/files.h"

#include <stdio.h>
#include <string.h>

#define WIDTH_LEAST_CM 6.0
#define WIDTH_MOST_CM 60.0

static const char *const kind_names[] = {
    "accuracy", "timing", "tradeoff", "coverage", "corner", "convergence", "distance",
    "orbit",    "galaxy", "hr",       "scatter",  "toomre", NULL};

static const struct plot_kind {
    plot_function *make;
    enum value_kind argument; /* VALUE_OTHER for none */
    const char *options;      /* its own, each between spaces */
} kinds[] = {
    {plot_accuracy, VALUE_OTHER, " axes panel run keep-reference "},
    {plot_timing, VALUE_OTHER, " axes "},
    {plot_tradeoff, VALUE_OTHER, " axes bin "},
    {plot_coverage, VALUE_OTHER, " axes trials "},
    {plot_corner, VALUE_STAR, " axes "},
    {plot_convergence, VALUE_STAR, " axes panel "},
    {plot_distance, VALUE_STAR, " "},
    {plot_orbit, VALUE_STAR, " "},
    {plot_galaxy, VALUE_FILE, " max-fraction "},
    {plot_hr, VALUE_FILE, " max-fraction "},
    {plot_scatter, VALUE_OTHER, " axes max-fraction "},
    {plot_toomre, VALUE_OTHER, " max-fraction "},
};

static const char common_options[] = " output data with width no-caption title xrange yrange ";

static enum value_kind kind_after(const char *first)
{
    int kind = list_find(kind_names, first);
    return kind < 0 ? VALUE_OTHER : kinds[kind].argument;
}

static bool is_read_option(const char *name)
{
    static const struct option read_options[] = {READ_OPTIONS};
    for (size_t i = 0; i < COUNT_OF(read_options); i++)
        if (strcmp(read_options[i].name, name) == 0)
            return true;
    return false;
}

/* An option that would do nothing is refused, lest the user think that it did. */
static bool check_fit(const struct call *call, int kind, struct error *error)
{
    if (kinds[kind].argument == VALUE_OTHER && call->argument_count > 1)
        return usage_failure(error, "plot %s does not expect '%s'", kind_names[kind],
                             call->arguments[1]);
    for (size_t i = 0; i < call->option_count; i++) {
        const char *name = call->options[i].option->name;
        char spaced[32];
        snprintf(spaced, sizeof spaced, " %s ", name);
        if (call_option(call, "run") &&
            (setting_find(name) >= 0 || strstr(" with axes keep-reference ", spaced)))
            return usage_failure(error, "a stored run cannot be changed by --%s", name);
        if (setting_find(name) < 0 && !strstr(common_options, spaced) &&
            !strstr(kinds[kind].options, spaced) &&
            !(kinds[kind].argument == VALUE_FILE && is_read_option(name)))
            return usage_failure(error, "--%s does not go with plot %s", name, kind_names[kind]);
    }
    const char *data_path = call_option(call, "data");
    if (data_path && strcmp(data_path, "-") == 0)
        return usage_failure(error, "--data needs a file's name");
    struct stream_input input = {call->arguments + 1, call->argument_count - 1, {0}};
    return !data_path || check_not_an_input(data_path, &input, error);
}

static bool read_width(const char *text, double *width_cm, struct error *error)
{
    if (!text)
        return true;
    size_t length = strlen(text);
    length -= length > 2 && strcmp(text + length - 2, "cm") == 0 ? 2 : 0;
    *width_cm = strcmp(text, "column") == 0 ? COLUMN_CM : strcmp(text, "page") == 0 ? PAGE_CM : 0;
    return *width_cm > 0 ||
           (number_parse(text, length, width_cm) && *width_cm >= WIDTH_LEAST_CM &&
            *width_cm <= WIDTH_MOST_CM) ||
           usage_failure(error,
                         "--width must be column, page, or centimetres from %g to %g, not '%s'",
                         WIDTH_LEAST_CM, WIDTH_MOST_CM, text);
}

static bool read_range(const struct call *call, const char *name, double range[2],
                       struct error *error)
{
    const char *text = call_option(call, name), *middle = text ? strpbrk(text, ":,") : NULL;
    if (!text)
        return true;
    if (!middle || !number_parse(text, (size_t)(middle - text), &range[0]) ||
        !number_parse(middle + 1, strlen(middle + 1), &range[1]))
        return usage_failure(error, "--%s must be two numbers, as in 0.1:10, not '%s'", name, text);
    double size = fmax(fabs(range[0]), fabs(range[1])), span = fabs(range[1] - range[0]);
    double least = fmin(fabs(range[0]), fabs(range[1]));
    return (span > 1e-12 * size && size < 1e30 && (least == 0 ? size : least) > 1e-30) ||
           usage_failure(error,
                         "--%s needs two different ends, each 0 or of a size from 1e-30 to 1e30",
                         name);
}

static bool read_looks(const struct call *call, struct figure_options *looks, struct error *error)
{
    looks->has_no_caption = call_option(call, "no-caption");
    return read_width(call_option(call, "width"), &looks->width_cm, error) &&
           read_range(call, "xrange", looks->range[0], error) &&
           read_range(call, "yrange", looks->range[1], error);
}

static bool save_figure(struct call *call, const char *path, struct error *error)
{
    struct result *result = &call->result;
    if (!figure_save(&result->figure, path, call->progress, error))
        return false;
    text_printf(&result->notes, "Wrote %s\n", path);
    if (result->figure.options.has_no_caption) {
        text_append(&result->notes, "For its caption: ");
        figure_caption(&result->figure, true, &result->notes);
        text_append(&result->notes, "\n");
    }
    return true;
}

static bool run_plot(struct call *call, struct error *error)
{
    const char *path = call_option(call, "output"), *data_path = call_option(call, "data");
    struct figure *figure = &call->result.figure;
    struct figure_options looks = {0};
    int kind;
    bool ok = parse_choice(call->arguments[0], kind_names, &kind, error) &&
              check_fit(call, kind, error) && read_looks(call, &looks, error) &&
              (!path || figure_check_path(path, error)) && kinds[kind].make(call, error);
    if (call_option(call, "title"))
        text_append(&figure->title, call_option(call, "title"));
    ok = ok && figure_set_options(figure, &looks, error) &&
         (!data_path || grid_save(&call->result.data, data_path, error)) &&
         (!path || save_figure(call, path, error));
    grid_free(&call->result.data);
    if (!ok || path)
        figure_free(figure);
    return ok;
}

static const char *const widths[] = {"column", "page", NULL};

static const struct option options[] = {
    {"output", "FILE", "Save it as .png, .pdf or .svg, or as a self-contained .gp script",
     VALUE_FILE, NULL},
    {"data", "FILE", "Also save the numbers behind it, as CSV", VALUE_FILE, NULL},
    {"width", "WIDTH", "Its printed width: column (8.4 cm), page (17.4 cm), or centimetres",
     VALUE_OTHER, widths},
    {"no-caption", NULL, "Leave the caption off the figure; with -o, print it instead", VALUE_OTHER,
     NULL},
    {"title", "TEXT", "A title above the figure", VALUE_OTHER, NULL},
    {"xrange", "LOW:HIGH", "The range of the horizontal axis, in its unit", VALUE_OTHER, NULL},
    {"yrange", "LOW:HIGH", "The range of the vertical axis, in its unit", VALUE_OTHER, NULL},
    AXES_OPTION("The quantities to draw; see help axes"),
    {"panel", "NAME", "For accuracy and convergence: one deviation, such as dr, dsigma_v or d_u",
     VALUE_OTHER, quantity_names},
    {"run", "NUMBER", "For accuracy: draw a past run, without computing", VALUE_OTHER, NULL},
    {"bin", "FRACTION", "For tradeoff: the bin that holds this parallax fraction; by default 0.1",
     VALUE_OTHER, NULL},
    TRIALS_OPTION,
    WITH_OPTION,
    KEEP_REFERENCE_OPTION,
    MAX_FRACTION_OPTION,
    READ_OPTIONS,
    {0},
};

const struct command plot_command = {
    .name = "plot",
    .arguments = "KIND [STAR or FILE...]",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Draw the methods, one star or the sample",
    .details =
        "Four kinds of plot compare the methods. accuracy, timing and coverage show the results of "
        "the commands compare, timing and coverage. tradeoff shows accuracy against CPU time in "
        "one bin.\n\nFour kinds are about one STAR. corner shows its Monte Carlo draws under the "
        "analytic methods' ellipses. convergence shows its deviations against the number of draws. "
        "distance shows its prior, likelihood and posterior. orbit shows its nominal orbit over "
        "randomly drawn ones.\n\nFour kinds show the whole sample: galaxy, hr, toomre, and "
        "scatter, which takes two --axes. galaxy and hr can also read FILEs without storing "
        "them.\n\nWithout -o, a figure goes "
        "to a gnuplot window if there is a display, and otherwise to the terminal.",
    .examples = "plot accuracy -o accuracy.pdf --width column --no-caption\n"
                "plot accuracy --panel dsigma_r\n"
                "plot timing -o timing.svg\n"
                "plot tradeoff --bin 0.05\n"
                "plot coverage --methods linear,second\n"
                "plot corner 5929246508730155392 -o corner.pdf\n"
                "plot corner 7 --axes u,v --with fraction=0.19\n"
                "plot convergence 7 -o convergence.png\n"
                "plot distance 7 --with fraction=0.5 --prior galaxy\n"
                "plot orbit 7 -o orbit.png\n"
                "plot galaxy -o galaxy.png\n"
                "plot hr -o hr.gp\n"
                "plot scatter --axes r_cyl,vphi_cyl\n"
                "plot toomre --title 'Nearby stars' --where 'parallax > 2'\n",
    .options = options,
    .settings = "all but format",
    .words = kind_names,
    .kind_after = kind_after,
    .run = run_plot,
};
