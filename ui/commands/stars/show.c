#include "study/batch.h"
#include "study/star/advice.h"
#include "study/star/verdict.h"
#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/commands/stars/assumptions.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/derived_page.h"
#include "ui/commands/stars/estimate_table.h"
#include "ui/commands/stars/show_tables.h"
#include "ui/output/prose.h"
#include "ui/session/words.h"

#include <string.h>

enum { SHAPE_DRAWS = 100000, SHAPE_ORBITS = 1000 };

struct showing {
    struct call *call;
    struct study study;
    struct subject subject;
    struct census census;
    struct inspection inspection;
    struct verdict verdict;
    struct text words; /* a paragraph in the making */
};

static bool has_poor_parallax(const struct showing *showing)
{
    return showing->subject.star.flags & FLAG_LARGE_FRACTION;
}

/* The judged axes, or else all the Cartesian ones. */
static const struct axis_list *shown_axes(const struct inspection *inspection)
{
    return inspection->judged.count ? &inspection->judged : &inspection->axes;
}

static void print_words(struct showing *showing)
{
    struct text *words = &showing->words;
    if (words->length && words->bytes[words->length - 1] == '\n')
        text_truncate(words, words->length - 1);
    if (words->length)
        prose_paragraph(&showing->call->result.display, "%s", words->bytes);
    text_truncate(words, 0);
}

/* This same call, under a prior. */
static void append_command_with_prior(const struct call *call, struct text *out)
{
    text_append(out, "show");
    for (size_t i = 0; i < call->argument_count; i++) {
        text_append(out, " ");
        word_quote(out, call->arguments[i]);
    }
    for (const struct given_option *given = call->options;
         given < call->options + call->option_count; given++) {
        if (strcmp(given->option->name, "prior") == 0)
            continue;
        text_printf(out, " --%s ", given->option->name);
        word_quote(out, given->value);
    }
    text_append(out, " --prior galaxy");
}

static void display_prior_command(struct showing *showing)
{
    struct text *out = &showing->call->result.display;
    text_append(out, "For a distance with an error, use a prior:\n  ");
    append_command_with_prior(showing->call, out);
    text_append(out, "\n");
}

/* What `derive` would say. */
static bool display_answer(struct showing *showing, struct error *error)
{
    const struct star *star = &showing->subject.star;
    struct axis_list axes = showing->inspection.judged;
    if (!axes.count && !axis_list_parse("r,vt,uvw", &axes, error))
        return false;
    struct recipe recipe = study_recipe(&showing->study, METHOD_AUTO, &axes);
    struct estimate estimate;
    recipe.quantiles = true;
    if (!star_estimate(&showing->study, star, &recipe, 1, &estimate, error))
        return false;

    struct text *out = &showing->call->result.display, item = {0};
    size_t column = 0;
    for (size_t k = 0; k < axes.count; k++) {
        const struct axis *axis = axes.items[k];
        if (!axis_applies(axis, star))
            continue;
        text_truncate(&item, 0);
        text_printf(&item, "  %s = %s%s%s", axis->name,
                    rounded_spell(estimate_rounded(&estimate, k)).text, *axis->unit ? " " : "",
                    axis->unit);
        bool starts_group = k && axis->group && axis->group != axes.items[k - 1]->group;
        if (column && (starts_group || column + item.length + 1 > PAGE_WIDTH)) {
            text_append(out, "\n");
            column = 0;
        }
        text_printf(out, "%s%s", column ? " " : "", text_string(&item));
        column += item.length + (column > 0);
    }
    text_append(out, column ? "\n" : "");
    text_free(&item);
    return true;
}

