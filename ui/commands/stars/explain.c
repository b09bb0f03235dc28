#include "estimate/cartesian.h"
#include "study/batch.h"
#include "study/star/advice.h"
#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/commands/stars/assumptions.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/explanation.h"
#include "ui/output/prose.h"

/* Where the reference is not Monte Carlo. */
enum { USUAL_DRAWS = 1000000 };

static const char *part_name(int part)
{
    return part == BUDGET_CORRELATIONS ? "correlations" : input_names[part];
}

static void report_budget(const struct explanation *explanation, struct result *result)
{
    const struct axis_list *axes = &explanation->recipe->axes;
    const struct budget *budget = &explanation->budget;
    const struct star *star = explanation->star;
    grid_columns(&result->data, "output,input,variance,share");
    if (!star_can_be_expanded(star)) {
        text_append(&result->notes, "There is no error budget: it comes from linear, which needs a "
                                    "positive parallax.\n");
        return;
    }
    struct grid shown = {0};
    grid_columns(&shown, "<,ra,dec,parallax,pmra,pmdec,rv,correlations,total");
    for (size_t k = 0; k < axes->count; k++) {
        if (!axis_applies(axes->items[k], star))
            continue;
        double total = 0;
        grid_text(&shown, axes->items[k]->name);
        for (int part = 0; part < BUDGET_PARTS; part++) {
            double share = budget_share(budget, k, part);
            grid_text(&result->data, axes->items[k]->name);
            grid_text(&result->data, part_name(part));
            grid_real(&result->data, budget->variance[k][part]);
            grid_real(&result->data, share);
            grid_printf(&shown, isnan(share) ? "-" : "%6.2f", fabs(share) < 5e-5 ? 0 : 100 * share);
            total += share;
        }
        grid_printf(&shown, isnan(total) ? "-" : "%.2f", 100 * total);
    }
    prose_paragraph(&result->display,
                    "\nThe error budget\n\nEach input's share of each output's linear variance, "
                    "in percent. Correlations can take variance away, so their share may be "
                    "negative.\n");
    grid_print(&shown, &result->display);
    if (star_has_prior(star))
        text_append(&result->notes,
                    "The error budget comes from linear, which ignores the prior.\n");
    else if (star->flags & FLAG_LARGE_FRACTION)
        text_append(&result->notes, "The error budget comes from linear, which is unreliable from "
                                    "a parallax fraction of 0.2 on.\n");
}

static bool choose_methods(const struct call *call, const struct axis_list *axes,
                           struct method_list *methods, struct error *error)
{
    struct method sampled = call->settings.reference;
    if (sampled.analytic)
        sampled = method_monte_carlo(USUAL_DRAWS);
    if (call->settings.reference.analytic || setting_is_default(&call->settings, SETTING_REFERENCE))
        model_limit_methods(axes, NULL, &sampled);
    if (!method_list_parse("linear,second,closed", methods, error))
        return false;
    method_list_add(methods, sampled);
    return true;
}

/* The steps are about the expansions themselves, even where vt is then taken from draws. */
static void restore_expansions(struct explanation *explanation, const struct recipe *recipes)
{
    explanation->sampled_vt = explanation->sampled_vt_sigma = NAN;
    for (int step = STEP_CLOSED; explanation->place == OUTPUT_VT && step >= STEP_LINEAR; step--) {
        struct estimate *estimate = &explanation->estimates[step];
        if (!(estimate->flags & FLAG_VT_FROM_MC4))
            continue;
        if (isnan(explanation->sampled_vt)) {
            explanation->sampled_vt = estimate->mean[OUTPUT_VT];
            explanation->sampled_vt_sigma = estimate_sigma(estimate, OUTPUT_VT);
        }
        struct moments local;
        method_propagate(recipes[step].method, explanation->star, &recipes[step].sampler, &local);
        estimate_from_moments(&local, explanation->star, &recipes[step], estimate);
    }
}

