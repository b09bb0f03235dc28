#include "ui/output/prose.h"
#include "ui/tui/chart.h"
#include "ui/tui/views/scene.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

enum { TWO_SIGMA = CONTOUR_LEVELS - 1, ELLIPSE_POINTS = 96, NAME_WIDTH = 14, SHARE_WIDTH = 8 };

static const struct chart_pen sample_pen = {INK_SHADE, '.', false},
                              contour_pen = {INK_PLAIN, 'o', false};

void scene_draw_moments(const struct scene *scene, struct box box)
{
    enum { METHOD_WIDTH = 9, AXIS_WIDTH = 35 };
    struct box names = box_cut_left(&box, METHOD_WIDTH);
    box_cut_top(&names, 1);
    for (size_t m = 0; m < scene->methods.count; m++) {
        struct box line = box_cut_top(&names, 1);
        struct method method = scene->methods.items[m];
        put(&line, ink(m < SCENE_CURVES ? ink_of_method(method) : INK_PLAIN), " %s%s",
            method_name(method).text, scene->moments[m].flags & FLAG_DOMINATED ? "*" : "");
    }
    for (int i = 0; i < 2 && (!i || box.width >= AXIS_WIDTH); i++) {
        enum output axis = scene->axes[i];
        struct box column = box_cut_left(&box, AXIS_WIDTH), line = box_cut_top(&column, 1);
        double scale = moments_error(&scene->moments[0], axis);
        char title[32];
        snprintf(title, sizeof title, "%s (%s)", output_names[axis], output_units[axis]);
        put(&line, ink(INK_TITLE), "%16s    error", title);
        for (size_t m = 0; m < scene->methods.count; m++) {
            line = box_cut_top(&column, 1);
            put(&line, ink(INK_PLAIN), "%16s %s %s",
                prose_measured(scene->moments[m].mean[axis], scale).text, glyph(" ±", "+-"),
                prose_measured(moments_error(&scene->moments[m], axis), scale).text);
        }
    }
}

static struct plot_axis fit_axis(const struct scene *scene, int i, int most_ticks)
{
    return axis_fit(scene->shapes[i].low, scene->shapes[i].high, clamp(most_ticks, 3, 8));
}

static void put_axis_name(struct box *line, const struct plot_axis *axis, enum output output)
{
    struct axis_label label = axis_label(axis, output, false);
    put(line, ink(INK_TITLE), " %s %s", label.name, label.unit);
}

static double gaussian(const struct moments *moments, enum output output, double value)
{
    double error = moments_error(moments, output);
    return error > 0 ? gsl_ran_gaussian_pdf(value - moments->mean[output], error) : NAN;
}

static void draw_gaussian(struct chart *chart, const struct scene *scene, int m)
{
    const struct shape *shape = &scene->shapes[0];
    int steps = 2 * chart->area.width;
    for (int i = 0; i < steps; i++) {
        double x[2], y[2];
        for (int end = 0; end < 2; end++) {
            x[end] = shape->low + (shape->high - shape->low) * (i + end) / steps;
            y[end] = gaussian(&scene->moments[m], scene->axes[0], x[end]);
        }
        /* A curve's flat tails would hide the samples', which are the point. */
        if (fmax(y[0], y[1]) > 0.01 * chart->y.high)
            chart_line(chart, pen_of_method(scene->methods.items[m]), x, y);
    }
}

/* Unlike the skewness, these do not follow one far sample. */
static void put_interval(struct box *line, const struct shape *shape, const struct plot_axis *axis)
{
    double below = (shape->median - shape->p16) / axis->unit;
    double above = (shape->p84 - shape->median) / axis->unit, scale = 10 * (below + above);
    put(line, ink(INK_FAINT), "  68%%: median -%s +%s", prose_measured(below, scale).text,
        prose_measured(above, scale).text);
}

