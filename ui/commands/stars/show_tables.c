#include "ui/commands/stars/show_tables.h"

#include "ui/commands/stars/estimate_table.h"
#include "ui/output/prose.h"

static bool is_used(const struct subject *subject, enum input input)
{
    unsigned lacking = input == INPUT_RV     ? FLAG_NO_RADIAL_VELOCITY
                       : input >= INPUT_PMRA ? FLAG_NO_PROPER_MOTION
                                             : 0;
    return !(subject->star.flags & lacking) && !isnan(subject->source.error[input]);
}

static void add_if_changed(struct grid *shown, bool used, double before, double after, double sigma)
{
    grid_text(shown, used && after != before ? prose_measured(after, sigma).text : "");
}

void display_catalogue(const struct subject *subject, struct text *out)
{
    const struct source *source = &subject->source;
    const struct star *star = &subject->star;
    bool scales_errors = star->applied & (CORRECT_INFLATION | CORRECT_RV_ERRORS);
    struct grid shown = {0};
    grid_columns(&shown, scales_errors ? "<,catalogue,error,corrected,error,<"
                                       : "<,catalogue,error,corrected,<");
    for (int input = 0; input < INPUT_COUNT; input++) {
        double value = source->value[input], sigma = source->error[input];
        bool is_angle = input <= INPUT_DEC, used = is_used(subject, input);
        grid_text(&shown, input_names[input]);
        if (is_angle)
            grid_printf(&shown, "%.9f", value);
        else
            grid_text(&shown, prose_measured(value, sigma).text);
        grid_text(&shown, prose_measured(sigma, sigma).text);
        add_if_changed(&shown, used, value, star->value[input], sigma);
        if (scales_errors)
            add_if_changed(&shown, used, sigma, star->error[input], sigma);
        grid_text(&shown, is_angle ? "deg; error in mas" : input_error_units[input]);
    }
    text_append(out, "\n");
    grid_print(&shown, out);
    text_printf(out, "G %s, BP-RP %s, RUWE %s\n", prose_measured(source->g_mag, 10).text,
                prose_measured(source->bp_rp, 10).text, prose_measured(source->ruwe, 10).text);
}

static struct method_name reference_name(const struct inspection *inspection)
{
    return method_name(inspection->methods.items[inspection->reference]);
}

static void add_label(struct grid *shown, const struct inspection *inspection, size_t method)
{
    grid_text(shown,
              method_label(inspection->methods.items[method], &inspection->estimates[method]).text);
}

/* With the same decimals for every method, from the smallest of their errors. */
static void add_mean_and_error(struct grid *shown, const struct inspection *inspection,
                               size_t method, size_t place)
{
    double finest = NAN;
    for (size_t m = 0; m < inspection->methods.count; m++)
        finest = fmin(finest, estimate_sigma(&inspection->estimates[m], place));
    const struct estimate *own = &inspection->estimates[method];
    grid_text(shown, prose_measured(own->mean[place], finest).text);
    grid_text(shown, prose_measured(estimate_sigma(own, place), finest).text);
}

static void print_with_footnote(struct grid *shown, const struct inspection *inspection,
                                struct text *out)
{
    unsigned flags = 0;
    for (size_t m = 0; m < inspection->methods.count; m++)
        flags |= inspection->estimates[m].flags;
    grid_print(shown, out);
    explain_label(flags, out);
}

void display_deviations(const struct inspection *inspection, struct text *out)
{
    struct grid shown = {0};
    bool moves = star_has_velocity(inspection->star);
    bool has_deviations = !(inspection->star->flags & FLAG_LARGE_FRACTION);
    if (has_deviations)
        prose_paragraph(out, "\nDistance and transverse speed, and deviations from %s in percent%s",
                        reference_name(inspection).text,
                        inspection->frame.kind == FRAME_GALACTOCENTRIC
                            ? ". dr and dv are relative to the distance and speed from the Sun."
                            : "");
    else
        prose_paragraph(out, "\nWhat each method would give. Do not quote these numbers.");
    grid_columns(&shown, "<,r (pc),+-,vt (km/s),+-");
    if (has_deviations)
        grid_columns(&shown, moves ? "dr,dv,dsigma_r,dsigma_v" : "dr,dsigma_r");
    for (size_t m = 0; m < inspection->methods.count; m++) {
        struct deviations off = inspection_deviations(inspection, m, true);
        add_label(&shown, inspection, m);
        add_mean_and_error(&shown, inspection, m, OUTPUT_R);
        add_mean_and_error(&shown, inspection, m, OUTPUT_VT);
        for (int q = 0; has_deviations && q < QUANTITY_COUNT; q += moves ? 1 : 2)
            grid_text(&shown, m == inspection->reference ? "" : prose_percent(off.of[q]).text);
    }
    print_with_footnote(&shown, inspection, out);
}

