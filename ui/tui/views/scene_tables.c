#include "base/rounding.h"
#include "ui/output/prose.h"
#include "ui/tui/terminal/plot.h"
#include "ui/tui/views/scene.h"

enum { METHOD_WIDTH = 10, MEAN_WIDTH = 17, AXIS_WIDTH = 30, NAME_WIDTH = 14, SHARE_WIDTH = 8 };

int scene_moment_rows(const struct scene *scene)
{
    return (int)scene->cloud.overlays.count + 3;
}

/* False, with no cell, where the line has no room for that axis. */
static bool cut_axis_cell(struct box *line, size_t axis, struct box *cell)
{
    if (axis >= 2 || (axis && line->width < AXIS_WIDTH))
        return false;
    *cell = box_cut_left(line, AXIS_WIDTH);
    return true;
}

static const char *remark_on(const struct estimate *estimate)
{
    unsigned flags = estimate->flags;
    if (isnan(estimate->mean[0]) || isnan(estimate->mean[1]))
        return flags & FLAG_NOT_COVERED && !(flags & FLAG_OUT_OF_RANGE) ? "no formula"
                                                                        : "no result";
    return flags & FLAG_IGNORES_PRIOR ? "no prior" : flags & FLAG_DOMINATED ? "dominated" : "";
}

/* Rounded by the draws' 68% range, which unlike their error does not follow one far draw. */
static struct number_text spell(const struct cloud *cloud, size_t axis, double value)
{
    return prose_measured(value, (cloud->shapes[axis].p84 - cloud->shapes[axis].p16) / 2);
}

/* A precise star's error has many decimals, so its means move to the left. */
static int mean_width(const struct cloud *cloud, size_t axis)
{
    int error = prose_width(spell(cloud, axis, estimate_sigma(&cloud->draws.estimate, axis)).text);
    return clamp(AXIS_WIDTH - prose_width(" +-  ") - error, 0, MEAN_WIDTH);
}

static void draw_estimate(const struct cloud *cloud, struct box line, struct method method,
                          const struct estimate *estimate)
{
    struct box cell = box_cut_left(&line, METHOD_WIDTH);
    box_cut_left(&cell, 1);
    if (method.analytic)
        plot_put_key(&cell, method);
    else
        put(&cell, ink(INK_FAINT), "%s", glyph("░", ":"));
    put(&cell, method.analytic ? ink_of_method(method) : ink(INK_PLAIN), " %s",
        method_name(method).text);
    for (size_t k = 0; cut_axis_cell(&line, k, &cell); k++) {
        put(&cell, ink(INK_PLAIN), "%*s", mean_width(cloud, k),
            spell(cloud, k, estimate->mean[k]).text);
        if (!isnan(estimate->mean[k]))
            put(&cell, ink(INK_PLAIN), " %s %s", glyph("±", "+-"),
                spell(cloud, k, estimate_sigma(estimate, k)).text);
    }
    put(&line, ink(INK_FAINT), "%s", remark_on(estimate));
}

static void draw_medians(const struct cloud *cloud, struct box line)
{
    struct box cell = box_cut_left(&line, METHOD_WIDTH);
    put(&cell, ink(INK_PLAIN), "   median");
    for (size_t k = 0; cut_axis_cell(&line, k, &cell); k++) {
        const double *at = cloud->draws.estimate.quantile[k];
        struct rounded rounded =
            round_to_quantiles(at[QUANTILE_P16], at[QUANTILE_MEDIAN], at[QUANTILE_P84]);
        int indent = clamp(mean_width(cloud, k) - prose_width(rounded.value), 0, MEAN_WIDTH);
        int spare = AXIS_WIDTH - 1 - prose_width(rounded_spell(rounded).text);
        put(&cell, ink(INK_PLAIN), "%*s%s", clamp(indent, 0, clamp(spare, 0, indent)), "",
            rounded_spell(rounded).text);
    }
    put(&line, ink(INK_FAINT), "68%% range");
}

void scene_draw_moments(const struct scene *scene, struct box box)
{
    const struct cloud *cloud = &scene->cloud;
    struct box line = box_cut_top(&box, 1), cell;
    box_cut_left(&line, METHOD_WIDTH);
    for (size_t k = 0; cut_axis_cell(&line, k, &cell); k++) {
        const struct axis *axis = cloud->axes.items[k];
        char title[48];
        snprintf(title, sizeof title, *axis->unit ? "%s (%s)" : "%s%s", axis->name, axis->unit);
        put(&cell, ink(INK_TITLE), "%*s   error", mean_width(cloud, k), title);
    }
    for (size_t m = 0; m < cloud->overlays.count; m++)
        draw_estimate(cloud, box_cut_top(&box, 1), cloud->overlays.items[m], &cloud->estimates[m]);
    draw_estimate(cloud, box_cut_top(&box, 1), method_monte_carlo((int64_t)cloud->draws.count),
                  &cloud->draws.estimate);
    draw_medians(cloud, box_cut_top(&box, 1));
}

static const char *part_name(int part)
{
    return part == BUDGET_CORRELATIONS ? "correlations"
           : part == INPUT_RV          ? "rv"
                                       : input_names[part];
}

static void put_share(struct box *line, double share)
{
    bool slight = !(fabs(share) >= 5e-5);
    put(line,
        ink(slight               ? INK_FAINT
            : fabs(share) >= 0.1 ? INK_TITLE
                                 : INK_PLAIN),
        isnan(share) ? "       -" : " %7.2f", slight ? 0 : 100 * share);
}

void scene_draw_shares(const struct scene *scene, size_t axis, struct box box)
{
    struct axis_list axes = scene->budget_axes;
    size_t place = axis_list_add(&axes, scene->cloud.axes.items[axis]);
    double largest = 1;
    for (int part = 0; part < BUDGET_PARTS; part++)
        largest = fmax(largest, fabs(budget_share(&scene->budget, place, part)));
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), " Linear variance of %s, %%", axes.items[place]->name);
    for (int part = 0; part < BUDGET_PARTS; part++) {
        double share = budget_share(&scene->budget, place, part);
        line = box_cut_top(&box, 1);
        put(&line, ink(INK_PLAIN), " %-*s", NAME_WIDTH - 2, part_name(part));
        put_share(&line, share);
        box_cut_left(&line, 1);
        box_cut_right(&line, 1);
        put_bar(line, ink(share < 0 ? INK_ERROR : INK_SIZE), fabs(share) / largest);
    }
}

void scene_draw_budget(const struct scene *scene, struct box box)
{
    struct box names = box_cut_left(&box, NAME_WIDTH - 1);
    box_cut_top(&names, 1);
    for (int part = 0; part < BUDGET_PARTS; part++) {
        struct box line = box_cut_top(&names, 1);
        put(&line, ink(INK_PLAIN), " %s", part_name(part));
    }
    for (size_t k = 0; k < OUTPUT_COUNT && box.width >= SHARE_WIDTH; k++) {
        const struct axis *axis = scene->budget_axes.items[k];
        if (!axis_applies(axis, &scene->subject.star))
            continue;
        struct box column = box_cut_left(&box, SHARE_WIDTH), line = box_cut_top(&column, 1);
        put_right(&line, ink(INK_TITLE), "%s", axis->name);
        for (int part = 0; part < BUDGET_PARTS; part++) {
            line = box_cut_top(&column, 1);
            put_share(&line, budget_share(&scene->budget, k, part));
        }
    }
}
