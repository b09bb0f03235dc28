#include "study/batch.h"
#include "study/draws.h"
#include "ui/commands/describe.h"
#include "ui/commands/stars/commands.h"
#include "ui/commands/stars/moments_table.h"
#include "ui/commands/stars/verdict.h"
#include "ui/output/prose.h"

enum { SHAPE_SAMPLES = 100000 };

static void add_input(struct grid *shown, const struct subject *subject, enum input input)
{
    double value = subject->source.value[input], error = subject->source.error[input];
    double corrected = subject->star.value[input];
    bool angle = input <= INPUT_DEC;
    bool used = !isnan(value + error) && subject->star.error[input] == error;
    grid_text(shown, input_names[input]);
    if (angle)
        grid_printf(shown, "%.9f", value);
    else
        grid_text(shown, prose_measured(value, error).text);
    grid_text(shown, prose_measured(error, error).text);
    grid_text(shown, used && corrected != value ? prose_measured(corrected, error).text : "");
    grid_text(shown, angle ? "deg; error in mas" : input_error_units[input]);
}

static void display_corrections(const struct subject *subject, unsigned asked, struct text *out)
{
    const struct bias *bias = &subject->star.bias;
    struct text line = {0};
    if (!isnan(bias->zeropoint_mas))
        text_printf(&line, "; zeropoint %+.5f mas", bias->zeropoint_mas);
    if (!isnan(bias->plane_mas))
        text_printf(&line, "%s plane %+.5f mas", line.length ? ", replaced by" : ";",
                    bias->plane_mas);
    if (!isnan(bias->pmra_mas_yr))
        text_printf(&line, "; spin %+.5f and %+.5f mas/yr", bias->pmra_mas_yr + 0.0,
                    bias->pmdec_mas_yr + 0.0);
    prose_paragraph(out, "Biases subtracted: %s.",
                    line.length ? line.bytes + 2
                    : asked     ? "none applies"
                                : "none was asked for");
    text_free(&line);
}

static void display_catalogue(const struct call *call, const struct subject *subject,
                              struct text *out)
{
    prose_paragraph(out, *subject->sample ? "%s, in the sample '%s'\n" : "%s\n",
                    describe_subject(call, subject).text, subject->sample);
    struct grid shown = {0};
    grid_columns(&shown, "<,catalogue,error,corrected,<");
    for (int input = 0; input < INPUT_COUNT; input++)
        add_input(&shown, subject, input);
    grid_print(&shown, out);

    const struct source *source = &subject->source;
    text_printf(out, "G %s, BP-RP %s, RUWE %s\n", prose_measured(source->g_mag, 10).text,
                prose_measured(source->bp_rp, 10).text, prose_measured(source->ruwe, 10).text);
    display_corrections(subject, call->settings.corrections, out);
    double fraction = star_fraction(&subject->star);
    int bin = bins_find(&call->settings.bins, fraction);
    text_printf(out, "Parallax fraction (parallax_error/parallax): %.4g, ", fraction);
    if (bin == BIN_NONE)
        text_append(out, "outside the bins.\n");
    else
        text_printf(out, "in bin %d, %s.\n", bin + 1, bins_label(&call->settings.bins, bin).text);
}

static void display_deviations(const struct findings *findings, struct text *out)
{
    struct grid shown = {0};
    bool moves = star_has_velocity(findings->star);
    text_printf(out, "\nDistance and transverse speed, and deviations from %s in percent\n",
                method_name(findings->methods.items[findings->reference]).text);
    grid_columns(&shown, moves ? "<,r (pc),+-,vt (km/s),+-,dr,dv,dsigma_r,dsigma_v"
                               : "<,r (pc),+-,vt (km/s),+-,dr,dsigma_r");
    for (size_t m = 0; m < findings->methods.count; m++) {
        const struct moments *moments = &findings->moments[m];
        grid_text(&shown, method_name(findings->methods.items[m]).text);
        for (int k = OUTPUT_R; k <= OUTPUT_VT; k++) {
            double error = moments_error(moments, k);
            double scale = fmin(error, moments_error(&findings->moments[0], k));
            grid_text(&shown, prose_measured(moments->mean[k], scale).text);
            grid_text(&shown, prose_measured(error, scale).text);
        }
        for (int q = 0; q < QUANTITY_COUNT; q += moves ? 1 : 2)
            grid_text(&shown, m == findings->reference
                                  ? ""
                                  : prose_percent(findings->deviations[m].of[q]).text);
    }
    grid_print(&shown, out);
}