/* The first screen: the star, its answer, the verdict, and anything that casts doubt on them. */
static bool display_conclusion(struct showing *showing, struct error *error)
{
    const struct inspection *inspection = &showing->inspection;
    const struct subject *subject = &showing->subject;
    struct text *out = &showing->call->result.display, *words = &showing->words;
    prose_paragraph(out, *subject->sample ? "%s, in the sample '%s'\n" : "%s\n",
                    describe_subject(showing->call, subject).text, subject->sample);
    if (has_poor_parallax(showing)) {
        advise_on_poor_parallax(&subject->star, words);
        print_words(showing);
        display_prior_command(showing);
    } else if (!display_answer(showing, error)) {
        return false;
    }
    assumptions_describe(&showing->study, &showing->census, shown_axes(inspection), false, words);
    print_words(showing);

    text_append(words, "\nVerdict: ");
    verdict_describe(inspection, &showing->verdict, words);
    text_append(words, "\n");
    advise_on_flags(&subject->star, &inspection->methods, inspection->estimates,
                    FLAGS_OF_CORRECTIONS | FLAG_LARGE_FRACTION | FLAG_OUT_OF_RANGE |
                        FLAG_NOT_COVERED | FLAG_IGNORES_PRIOR,
                    words);
    print_words(showing);
    return true;
}

static void display_inputs(struct showing *showing)
{
    const struct star *star = &showing->subject.star;
    const struct bins *bins = &showing->call->settings.bins;
    struct text *words = &showing->words;
    display_catalogue(&showing->subject, &showing->call->result.display);
    advise_on_corrections(star, showing->study.corrections, words);
    double fraction = star_fraction(star);
    int bin = bins_find(bins, fraction);
    text_printf(words, "\nParallax fraction (parallax_error/parallax): %.4g, ", fraction);
    if (bin == BIN_NONE)
        text_append(words, "outside the bins.");
    else
        text_printf(words, "in bin %d, %s.", bin + 1, bins_label(bins, bin).text);
    print_words(showing);
}

static bool display_draws(struct showing *showing, struct error *error)
{
    const struct study *study = &showing->study;
    const struct axis_list *axes = shown_axes(&showing->inspection);
    int64_t count = axis_list_needs(axes).integrates ? SHAPE_ORBITS : SHAPE_DRAWS;
    struct recipe recipe = study_recipe(study, method_monte_carlo(count), axes);
    struct draws draws;
    bool ok = draws_take(&showing->subject.star, &recipe, study->workers.threads, study->progress,
                         &draws, error) &&
              display_shapes(&draws, axes, !has_poor_parallax(showing),
                             &showing->call->result.display, error);
    draws_free(&draws);
    return ok;
}

static void display_methods(struct showing *showing)
{
    const struct inspection *inspection = &showing->inspection;
    struct text *out = &showing->call->result.display;
    if (inspection->judged.count) {
        display_judged_axes(inspection, out);
        return;
    }
    text_printf(out, "\nMeans and errors in the %s frame, with seed %lld\n",
                frame_names[inspection->frame.kind], (long long)showing->study.seed);
    state_display(&inspection->methods, inspection->estimates, out);
    display_deviations(inspection, out);
    display_correlations(inspection, out);
}

/* It also ends with the conclusion, for a terminal that has no pager. */
static bool display(struct showing *showing, struct error *error)
{
    const struct inspection *inspection = &showing->inspection;
    struct text *out = &showing->call->result.display, *words = &showing->words;
    if (!display_conclusion(showing, error))
        return false;
    display_inputs(showing);
    if (!has_poor_parallax(showing))
        display_methods(showing);
    bool has_shape = has_poor_parallax(showing) ? parallax_gives_quantiles(inspection->star)
                                                : showing->verdict.obstacle != OBSTACLE_NO_AXES;
    if (has_shape && !display_draws(showing, error))
        return false;
    if (has_poor_parallax(showing)) {
        display_deviations(inspection, out);
        text_append(out, "\n");
        display_prior_command(showing);
        return true;
    }
    if (showing->verdict.obstacle) {
        text_append(words, "\nVerdict: ");
        verdict_describe(inspection, &showing->verdict, words);
    } else {
        text_printf(words, "\nThe verdict on each method, against %s\n",
                    method_name(inspection->methods.items[inspection->reference]).text);
        verdict_describe_methods(inspection, &showing->verdict, words);
    }
    print_words(showing);
    return true;
}

