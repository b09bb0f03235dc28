/* A sample's stars, as dots or, if they are many, as counts in cells. */
#include "plots/kinds/parts.h"

#include <stdlib.h>

#define MARGIN 0.05 /* of a frame, on either side */

/* How far beyond the central 90% of the stars a frame may reach, in units of that range. */
#define REACH_GALAXY 1.0
#define REACH_SCATTER 2.0

static void include(struct scale *scale, double value)
{
    scale->low = fmin(scale->low, value);
    scale->high = fmax(scale->high, value);
}

/* Adds the margins, and makes it at least `least` long. */
static void widen(struct scale *scale, double least)
{
    double span = scale->high - scale->low;
    double more = fmax(MARGIN * span, (least - span) / 2);
    more = more > 1e-12 * fabs(scale->high) ? more : fmax(0.01 * fabs(scale->high), 1);
    scale->low -= more;
    scale->high += more;
}

static struct scale framed(struct scale scale, const struct density *density, int side,
                           double reach)
{
    double range[2];
    density_range(density, side, reach, range);
    scale.low = range[0];
    scale.high = range[1];
    return scale;
}

/* The part that has stars. gnuplot needs two cells along each side. */
static struct map crop(const struct density_map *source)
{
    int first[2] = {source->x.cells - 2, source->y.cells - 2}, last[2] = {0, 0};
    for (int cell = 0; cell < source->x.cells * source->y.cells; cell++) {
        const int place[2] = {cell % source->x.cells, cell / source->x.cells};
        for (int k = 0; k < 2 && source->counts[cell]; k++) {
            first[k] = place[k] < first[k] ? place[k] : first[k];
            last[k] = place[k] > last[k] ? place[k] : last[k];
        }
    }
    struct map map = {.beyond = (double)source->beyond};
    for (int k = 0; k < 2; k++) {
        const struct density_axis *axis = k ? &source->y : &source->x;
        map.cells[k] = last[k] > first[k] ? last[k] - first[k] + 1 : 2;
        map.low[k] = axis->low + first[k] * axis->step;
        map.high[k] = map.low[k] + map.cells[k] * axis->step;
    }
    map.counts = malloc((size_t)map.cells[0] * (size_t)map.cells[1] * sizeof *map.counts);
    for (int row = 0; map.counts && row < map.cells[1]; row++)
        for (int column = 0; column < map.cells[0]; column++)
            map.counts[row * map.cells[0] + column] =
                (double)source->counts[(first[1] + row) * source->x.cells + first[0] + column];
    return map;
}

static void add_stars(struct figure *figure, struct panel *panel, const struct density *density,
                      int map)
{
    figure->counts_stars = true;
    if (!density_has_points(density)) {
        panel->map = crop(&density->map[map]);
        figure->failed |= !panel->map.counts;
    }
    figure_add_panel(figure, panel);
    if (panel->map.counts)
        return;
    double size_pt = fmin(fmax(8 / pow((double)density->count, 0.25), 1), 2.8);
    figure_add_series(figure, MARK_DOTS, (struct pen){0x1b3f6b, '.', .size_pt = size_pt}, "");
    for (int64_t i = 0; i < density->count; i++)
        figure_add_point(figure, density->points[i][0], density->points[i][1 + map]);
}

void figure_galaxy(struct figure *figure, const struct density *density, const double sun_pc[3])
{
    struct scale scales[3];
    for (int k = 0; k < 3; k++) {
        scales[k] = framed((struct scale){label_of("{/:Italic %c}", "xyz"[k]), .unit = {"kpc"}},
                           density, k, REACH_GALAXY);
        include(&scales[k], sun_pc[k] / 1000);
    }
    /* The centre gives a scale, unless it would shrink the stars to a spot. */
    bool has_centre = -scales[0].high < scales[0].high - scales[0].low;
    for (int k = 0; k < 3 && has_centre; k++)
        include(&scales[k], 0);
    double longest = fmax(scales[1].high - scales[1].low, (scales[2].high - scales[2].low));
    widen(&scales[0], 0.85 * longest);
    widen(&scales[1], 0.6 * (scales[0].high - scales[0].low));
    widen(&scales[2], 0.3 * (scales[0].high - scales[0].low));
    scales[2].is_fixed = true;

    figure->kind = "galaxy";
    figure->shares_x = true;
    for (int map = 0; map < 2; map++) {
        struct panel panel = {.title = label_of(map ? "Edge-on" : "Face-on"),
                              .x = scales[0],
                              .y = scales[1 + map],
                              .is_to_scale = true};
        add_stars(figure, &panel, density, map);
        add_landmarks(figure, (struct point){sun_pc[0] / 1000, sun_pc[1 + map] / 1000},
                      (struct point){has_centre ? 0 : NAN, 0});
    }
    figure_finish(figure);
}

