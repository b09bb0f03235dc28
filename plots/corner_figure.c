#include "plots/axis.h"
#include "plots/figures.h"
#include "study/figures/contours.h"

#include <gsl/gsl_randist.h>

enum { MOST_POINTS = 10000, MOST_BARS = 48, CURVE_POINTS = 96 };

struct drawing {
    struct figure *figure;
    const struct corner *corner;
    struct plot_axis axis[OUTPUT_COUNT];
};

static const double *values_of(const struct drawing *drawing, size_t axis)
{
    return drawing->corner->draws->of[drawing->corner->axes[axis]];
}

static bool define_axes(struct drawing *drawing, struct error *error)
{
    const struct corner *corner = drawing->corner;
    size_t count = corner->axis_count;
    struct axis_label plain[OUTPUT_COUNT], typeset[OUTPUT_COUNT];
    const char *texts[4][OUTPUT_COUNT];
    double low[OUTPUT_COUNT], high[OUTPUT_COUNT], mean[OUTPUT_COUNT];
    double tick[OUTPUT_COUNT], decimals[OUTPUT_COUNT];
    for (size_t i = 0; i < count; i++) {
        struct shape shape;
        if (!shape_of(values_of(drawing, i), corner->draws->count, &shape, error))
            return false;
        struct plot_axis *axis = &drawing->axis[i];
        *axis = axis_fit(shape.low, shape.high, count > 2 ? 5 : 7);
        low[i] = axis->low;
        high[i] = axis->high;
        tick[i] = axis->tick;
        decimals[i] = axis->tick_decimals;
        mean[i] = axis_show(axis, corner->draws->moments.mean[corner->axes[i]]);
        plain[i] = axis_label(axis, corner->axes[i], false);
        typeset[i] = axis_label(axis, corner->axes[i], true);
        texts[0][i] = plain[i].name;
        texts[1][i] = plain[i].unit;
        texts[2][i] = typeset[i].name;
        texts[3][i] = typeset[i].unit;
    }
    static const char *const names[4] = {"PLAIN_NAME", "PLAIN_UNIT", "NAME", "UNIT"};
    for (int i = 0; i < 4; i++)
        figure_texts(drawing->figure, names[i], texts[i], count);
    figure_number(drawing->figure, "AXIS_COUNT", (double)count);
    figure_numbers(drawing->figure, "LOW", low, count);
    figure_numbers(drawing->figure, "HIGH", high, count);
    figure_numbers(drawing->figure, "TICK", tick, count);
    figure_numbers(drawing->figure, "DECIMALS", decimals, count);
    figure_numbers(drawing->figure, "MEAN", mean, count);
    return true;
}

static void write_points(const struct drawing *drawing)
{
    const struct corner *corner = drawing->corner;
    figure_block_begin(drawing->figure, "points");
    for (size_t point = 0; point < corner->draws->count && point < MOST_POINTS; point++) {
        double row[OUTPUT_COUNT];
        for (size_t i = 0; i < corner->axis_count; i++)
            row[i] = axis_show(&drawing->axis[i], values_of(drawing, i)[point]);
        figure_row(drawing->figure, row, corner->axis_count);
    }
    figure_block_end(drawing->figure);
}

/* Returns the height of the highest bar. */
static double write_histogram(const struct drawing *drawing, size_t i)
{
    const struct plot_axis *axis = &drawing->axis[i];
    size_t count = drawing->corner->draws->count;
    size_t bars = (size_t)fmin(fmax(2 * cbrt((double)count), 5), MOST_BARS);
    double density[MOST_BARS], width = (axis->high - axis->low) / (double)bars, highest = 0;
    histogram_of(values_of(drawing, i), count, axis->offset + axis->low * axis->unit,
                 axis->offset + axis->high * axis->unit, density, bars);
    for (size_t bar = 0; bar < bars; bar++) {
        double height = density[bar] * axis->unit, left = axis->low + (double)bar * width;
        FIGURE_ROW(drawing->figure, left, height);
        FIGURE_ROW(drawing->figure, left + width, height);
        highest = fmax(highest, height);
    }
    figure_set_end(drawing->figure);
    return highest;
}

/* Returns the height of its peak. */
static double write_gaussian(const struct drawing *drawing, size_t i, const struct moments *moments)
{
    const struct plot_axis *axis = &drawing->axis[i];
    enum output output = drawing->corner->axes[i];
    double mean = axis_show(axis, moments->mean[output]);
    double sigma = moments_error(moments, output) / axis->unit;
    bool has_width = sigma > 1e-6 * (axis->high - axis->low);
    for (int point = 0; has_width && point <= CURVE_POINTS; point++) {
        double x = axis->low + (axis->high - axis->low) * point / CURVE_POINTS;
        FIGURE_ROW(drawing->figure, x, gsl_ran_gaussian_pdf(x - mean, sigma));
    }
    figure_set_end(drawing->figure);
    return has_width ? gsl_ran_gaussian_pdf(0, sigma) : 0;
}