void scene_draw_histogram(const struct scene *scene, struct box box)
{
    enum output output = scene->axes[0];
    const struct shape *shape = &scene->shapes[0];
    struct box title = box_cut_top(&box, 1), caption = box_cut_bottom(&box, 1);
    int bars = box.width - 1;
    double *density = bars > 0 ? calloc((size_t)bars, sizeof *density) : NULL;
    if (!density)
        return;
    histogram_of(scene->draws.of[output], scene->draws.count, shape->low, shape->high, density,
                 (size_t)bars);
    double peak = gaussian(&scene->moments[0], output, scene->moments[0].mean[output]);
    for (int i = 0; i < bars; i++)
        peak = fmax(peak, density[i]);

    struct chart chart;
    struct plot_axis height = {.unit = 1, .high = 1.02 * peak, .tick = peak};
    if (chart_begin(&chart, box, fit_axis(scene, 0, box.width / 7), height, Y_NONE)) {
        for (int i = 0; i < bars; i++)
            chart_bar(&chart, i, density[i]);
        for (int m = 0; m < SCENE_CURVES; m++)
            draw_gaussian(&chart, scene, m);
        chart_end(&chart);
        put(&title, ink(paint_palette().shades ? INK_SHADE : INK_FAINT), " %s ",
            glyph(paint_palette().shades ? "██" : "░░", "::"));
        put(&title, ink(INK_PLAIN), "%s  ", method_name(scene->methods.items[SCENE_SAMPLED]).text);
        for (int m = 0; m < SCENE_CURVES; m++)
            put_pen(&title, pen_of_method(scene->methods.items[m]),
                    method_name(scene->methods.items[m]).text);
        put_axis_name(&caption, &chart.x, output);
        put_interval(&caption, shape, &chart.x);
    }
    free(density);
}

static void draw_ellipse(struct chart *chart, const struct scene *scene, int m)
{
    for (int i = 0; i < ELLIPSE_POINTS; i++) {
        double x[2], y[2];
        for (int end = 0; end < 2; end++)
            contour_of_gaussian(&scene->moments[m], scene->axes[0], scene->axes[1],
                                2 * M_PI * (i + end) / ELLIPSE_POINTS, &x[end], &y[end]);
        chart_line(chart, pen_of_method(scene->methods.items[m]), x, y);
    }
}

void scene_draw_projection(const struct scene *scene, struct box box)
{
    const enum output *axes = scene->axes;
    struct box title = box_cut_top(&box, 1), caption = box_cut_bottom(&box, 1);
    struct chart chart;
    if (!chart_begin(&chart, box, fit_axis(scene, 0, box.width / 8),
                     fit_axis(scene, 1, box.height / 2), Y_PLAIN))
        return;
    size_t points = (size_t)chart.area.width * (size_t)chart.area.height * 4;
    for (size_t i = 0; i < points && i < scene->draws.count; i++)
        chart_point(&chart, sample_pen, scene->draws.of[axes[0]][i], scene->draws.of[axes[1]][i]);
    for (size_t i = 0; i < scene->contours.count; i++) {
        const struct segment *segment = &scene->contours.segments[i];
        if (segment->level == TWO_SIGMA)
            chart_line(&chart, contour_pen, segment->x, segment->y);
    }
    for (int m = 0; m < SCENE_CURVES; m++)
        draw_ellipse(&chart, scene, m);
    chart_end(&chart);
    put_axis_name(&title, &chart.y, axes[1]);
    put(&title, ink(INK_PLAIN), "  ");
    put_pen(&title, contour_pen, glyph("samples' 2σ", "samples' 2 sigma"));
    box_cut_left(&caption, chart.area.left - caption.left - 1);
    put_axis_name(&caption, &chart.x, axes[0]);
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

void scene_draw_shares(const struct scene *scene, enum output output, struct box box)
{
    double largest = 1;
    for (int part = 0; part < BUDGET_PARTS; part++)
        largest = fmax(largest, fabs(budget_share(&scene->budget, output, part)));
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), " Variance of %s, percent", output_names[output]);
    for (int part = 0; part < BUDGET_PARTS; part++) {
        double share = budget_share(&scene->budget, output, part);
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
    for (int k = 0; k < OUTPUT_COUNT && box.width >= SHARE_WIDTH; k++) {
        if (!scene->draws.of[k])
            continue;
        struct box column = box_cut_left(&box, SHARE_WIDTH), line = box_cut_top(&column, 1);
        put_right(&line, ink(INK_TITLE), "%s", output_names[k]);
        for (int part = 0; part < BUDGET_PARTS; part++) {
            line = box_cut_top(&column, 1);
            put_share(&line, budget_share(&scene->budget, k, part));
        }
    }
}
