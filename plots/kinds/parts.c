#include "plots/kinds/parts.h"

#include <math.h>
#include <string.h>

#define LEAST_PERCENT 1e-9
#define UNEVEN_BINS 8.0 /* the widest over the narrowest */

enum { ELLIPSE_POINTS = 72 };

struct label axis_symbol(const struct axis *axis)
{
    int base = (int)strcspn(axis->label, "_");
    return label_of("{/:Italic %.*s}%s", base, axis->label, axis->label + base);
}

struct scale axis_scale(const struct axis *axis)
{
    return (struct scale){.name = axis_symbol(axis), .unit = label_of("%s", axis->unit)};
}

struct label label_interval(double p16, double median, double p84)
{
    double least = fmin(median - p16, p84 - median);
    if (!(least > 1e-13 * fabs(median)))
        return label_of("%s%.6g", median < 0 ? "−" : "", fabs(median));
    int decimals = (int)fmax(1 - floor(log10(least)), 0);
    struct label middle = label_number(median, decimals);
    struct label up = label_number(p84 - median, decimals);
    struct label down = label_number(median - p16, decimals);
    return strcmp(up.text, down.text) == 0
               ? label_of("%s\t{± %s}", middle.text, up.text)
               : label_of("%s\t+%s −%s", middle.text, up.text, down.text);
}

struct label method_legend_under(struct method method, bool has_prior)
{
    return label_of("%s%s", method_legend(method).text,
                    has_prior && !method_honours_prior(method) ? " (no prior)" : "");
}

int deviation_layout(struct figure *figure, const struct axis_list *axes, int panel,
                     int quantities[RUN_QUANTITIES_MOST])
{
    int half = (int)axes->count, count = panel != PANELS_ALL ? 1 : half ? 2 * half : QUANTITY_COUNT;
    for (int i = 0; i < count; i++)
        quantities[i] = panel != PANELS_ALL ? panel : half ? i / 2 + half * (i % 2) : i;
    figure->columns = count > 1 ? 2 : 1;
    figure->shares_x = true;
    return count;
}

struct panel deviation_panel(const struct axis_list *axes, int quantity, struct scale x)
{
    static const char *const papers[QUANTITY_COUNT][2] = {
        {"Mean position", "Δ{/:Italic r}"},
        {"Mean velocity", "Δ{/:Italic v}"},
        {"Position error", "Δσ_{/:Italic r}"},
        {"Velocity error", "Δσ_{/:Italic v}"},
    };
    bool is_error = quantity >= (axes->count ? (int)axes->count : QUANTITY_DSIGMA_R);
    struct panel panel = {.x = x, .y = {.unit = {"%"}, .group = 1 + is_error, .is_log = true}};
    if (axes->count) {
        struct label symbol = axis_symbol(axes->items[(size_t)quantity % axes->count]);
        panel.title = label_of(is_error ? "Error of %s" : "Mean of %s", symbol.text);
        panel.y.name = label_of(is_error ? "Δσ/σ" : "Δmean/σ");
    } else {
        panel.title = label_of("%s", papers[quantity][0]);
        panel.y.name = label_of("%s", papers[quantity][1]);
    }
    return panel;
}

double deviation_percent(double deviation)
{
    return 100 * deviation > LEAST_PERCENT ? 100 * deviation : NAN;
}

void note_if_empty(struct figure *figure)
{
    for (size_t s = 0; s < figure->series_count; s++) {
        const struct series *series = &figure->series[s];
        if (series->panel + 1 != figure->panel_count ||
            (series->mark != MARK_CURVE && series->mark != MARK_MARKERS))
            continue;
        for (size_t i = series->first; i < series->first + series->count; i++)
            if (!isnan(figure->points[i].x))
                return;
    }
    figure_add_note(figure, NOTE_MIDDLE, 0, 0, "nothing to show");
}

struct scale fraction_scale(const struct bins *bins, double least)
{
    double narrowest = INFINITY, widest = 0;
    for (int i = 0; i < bins->count; i++) {
        narrowest = fmin(narrowest, bins->edge[i + 1] - bins->edge[i]);
        widest = fmax(widest, bins->edge[i + 1] - bins->edge[i]);
    }
    struct scale scale = {.name = {"Parallax fraction σ_ϖ/ϖ"},
                          .low = bins->edge[0],
                          .high = bins->edge[bins->count],
                          .is_log = widest > UNEVEN_BINS * narrowest && least > 0};
    if (scale.is_log && scale.low <= 0)
        scale.low = fmin(least, bins->edge[1]) / 2;
    return scale;
}

double fraction_of_bin(const struct bins *bins, int bin, double median_fraction)
{
    return isnan(median_fraction) ? (bins->edge[bin] + bins->edge[bin + 1]) / 2 : median_fraction;
}

void add_bin_edges(struct figure *figure, const struct bins *bins)
{
    figure_add_series(figure, MARK_EDGES, (struct pen){.rgb = 0xc4c4c4, .width_pt = 0.4},
                      "Bin edges");
    for (int i = 0; i <= bins->count; i++)
        if (bins->edge[i] > 0)
            figure_add_segment(figure, bins->edge[i], -INFINITY, bins->edge[i], INFINITY);
}

void add_level(struct figure *figure, struct pen pen, const char *name, double y)
{
    figure_add_series(figure, MARK_LINE, pen, name);
    figure_add_segment(figure, -INFINITY, y, INFINITY, y);
}

void add_ellipse(struct figure *figure, const struct ellipse *ellipse, double sigmas)
{
    for (int i = 0; i <= ELLIPSE_POINTS; i++) {
        double point[2];
        ellipse_point(ellipse, sigmas, 2 * M_PI * i / ELLIPSE_POINTS, point);
        figure_add_point(figure, point[0], point[1]);
    }
    figure_add_point(figure, NAN, NAN);
}

void add_landmarks(struct figure *figure, struct point sun, struct point centre)
{
    figure_add_series(figure, MARK_MARKERS,
                      (struct pen){RGB_RED, 'O', .marker = 6, .width_pt = 1.2, .size_pt = 5.5},
                      "Sun");
    figure_add_point(figure, sun.x, sun.y);
    figure_add_series(figure, MARK_MARKERS,
                      (struct pen){RGB_RED, '+', .marker = 1, .width_pt = 1.2, .size_pt = 7},
                      "Galactic centre");
    figure_add_point(figure, centre.x, centre.y);
}
