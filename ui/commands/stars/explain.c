#include "study/batch.h"
#include "study/star/budget.h"
#include "ui/commands/describe.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/explanation.h"
#include "ui/output/prose.h"

static const char *part_name(int part)
{
    return part == BUDGET_CORRELATIONS ? "correlations" : input_names[part];
}

static void report_budget(const struct explanation *explanation, struct result *result)
{
    const struct budget *budget = &explanation->budget;
    struct grid shown = {0};
    grid_columns(&result->data, "output,input,variance,share");
    grid_columns(&shown, "<,ra,dec,parallax,pmra,pmdec,rv,correlations,total");
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        if (isnan(explanation->moments[STEP_LINEAR].mean[k]))
            continue;
        double total = 0;
        grid_text(&shown, output_names[k]);
        for (int part = 0; part < BUDGET_PARTS; part++) {
            double share = budget_share(budget, k, part);
            grid_text(&result->data, output_names[k]);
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
}

static bool choose_methods(const struct call *call, struct method_list *methods,
                           struct error *error)
{
    if (!method_list_parse("linear,second,closed", methods, error))
        return false;
    struct method reference = call->settings.reference;
    method_list_add(methods, reference.analytic ? method_monte_carlo(1000000) : reference);
    return true;
}

static bool run_explain(struct call *call, struct error *error)
{
    struct study study;
    struct subject subject;
    struct explanation explanation = {.star = &subject.star, .frame = &study.frame};
    int axis = OUTPUT_X;
    if (!call_choice(call, "axis", &axis, error) || !call_study(call, &study, error) ||
        !subject_find(&study, call_joined(call, 0, false), &subject, error) ||
        !choose_methods(call, &explanation.methods, error) ||
        !star_propagate(&study, &subject.star, &explanation.methods, explanation.moments, error))
        return false;
    if (isnan(explanation.moments[STEP_LINEAR].mean[axis]))
        return failure(error,
                       "this star has no %s, for want of a radial velocity or a proper "
                       "motion; choose --axis x, y, z or r",
                       output_names[axis]);
    explanation.axis = axis;
    /* The steps are about the expansions themselves, also where vt is then taken from MC4. */
    explanation.mended = explanation.moments[STEP_LINEAR];
    for (int step = STEP_LINEAR; step < STEP_SAMPLED; step++) {
        struct moments local;
        explanation.methods.items[step].analytic->propagate(&subject.star, &local);
        explanation.moments[step] = moments_in_frame(&local, &subject.star, &study.frame);
    }
    budget_make(&subject.star, &study.frame, &explanation.budget);

    struct result *result = &call->result;
    prose_paragraph(&result->display, "%s: how %s gets its mean and error, in the %s frame",
                    describe_subject(call, &subject).text, output_names[axis],
                    frame_names[study.frame.kind]);
    explanation_display(&explanation, &result->display);
    report_budget(&explanation, result);
    note_if_simulated(call, 1U << subject.source.release);
    return true;
}

static const struct option options[] = {
    {"axis", "NAME", "The output to follow: x (the default), y, z, vx, vy, vz, r or vt",
     VALUE_OTHER, output_names},
    WITH_OPTION,
    {0},
};

const struct command explain_command = {
    .name = "explain",
    .arguments = "[STAR]",
    .most = ANY_COUNT,
    .summary = "Work through one star's calculation, step by step",
    .details =
        "Each formula stands beside this star's numbers, which are those that the methods "
        "themselves compute. It ends with the error budget, which is what csv and json give.",
    .examples = "explain 5929246508730155392 --axis vx\n"
                "explain --with parallax=1,parallax_error=0.15 --axis r\n",
    .options = options,
    .settings = "sample, reference, frame, sun, corrections, seed, threads, kernel, format",
    .argument_kind = VALUE_STAR,
    .run = run_explain,
};
