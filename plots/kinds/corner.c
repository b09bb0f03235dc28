/* One star's draws, under the Gaussians that the analytic methods give: the paper's Fig. 5. */
#include "base/number.h"
#include "plots/kinds/parts.h"

#include <gsl/gsl_randist.h>

/* Dots are limited over all panels together, which keeps a vector file small. */
enum { MOST_DOTS = 7500, MOST_DOTS_PER_PANEL = 2500, MOST_BARS = 48, CURVE_POINTS = 96 };

/* Beyond this a Gaussian lies along the axis, where it would hide the draws' tail. */
#define CURVE_SIGMAS 3.0

static struct scale scale_of(const struct cloud *cloud, size_t axis, bool is_fixed)
{
    struct scale scale = axis_scale(cloud->axes.items[axis]);
    scale.low = cloud->shapes[axis].low;
    scale.high = cloud->shapes[axis].high;
    scale.is_fixed = is_fixed;
    return scale;
}

static struct label summary_of_axis(const struct cloud *cloud, size_t axis)
{
    const double *quantile = cloud->draws.estimate.quantile[axis];
    const char *unit = cloud->axes.items[axis]->unit;
    return label_of(
        "%s = %s%s{%s}", axis_symbol(cloud->axes.items[axis]).text,
        label_interval(quantile[QUANTILE_P16], quantile[QUANTILE_MEDIAN], quantile[QUANTILE_P84])
            .text,
        *unit ? " " : "", unit);
}

static struct label draws_label(const struct cloud *cloud)
{
    return method_legend(method_monte_carlo((int64_t)cloud->draws.count));
}

/* The overlays in the order of drawing: dashed ones last, so that no solid line hides them. */
static void order_overlays(const struct cloud *cloud, size_t order[METHODS_MOST])
{
    size_t count = 0;
    for (int dashed = 0; dashed < 2; dashed++)
        for (size_t m = 0; m < cloud->overlays.count; m++)
            if ((method_pen(cloud->overlays.items[m]).dash != DASH_NONE) == dashed)
                order[count++] = m;
}

static void begin_overlay(struct figure *figure, const struct cloud *cloud, size_t m)
{
    struct pen pen = method_pen_among(&cloud->overlays, m);
    pen.width_pt = pen.dash == DASH_NONE ? 0.8 : 1.3;
    figure_add_series(figure, MARK_LINE, pen,
                      method_legend_under(cloud->overlays.items[m], cloud->has_prior).text);
}

static void add_bars(struct figure *figure, const struct cloud *cloud, size_t axis)
{
    const struct shape *shape = &cloud->shapes[axis];
    size_t bars = (size_t)fmin(fmax(2 * cbrt((double)cloud->draws.count), 5), MOST_BARS);
    double density[MOST_BARS], width = (shape->high - shape->low) / (double)bars;
    histogram_of(cloud->draws.of[axis], cloud->draws.count, shape->low, shape->high, density, bars);
    for (size_t i = 0; i < 2 * bars; i++)
        figure_add_point(figure, shape->low + width * floor((double)(i + 1) / 2), density[i / 2]);
}

static void add_histogram(struct figure *figure, const struct cloud *cloud, size_t axis)
{
    struct panel panel = {
        .title = summary_of_axis(cloud, axis),
        .x = scale_of(cloud, axis, figure->columns > 1),
        .y = {.name = {"Probability density"},
              .starts_at_zero = true,
              .is_fixed = true,
              .is_bare = true},
    };
    figure_add_panel(figure, &panel);
    figure_add_series(figure, MARK_AREA, PEN_SHADE, draws_label(cloud).text);
    add_bars(figure, cloud, axis);
    figure_add_series(figure, MARK_DETAIL, (struct pen){.rgb = RGB_DARK_GREY, .width_pt = 0.4}, "");
    add_bars(figure, cloud, axis);
    double span = panel.x.high - panel.x.low;
    size_t order[METHODS_MOST] = {0};
    order_overlays(cloud, order);
    for (size_t k = 0; k < cloud->overlays.count; k++) {
        size_t m = order[k];
        double mean = cloud->estimates[m].mean[axis];
        double sigma = estimate_sigma(&cloud->estimates[m], axis);
        begin_overlay(figure, cloud, m);
        for (int i = 0; sigma > 1e-6 * span && i <= CURVE_POINTS; i++) {
            double x = panel.x.low + span * i / CURVE_POINTS;
            if (fabs(x - mean) < CURVE_SIGMAS * sigma)
                figure_add_point(figure, x, gsl_ran_gaussian_pdf(x - mean, sigma));
        }
    }
}