void display_judged_axes(const struct inspection *inspection, struct text *out)
{
    bool has_any = false;
    for (size_t i = 0; i < inspection->judged.count; i++)
        has_any |= axis_applies(inspection->judged.items[i], inspection->star);
    if (!has_any)
        return;
    struct grid shown = {0};
    prose_paragraph(out,
                    "\nEach method's mean and error, and its deviations from %s: d is that of the "
                    "mean, in sigmas, and dsigma that of the error, in percent",
                    reference_name(inspection).text);
    grid_columns(&shown, "<,<,mean,+-,d,dsigma");
    for (size_t i = 0; i < inspection->judged.count; i++) {
        const struct axis *axis = inspection->judged.items[i];
        for (size_t m = 0; axis_applies(axis, inspection->star) && m < inspection->methods.count;
             m++) {
            struct accuracy off = inspection_accuracy(inspection, m, i);
            bool is_reference = m == inspection->reference;
            grid_text(&shown, m ? "" : axis_heading(axis).text);
            add_label(&shown, inspection, m);
            add_mean_and_error(&shown, inspection, m, inspection->places[i]);
            grid_text(&shown, is_reference ? "" : prose_measured(off.mean, 0.1).text);
            grid_text(&shown, is_reference ? "" : prose_percent(off.error).text);
        }
    }
    print_with_footnote(&shown, inspection, out);
}

void display_correlations(const struct inspection *inspection, struct text *out)
{
    size_t count = star_has_velocity(inspection->star) ? STATE_COUNT : OUTPUT_VX;
    struct grid shown = {0};
    text_printf(out, "\nCorrelations, from %s\n", reference_name(inspection).text);
    grid_columns(&shown, "<");
    for (size_t j = 0; j < count; j++)
        grid_column(&shown, axis_table[j].name, false);
    for (size_t i = 0; i < count; i++) {
        grid_text(&shown, axis_table[i].name);
        for (size_t j = 0; j < count; j++) {
            double rho = estimate_correlation(&inspection->estimates[inspection->reference], i, j);
            grid_printf(&shown, j > i ? " " : isnan(rho) ? "-" : "%7.4f", rho);
        }
    }
    grid_print(&shown, out);
}

bool display_shapes(const struct draws *draws, const struct axis_list *axes, bool has_moments,
                    struct text *out, struct error *error)
{
    struct grid shown = {0};
    bool ok = true;
    text_printf(out, "\nThe shape of %s draws%s\n", number_grouped((int64_t)draws->count).text,
                has_moments ? " (a Gaussian's skewness and excess kurtosis are 0)"
                            : ", of those with a positive parallax");
    grid_columns(&shown,
                 has_moments ? "<,16%,median,84%,skewness,excess kurtosis" : "<,16%,median,84%");
    for (size_t k = 0; ok && k < axes->count; k++) {
        struct shape shape;
        if (!draws->of[k] || !(ok = shape_of(draws->of[k], draws->count, &shape, error)))
            continue;
        double width = (shape.p84 - shape.p16) / 2;
        grid_text(&shown, axis_heading(axes->items[k]).text);
        grid_text(&shown, prose_measured(shape.p16, width).text);
        grid_text(&shown, prose_measured(shape.median, width).text);
        grid_text(&shown, prose_measured(shape.p84, width).text);
        if (has_moments) {
            grid_text(&shown, prose_measured(shape.skewness, 10).text);
            grid_text(&shown, prose_measured(shape.excess_kurtosis, 10).text);
        }
    }
    grid_print(&shown, out);
    return ok;
}