void figure_hr(struct figure *figure, const struct density *density)
{
    struct panel panel = {
        .x = framed((struct scale){{"BP − RP"}, .unit = {"mag"}}, density, 0, INFINITY),
        .y = framed((struct scale){{"{/:Italic M}_G"}, .unit = {"mag"}}, density, 1, INFINITY),
        .aspect = 1.05,
    };
    widen(&panel.x, 1.5);
    widen(&panel.y, 6);
    double faintest = panel.y.high;
    panel.y.high = panel.y.low;
    panel.y.low = faintest;
    figure->kind = "hr";
    add_stars(figure, &panel, density, 0);
    figure_finish(figure);
}

/* Frames the stars, with their ellipses if they have any. */
static void frame_scatter(const struct scatter *scatter, struct panel *panel)
{
    for (int k = 0; k < 2; k++) {
        struct scale *scale = k ? &panel->y : &panel->x;
        *scale =
            framed(*scale, &scatter->density, k, scatter->has_errors ? INFINITY : REACH_SCATTER);
        for (size_t i = 0; scatter->has_errors && i < scatter->count; i++) {
            const struct ellipse *ellipse = &scatter->ellipses[i];
            include(scale, ellipse->centre[k] - ellipse->sigma[k]);
            include(scale, ellipse->centre[k] + ellipse->sigma[k]);
        }
    }
}

static void add_ellipses(struct figure *figure, const struct scatter *scatter)
{
    figure_add_series(figure, MARK_LINE,
                      (struct pen){RGB_SKY, 'o', .width_pt = 0.6, .is_faint = true},
                      "1σ ellipse (holds 39%)");
    for (size_t i = 0; scatter->has_errors && i < scatter->count; i++)
        add_ellipse(figure, &scatter->ellipses[i], 1);
}

void figure_scatter(struct figure *figure, const struct scatter *scatter)
{
    struct panel panel = {.x = axis_scale(scatter->axes.items[0]),
                          .y = axis_scale(scatter->axes.items[1]),
                          .aspect = 0.8};
    frame_scatter(scatter, &panel);
    widen(&panel.x, 0);
    widen(&panel.y, 0);
    figure->kind = "scatter";
    add_stars(figure, &panel, &scatter->density, 0);
    add_ellipses(figure, scatter);
    figure_finish(figure);
}

void figure_toomre(struct figure *figure, const struct scatter *scatter)
{
    enum { ARC_POINTS = 90, MOST_ARCS = 6 };
    struct panel panel = {
        .x = {{"{/:Italic V}_{LSR}"}, .unit = {"km/s"}},
        .y = {{"({/:Italic U}^2 + {/:Italic W}^2)^{1/2}"}, .unit = {"km/s"}},
        .is_to_scale = true,
    };
    frame_scatter(scatter, &panel);
    include(&panel.x, -100);
    include(&panel.x, 50);
    widen(&panel.x, panel.y.high);
    panel.y.low = 0;
    panel.y.high = fmax((1 + MARGIN) * panel.y.high, 0.55 * (panel.x.high - panel.x.low));
    figure->kind = "toomre";
    add_stars(figure, &panel, &scatter->density, 0);
    add_ellipses(figure, scatter);

    double farthest = hypot(fmax(-panel.x.low, panel.x.high), panel.y.high), step = 50;
    while (farthest > (MOST_ARCS + 1) * step)
        step *= 2;
    figure_add_series(figure, MARK_LINE, PEN_GUIDE,
                      label_of("Speed relative to the LSR, every %g km/s", step).text);
    for (int arc = 1; arc * step < farthest; arc++) {
        for (int i = 0; i <= ARC_POINTS; i++)
            figure_add_point(figure, arc * step * cos(M_PI * i / ARC_POINTS),
                             arc * step * sin(M_PI * i / ARC_POINTS));
        figure_add_point(figure, NAN, NAN);
    }
    figure_finish(figure);
}