static void tabulate(const struct inspection *inspection, struct grid *data)
{
    const struct axis_list *judged = &inspection->judged;
    state_columns(data);
    grid_columns(data, "parallax_fraction,dr,dv,dsigma_r,dsigma_v");
    for (size_t i = 0; i < judged->count; i++) {
        if (inspection->places[i] >= OUTPUT_COUNT) {
            axis_column(data, judged->items[i]);
            composed_column(data, "%s_error", judged->items[i]->name);
        }
        composed_column(data, "d_%s", judged->items[i]->name);
        /* The paper's measures have taken the names dsigma_r and dsigma_v. */
        struct text name = {0};
        text_printf(&name, "dsigma_%s", judged->items[i]->name);
        composed_column(data, grid_find_column(data, text_string(&name)) < 0 ? "%s" : "%s_axis",
                        text_string(&name));
        text_free(&name);
    }
    for (size_t m = 0; m < inspection->methods.count; m++) {
        const struct estimate *estimate = &inspection->estimates[m];
        struct deviations off = inspection_deviations(inspection, m, false);
        state_row(data, inspection->star->id, method_name(inspection->methods.items[m]).text,
                  inspection->frame.kind, estimate);
        grid_real(data, star_fraction(inspection->star));
        for (int q = 0; q < QUANTITY_COUNT; q++)
            grid_real(data, off.of[q]);
        for (size_t i = 0; i < judged->count; i++) {
            struct accuracy accuracy = inspection_accuracy(inspection, m, i);
            if (inspection->places[i] >= OUTPUT_COUNT) {
                grid_real(data, estimate->mean[inspection->places[i]]);
                grid_real(data, estimate_sigma(estimate, inspection->places[i]));
            }
            grid_real(data, accuracy.mean);
            grid_real(data, accuracy.error);
        }
    }
}

static bool find_star(struct showing *showing, struct error *error)
{
    struct subject *subject = &showing->subject;
    if (subject_find(&showing->study, call_joined(showing->call, 0, false), subject, error)) {
        subject_count(subject, &showing->census);
        return true;
    }
    if (subject->defect == DEFECT_PARALLAX_NOT_POSITIVE &&
        subject->star.error[INPUT_PARALLAX] > 0) {
        struct error cause = *error;
        append_command_with_prior(showing->call, &showing->words);
        error_set(error, cause.kind, "%s, as in: %s", cause.message, text_string(&showing->words));
    }
    return false;
}

static bool run_show(struct call *call, struct error *error)
{
    struct showing showing = {.call = call};
    struct inspection *inspection = &showing.inspection;
    bool ok = call_axes(call, NULL, &inspection->judged, error) &&
              call_study(call, &showing.study, error) && find_star(&showing, error);
    inspection->star = &showing.subject.star;
    inspection->methods = call->settings.methods;
    ok = ok && inspection_run(&showing.study, call->settings.reference, inspection, error);
    if (ok) {
        showing.verdict = verdict_make(inspection);
        tabulate(inspection, &call->result.data);
        assumptions_attach(call, &showing.study, &showing.census, &inspection->axes);
        call_record(call, "reference", "%s", method_name(call->settings.reference).text);
        call_record(call, "seed", "%lld", (long long)showing.study.seed);
        ok = call->result.format != FORMAT_TABLE || display(&showing, error);
    }
    text_free(&showing.words);
    return ok;
}

static const struct option options[] = {
    AXES_OPTION("Judge the methods on these axes, not on the Cartesian state; see help axes"),
    WITH_OPTION,
    {0},
};

const struct command show_command = {
    .name = "show",
    .arguments = "[STAR]",
    .most = ANY_COUNT,
    .summary = "Inspect one star: all methods side by side, and a verdict",
    .details = "A star is a source_id, a designation such as Gaia DR3 123, or a name. It is looked "
               "for in the current sample, then in the others. Without one, --with describes a new "
               "star. The verdict says which methods agree with the reference, not how near they "
               "are to the truth. It measures positions and velocities from the Sun in every "
               "frame, while dr and dv in csv are measured from the frame's origin.",
    .examples = "show Proxima Centauri\n"
                "show Gaia DR3 5929246508730155392 --axes cylindrical --reference mc6\n"
                "show 7 --with fraction=0.18,correlations=0 --frame galactic\n"
                "show --with parallax=-0.1,parallax_error=0.3 --prior galaxy\n",
    .options = options,
    .settings = "all but where and per-bin",
    .argument_kind = VALUE_STAR,
    .run = run_show,
};
