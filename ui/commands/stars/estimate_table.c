#include "ui/commands/stars/estimate_table.h"

#include "ui/output/prose.h"

#include <stdio.h>

void axis_column(struct grid *data, const struct axis *axis)
{
    grid_column(data, axis->name, false);
    grid_describe(data, axis_standard_unit(axis), axis->ucd, axis->description);
}

void composed_column(struct grid *data, const char *format, ...)
{
    struct text name = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&name, format, arguments);
    va_end(arguments);
    grid_column(data, text_string(&name), false);
    data->failed |= name.failed;
    text_free(&name);
}

struct axis_heading axis_heading(const struct axis *axis)
{
    struct axis_heading heading;
    if (*axis->unit)
        snprintf(heading.text, sizeof heading.text, "%s (%s)", axis->name, axis->unit);
    else
        snprintf(heading.text, sizeof heading.text, "%s", axis->name);
    return heading;
}

void state_columns(struct grid *data)
{
    grid_columns(data, "source_id,method,frame");
    for (int k = 0; k < STATE_COUNT; k++)
        axis_column(data, &axis_table[k]);
    for (int k = 0; k < STATE_COUNT; k++)
        composed_column(data, "%s_error", axis_table[k].name);
    for (const struct output_pair *pair = output_pairs; pair < output_pairs + PAIR_COUNT; pair++)
        composed_column(data, "%s_%s_corr", axis_table[pair->first].name,
                        axis_table[pair->second].name);
    for (int k = OUTPUT_R; k <= OUTPUT_VT; k++) {
        axis_column(data, &axis_table[k]);
        composed_column(data, "%s_error", axis_table[k].name);
    }
    grid_columns(data, "flags");
}

void state_row(struct grid *data, int64_t id, const char *method, enum frame_kind frame,
               const struct estimate *estimate)
{
    grid_integer(data, id);
    grid_text(data, method);
    grid_text(data, frame_names[frame]);
    for (size_t k = 0; k < STATE_COUNT; k++)
        grid_real(data, estimate->mean[k]);
    for (size_t k = 0; k < STATE_COUNT; k++)
        grid_real(data, estimate_sigma(estimate, k));
    for (const struct output_pair *pair = output_pairs; pair < output_pairs + PAIR_COUNT; pair++)
        grid_real(data, estimate_correlation(estimate, (size_t)pair->first, (size_t)pair->second));
    for (size_t k = OUTPUT_R; k <= OUTPUT_VT; k++) {
        grid_real(data, estimate->mean[k]);
        grid_real(data, estimate_sigma(estimate, k));
    }
    grid_text(data, estimate->flags ? flags_spell(estimate->flags).text : NULL);
}

struct method_name method_label(struct method method, const struct estimate *estimate)
{
    struct method_name label = method_name(method);
    if (estimate->flags & FLAG_IGNORES_PRIOR)
        snprintf(label.text, sizeof label.text, "%s*", method.analytic->name);
    return label;
}

void explain_label(unsigned flags, struct text *out)
{
    if (flags & FLAG_IGNORES_PRIOR)
        text_append(out, "* ignores the prior, and expands about 1/parallax\n");
}

void state_display(const struct method_list *methods, const struct estimate *estimates,
                   struct text *out)
{
    /* A column's smallest error sets its decimals. It stays NaN for an axis without a result. */
    double finest[STATE_COUNT];
    struct grid shown = {0};
    grid_columns(&shown, "<");
    for (size_t k = 0; k < STATE_COUNT; k++) {
        finest[k] = NAN;
        for (size_t m = 0; m < methods->count; m++)
            finest[k] = fmin(finest[k], estimate_sigma(&estimates[m], k));
        if (!isnan(finest[k]) || k == 0)
            grid_column(&shown, axis_heading(&axis_table[k]).text, false);
    }
    for (size_t row = 0; row < 2 * methods->count; row++) {
        const struct estimate *own = &estimates[row / 2];
        grid_text(&shown, row % 2 ? "   +-" : method_label(methods->items[row / 2], own).text);
        for (size_t k = 0; k < STATE_COUNT; k++) {
            double value = row % 2 ? estimate_sigma(own, k) : own->mean[k];
            if (!isnan(finest[k]) || k == 0)
                grid_text(&shown, prose_measured(value, finest[k]).text);
        }
    }
    grid_print(&shown, out);
}