static void display_heading(struct call *call, const struct study *study,
                            const struct subject *subject, const struct census *census,
                            const struct explanation *explanation)
{
    struct text words = {0};
    text_printf(&words, "%s: how %s gets its mean and error\n",
                describe_subject(call, subject).text, explanation->axis->name);
    assumptions_describe(study, census, &explanation->recipe->axes, false, &words);
    text_append(&words, " ");
    advise_on_corrections(&subject->star, study->corrections, &words);
    text_append(&words, "\n");
    advise_on_flags(&subject->star, &explanation->methods, explanation->estimates,
                    FLAGS_OF_CORRECTIONS | FLAG_OUT_OF_RANGE | FLAG_NOT_COVERED | FLAG_VT_FROM_MC4 |
                        FLAG_DOMINATED | FLAG_IGNORES_PRIOR |
                        (star_has_prior(&subject->star) ? FLAG_LARGE_FRACTION : 0),
                    &words);
    prose_wrap(&call->result.display, text_string(&words), PAGE_WIDTH);
    text_free(&words);
}

static bool choose_axis(const struct call *call, const struct axis **axis, struct error *error)
{
    const char *name = call_option(call, "axis");
    if (!(*axis = axis_find(name ? name : "x", error)))
        error_locate(error, "--axis");
    return *axis != NULL;
}

static bool run_explain(struct call *call, struct error *error)
{
    struct study study;
    struct subject subject;
    struct recipe recipes[STEP_COUNT];
    struct explanation explanation = {.star = &subject.star, .recipe = recipes};
    if (!choose_axis(call, &explanation.axis, error) || !call_study(call, &study, error) ||
        !subject_find(&study, call_joined(call, 0, false), &subject, error))
        return false;
    if (!axis_applies(explanation.axis, &subject.star))
        return failure(error, "this star has no %s, because it lacks a %s; try --axis r",
                       explanation.axis->name,
                       subject.star.flags & FLAG_NO_PROPER_MOTION ? "proper motion"
                                                                  : "radial velocity");
    struct axis_list axes = axis_list_of_outputs(OUTPUT_COUNT);
    explanation.place = axis_list_add(&axes, explanation.axis);
    explanation.prior = prior_name(&study.prior);
    model_check(&study.galaxy, &axes, study.notes);
    if (!choose_methods(call, &axes, &explanation.methods, error))
        return false;
    for (int step = 0; step < STEP_COUNT; step++)
        recipes[step] = study_recipe(&study, explanation.methods.items[step], &axes);
    budget_make(&subject.star, recipes, &explanation.budget);

    struct census census = {0};
    subject_count(&subject, &census);
    if (call->result.format == FORMAT_TABLE) {
        struct slopes slopes[AXES_MOST] = {0};
        if (!star_estimate(&study, &subject.star, recipes, STEP_COUNT, explanation.estimates,
                           error))
            return false;
        if (star_can_be_expanded(&subject.star))
            slopes_find(&subject.star, recipes, slopes);
        explanation.slopes = slopes[explanation.place];
        restore_expansions(&explanation, recipes);
        display_heading(call, &study, &subject, &census, &explanation);
        explanation_display(&explanation, &call->result.display);
    }
    report_budget(&explanation, &call->result);
    assumptions_attach(call, &study, &census, &axes);
    return true;
}

static const struct option options[] = {
    {"axis", "NAME", "The axis to follow: x (the default), or any other in help axes", VALUE_AXIS,
     NULL},
    WITH_OPTION,
    {0},
};

const struct command explain_command = {
    .name = "explain",
    .arguments = "[STAR]",
    .most = ANY_COUNT,
    .summary = "Work through one star's calculation, step by step",
    .details = "Each formula is shown with this star's numbers, which are those that the methods "
               "compute. It ends with the error budget, which is the table that csv, json and -o "
               "give.",
    .examples = "explain 5929246508730155392 --axis vx\n"
                "explain 5929246508730155392 --axis vphi_cyl --reference mc5\n"
                "explain --with parallax=1,parallax_error=0.5 --axis r --prior galaxy\n",
    .options = options,
    .settings = "sample, reference, frame, sun, lsr, potential, orbit-time, corrections, prior, "
                "seed, threads, kernel, format",
    .argument_kind = VALUE_STAR,
    .run = run_explain,
};