/* For each axis, its histogram and then each overlay's curve. */
static void write_diagonal(const struct drawing *drawing)
{
    const struct corner *corner = drawing->corner;
    double peak[OUTPUT_COUNT];
    figure_block_begin(drawing->figure, "marginals");
    for (size_t i = 0; i < corner->axis_count; i++) {
        peak[i] = write_histogram(drawing, i);
        for (size_t m = 0; m < corner->overlays.count; m++)
            peak[i] = fmax(peak[i], write_gaussian(drawing, i, &corner->moments[m]));
    }
    figure_block_end(drawing->figure);
    figure_numbers(drawing->figure, "PEAK", peak, corner->axis_count);
}

static bool write_contours(const struct drawing *drawing, size_t across, size_t up,
                           struct error *error)
{
    struct contours contours = {0};
    bool ok = contours_trace(values_of(drawing, across), values_of(drawing, up),
                             drawing->corner->draws->count, &contours, error);
    for (size_t i = 0; ok && i < contours.count; i++) {
        if (i)
            figure_lift_pen(drawing->figure);
        for (int end = 0; end < 2; end++)
            FIGURE_ROW(drawing->figure,
                       axis_show(&drawing->axis[across], contours.segments[i].x[end]),
                       axis_show(&drawing->axis[up], contours.segments[i].y[end]));
    }
    figure_set_end(drawing->figure);
    contours_free(&contours);
    return ok;
}

/* The outermost contour as the method has it, with the method's mean in two more columns. */
static void write_ellipse(const struct drawing *drawing, size_t across, size_t up,
                          const struct moments *moments)
{
    enum output x = drawing->corner->axes[across], y = drawing->corner->axes[up];
    const struct plot_axis *x_axis = &drawing->axis[across], *y_axis = &drawing->axis[up];
    for (int point = 0; point <= CURVE_POINTS; point++) {
        double at_x, at_y;
        contour_of_gaussian(moments, x, y, 2 * M_PI * point / CURVE_POINTS, &at_x, &at_y);
        FIGURE_ROW(drawing->figure, axis_show(x_axis, at_x), axis_show(y_axis, at_y),
                   point ? NAN : axis_show(x_axis, moments->mean[x]),
                   point ? NAN : axis_show(y_axis, moments->mean[y]));
    }
    figure_set_end(drawing->figure);
}

/* For each panel below the diagonal, row by row, its contours and then each overlay's ellipse. */
static bool write_panels(const struct drawing *drawing, struct error *error)
{
    const struct corner *corner = drawing->corner;
    figure_block_begin(drawing->figure, "outlines");
    for (size_t up = 1; up < corner->axis_count; up++) {
        for (size_t across = 0; across < up; across++) {
            if (!write_contours(drawing, across, up, error))
                return false;
            for (size_t m = 0; m < corner->overlays.count; m++)
                write_ellipse(drawing, across, up, &corner->moments[m]);
        }
    }
    figure_set_end(drawing->figure);
    figure_block_end(drawing->figure);
    return true;
}

bool figure_corner(struct figure *figure, const struct corner *corner, const char *caption,
                   struct error *error)
{
    double side_in = fmax(7.5, 1.4 + 1.35 * (double)corner->axis_count);
    figure_begin(figure, "corner", side_in, corner->axis_count > 2 ? side_in : 6.2);
    /* A triangle has it beside its first panel. */
    double beside_in = (side_in - 1.4) * (1 - 1 / (double)corner->axis_count);
    figure_caption(figure, caption, corner->axis_count > 2 ? beside_in : side_in);
    figure->least_text_rows = corner->axis_count > 2 ? 12 * (int)corner->axis_count : 0;
    figure_number(figure, "INCH", 1 / side_in);
    figure_text(figure, "SAMPLES",
                method_name(method_monte_carlo((int64_t)corner->draws->count)).text);
    figure_number(figure, "SAMPLE_COUNT", (double)corner->draws->count);
    figure_methods(figure, &corner->overlays);

    struct drawing drawing = {.figure = figure, .corner = corner};
    if (!define_axes(&drawing, error))
        return false;
    write_points(&drawing);
    write_diagonal(&drawing);
    return write_panels(&drawing, error);
}