static void add_contours(struct figure *figure, const struct cloud *cloud, size_t across, size_t up)
{
    struct contours contours = {0};
    struct error no_memory;
    figure->failed |= !contours_trace(cloud->draws.of[across], cloud->draws.of[up],
                                      cloud->draws.count, &contours, &no_memory);
    figure_add_series(figure, MARK_LINE, (struct pen){RGB_DARK_GREY, 'o', .width_pt = 0.5},
                      "Contours, 0.5σ to 2σ");
    for (const struct segment *at = contours.segments;
         at && at < contours.segments + contours.count; at++)
        figure_add_segment(figure, at->x[0], at->y[0], at->x[1], at->y[1]);
    contours_free(&contours);
}

static void add_projection(struct figure *figure, const struct cloud *cloud, size_t across,
                           size_t up, size_t dots)
{
    struct panel panel = {.x = scale_of(cloud, across, figure->is_triangle),
                          .y = scale_of(cloud, up, figure->is_triangle),
                          .aspect = 0.8};
    if (!figure->is_triangle)
        panel.title = label_of("{%s,}\t{%s}", summary_of_axis(cloud, across).text,
                               summary_of_axis(cloud, up).text);
    figure_add_panel(figure, &panel);
    figure_add_series(figure, MARK_DOTS, (struct pen){0xb8b8b8, '.', .size_pt = 0.9},
                      figure->is_triangle ? "" : draws_label(cloud).text);
    for (size_t i = 0; i < dots; i++)
        figure_add_point(figure, cloud->draws.of[across][i], cloud->draws.of[up][i]);
    add_contours(figure, cloud, across, up);
    size_t order[METHODS_MOST] = {0};
    order_overlays(cloud, order);
    for (size_t k = 0; k < cloud->overlays.count; k++) {
        size_t m = order[k];
        struct ellipse ellipse = ellipse_of(&cloud->estimates[m], across, up);
        begin_overlay(figure, cloud, m);
        add_ellipse(figure, &ellipse, contour_sigma(CONTOUR_LEVELS - 1));
    }
}

static bool has_ellipse(const struct cloud *cloud, const size_t *axes, size_t count)
{
    for (size_t m = 0; m < cloud->overlays.count; m++)
        for (size_t row = 1; row < count; row++)
            for (size_t column = 0; column < row; column++)
                if (isfinite(estimate_covariance(&cloud->estimates[m], axes[row], axes[column])))
                    return true;
    return false;
}

void figure_corner(struct figure *figure, const struct cloud *cloud, const size_t *axes,
                   size_t count)
{
    size_t dots = count > 1 ? MOST_DOTS / (count * (count - 1) / 2) : 0;
    dots = dots < MOST_DOTS_PER_PANEL ? dots : MOST_DOTS_PER_PANEL;
    dots = dots < cloud->draws.count ? dots : cloud->draws.count;
    figure->kind = "corner";
    figure->is_triangle = count > 2;
    figure->columns = figure->is_triangle ? count : 1;
    for (size_t row = 0; row < count; row++) {
        for (size_t column = 0; column < row; column++)
            add_projection(figure, cloud, axes[column], axes[row], dots);
        if (count != 2)
            add_histogram(figure, cloud, axes[row]);
    }
    text_append(&figure->details,
                "Values: the draws' median, with offsets to their 16% and 84% points.");
    if (dots)
        text_printf(&figure->details, " Dots: the first %s.", number_grouped((int64_t)dots).text);
    if (has_ellipse(cloud, axes, count))
        text_append(&figure->details, " Ellipses: each method's Gaussian at 2σ.");
    figure_finish(figure);
}

void figure_histograms(struct figure *figure, const struct cloud *cloud)
{
    figure->kind = "corner";
    figure->columns = cloud->axes.count == 4 ? 2 : 3;
    for (size_t k = 0; k < cloud->axes.count; k++)
        add_histogram(figure, cloud, k);
    figure_finish(figure);
}
