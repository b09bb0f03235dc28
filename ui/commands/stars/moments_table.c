#include "ui/commands/stars/moments_table.h"

#include "ui/output/prose.h"

#include <stdio.h>

static void add_column(struct grid *data, const char *first, const char *second, const char *ending)
{
    char name[32];
    snprintf(name, sizeof name, "%s%s%s%s", first, *second ? "_" : "", second, ending);
    grid_column(data, name, false);
}

void moments_columns(struct grid *data)
{
    grid_columns(data, "source_id,method,frame");
    for (int k = 0; k < 2 * STATE_COUNT; k++)
        add_column(data, output_names[k % STATE_COUNT], "", k < STATE_COUNT ? "" : "_error");
    for (const struct output_pair *pair = output_pairs; pair < output_pairs + PAIR_COUNT; pair++)
        add_column(data, output_names[pair->first], output_names[pair->second], "_corr");
    grid_columns(data, "r,r_error,vt,vt_error,flags");
}

void moments_row(struct grid *data, int64_t id, struct method method, enum frame_kind frame,
                 const struct moments *moments)
{
    grid_integer(data, id);
    grid_text(data, method_name(method).text);
    grid_text(data, frame_names[frame]);
    for (int k = 0; k < STATE_COUNT; k++)
        grid_real(data, moments->mean[k]);
    for (int k = 0; k < STATE_COUNT; k++)
        grid_real(data, moments_error(moments, k));
    for (const struct output_pair *pair = output_pairs; pair < output_pairs + PAIR_COUNT; pair++)
        grid_real(data, moments_correlation(moments, pair->first, pair->second));
    for (int k = OUTPUT_R; k <= OUTPUT_VT; k++) {
        grid_real(data, moments->mean[k]);
        grid_real(data, moments_error(moments, k));
    }
    grid_text(data, moments->flags ? flags_spell(moments->flags).text : NULL);
}

void moments_display(const struct method_list *methods, const struct moments *moments,
                     enum output first, enum output last, struct text *out)
{
    /* A column's smallest error sets its decimals. It stays NaN for an output that is missing. */
    double finest[OUTPUT_COUNT];
    struct grid shown = {0};
    grid_columns(&shown, "<");
    for (enum output k = first; k <= last; k++) {
        finest[k] = NAN;
        for (size_t m = 0; m < methods->count; m++)
            finest[k] = fmin(finest[k], moments_error(&moments[m], k));
        char name[32];
        snprintf(name, sizeof name, "%s (%s)", output_names[k], output_units[k]);
        if (!isnan(finest[k]) || k == first)
            grid_column(&shown, name, false);
    }
    for (size_t row = 0; row < 2 * methods->count; row++) {
        const struct moments *own = &moments[row / 2];
        grid_text(&shown, row % 2 ? "   +-" : method_name(methods->items[row / 2]).text);
        for (enum output k = first; k <= last; k++)
            if (!isnan(finest[k]) || k == first)
                grid_text(
                    &shown,
                    prose_measured(row % 2 ? moments_error(own, k) : own->mean[k], finest[k]).text);
    }
    grid_print(&shown, out);
}