static void display_correlations(const struct findings *findings, struct text *out)
{
    int count = star_has_velocity(findings->star) ? STATE_COUNT : OUTPUT_VX;
    struct grid shown = {0};
    text_printf(out, "\nCorrelations, from %s\n",
                method_name(findings->methods.items[findings->reference]).text);
    grid_columns(&shown, "<");
    for (int j = 0; j < count; j++)
        grid_column(&shown, output_names[j], false);
    for (int i = 0; i < count; i++) {
        grid_text(&shown, output_names[i]);
        for (int j = 0; j < count; j++) {
            double rho = moments_correlation(&findings->moments[findings->reference], i, j);
            grid_printf(&shown, j > i ? " " : isnan(rho) ? "-" : "%7.4f", rho);
        }
    }
    grid_print(&shown, out);
}

static bool display_shapes(const struct study *study, const struct star *star, struct text *out,
                           struct error *error)
{
    struct sampler sampler = study_sampler(study);
    struct draws draws;
    struct grid shown = {0};
    bool ok = draws_make(star, SHAPE_SAMPLES, &sampler, &study->frame, &draws, error);
    text_printf(out,
                "\nThe shape of %s samples (a Gaussian's skewness and excess kurtosis are 0)\n",
                number_grouped(SHAPE_SAMPLES).text);
    grid_columns(&shown, "<,16%,median,84%,skewness,excess kurtosis");
    for (int k = 0; ok && k < OUTPUT_COUNT; k++) {
        struct shape shape;
        if (!draws.of[k] || !(ok = shape_of(draws.of[k], draws.count, &shape, error)))
            continue;
        double width = (shape.p84 - shape.p16) / 2;
        grid_printf(&shown, "%s (%s)", output_names[k], output_units[k]);
        grid_text(&shown, prose_measured(shape.p16, width).text);
        grid_text(&shown, prose_measured(shape.median, width).text);
        grid_text(&shown, prose_measured(shape.p84, width).text);
        grid_text(&shown, prose_measured(shape.skewness, 10).text);
        grid_text(&shown, prose_measured(shape.excess_kurtosis, 10).text);
    }
    grid_print(&shown, out);
    draws_free(&draws);
    return ok;
}

static void tabulate(const struct findings *findings, enum frame_kind frame, struct grid *data)
{
    moments_columns(data);
    grid_columns(data, "parallax_fraction,dr,dv,dsigma_r,dsigma_v");
    for (size_t m = 0; m < findings->methods.count; m++) {
        moments_row(data, findings->star->id, findings->methods.items[m], frame,
                    &findings->moments[m]);
        grid_real(data, star_fraction(findings->star));
        for (int q = 0; q < QUANTITY_COUNT; q++)
            grid_real(data, findings->deviations[m].of[q]);
    }
}

static bool run_show(struct call *call, struct error *error)
{
    struct study study;
    struct subject subject;
    struct findings findings = {.star = &subject.star, .methods = call->settings.methods};
    findings.reference = method_list_add(&findings.methods, call->settings.reference);
    if (!call_study(call, &study, error) ||
        !subject_find(&study, call_joined(call, 0, false), &subject, error) ||
        !star_propagate(&study, &subject.star, &findings.methods, findings.moments, error))
        return false;
    for (size_t m = 0; m < findings.methods.count; m++)
        findings.deviations[m] =
            deviations_from(&findings.moments[findings.reference], &findings.moments[m]);
    tabulate(&findings, study.frame.kind, &call->result.data);
    if (call->result.format != FORMAT_TABLE) {
        note_if_simulated(call, 1U << subject.source.release);
        return true;
    }

    struct text *out = &call->result.display;
    display_catalogue(call, &subject, out);
    text_printf(out, "\nMeans and errors in the %s frame, with seed %lld\n",
                frame_names[study.frame.kind], (long long)study.seed);
    moments_display(&findings.methods, findings.moments, OUTPUT_X, OUTPUT_VZ, out);
    display_deviations(&findings, out);
    display_correlations(&findings, out);
    if (!display_shapes(&study, &subject.star, out, error))
        return false;
    verdict_display(&findings, out);
    return true;
}

static const struct option options[] = {WITH_OPTION, {0}};

const struct command show_command = {
    .name = "show",
    .arguments = "[STAR]",
    .most = ANY_COUNT,
    .summary = "Inspect one star: all methods side by side, and a verdict",
    .details = "A star is a source_id, a designation such as Gaia DR3 123, or a name; it is looked "
               "for in the current sample, then in the others. Without one, --with describes a "
               "star by hand. Nothing stored changes.",
    .examples = "show Proxima Centauri\n"
                "show Gaia DR3 5929246508730155392 --frame galactic\n"
                "show 7 --with fraction=0.18,correlations=0\n"
                "show --with parallax=2,parallax_error=0.3\n",
    .options = options,
    .settings = "all but where and per-bin",
    .argument_kind = VALUE_STAR,
    .run = run_show,
};
