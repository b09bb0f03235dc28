#include "plots/figure.h"

#include "base/array.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* Of a fitted range, on either side. */
#define FIT_MARGIN 0.05

double scale_share(const struct scale *scale, double value)
{
    if (isinf(value))
        return (value > 0) == (scale->high > scale->low);
    if (!scale->is_log)
        return (value - scale->low) / (scale->high - scale->low);
    return value <= 0 ? -1 : log(value / scale->low) / log(scale->high / scale->low);
}

double scale_value(const struct scale *scale, double share)
{
    return scale->is_log ? scale->low * pow(scale->high / scale->low, share)
                         : scale->low + share * (scale->high - scale->low);
}

/* Returns the array, with a copy of `item` at its end unless the figure has failed. */
static void *append(struct figure *figure, void *items, size_t *count, size_t *capacity,
                    const void *item, size_t size)
{
    char *grown = figure->failed ? NULL : array_reserve(items, capacity, *count + 1, size);
    figure->failed = !grown;
    if (!grown)
        return items;
    memcpy(grown + size * (*count)++, item, size);
    return grown;
}

void figure_add_panel(struct figure *figure, const struct panel *panel)
{
    figure->panels = append(figure, figure->panels, &figure->panel_count, &figure->panel_capacity,
                            panel, sizeof *panel);
    if (figure->failed)
        free(panel->map.counts);
}

void figure_add_series(struct figure *figure, enum mark mark, struct pen pen, const char *name)
{
    struct series series = {figure->panel_count - 1, mark, pen, label_of("%s", name),
                            figure->point_count,     0};
    figure->series = append(figure, figure->series, &figure->series_count, &figure->series_capacity,
                            &series, sizeof series);
}

void figure_add_point(struct figure *figure, double x, double y)
{
    struct point point = isnan(x) || isnan(y) ? (struct point){NAN, NAN} : (struct point){x, y};
    figure->points = append(figure, figure->points, &figure->point_count, &figure->point_capacity,
                            &point, sizeof point);
    if (!figure->failed)
        figure->series[figure->series_count - 1].count++;
}

void figure_add_note(struct figure *figure, enum note_place place, double x, double y,
                     const char *text)
{
    struct note note = {figure->panel_count - 1, place, {x, y}, label_of("%s", text)};
    figure->notes = append(figure, figure->notes, &figure->note_count, &figure->note_capacity,
                           &note, sizeof note);
}

void figure_add_segment(struct figure *figure, double x0, double y0, double x1, double y1)
{
    figure_add_point(figure, x0, y0);
    figure_add_point(figure, x1, y1);
    figure_add_point(figure, NAN, NAN);
}

static struct scale *scale_of(const struct figure *figure, size_t panel, int side)
{
    return side ? &figure->panels[panel].y : &figure->panels[panel].x;
}

static void fit_scale(const struct figure *figure, size_t panel, int side)
{
    struct scale *scale = scale_of(figure, panel, side);
    double least = INFINITY, most = -INFINITY;
    bool has_marker_at[2] = {false, false}; /* the lower edge, and the upper one */
    for (size_t s = 0; s < figure->series_count; s++) {
        const struct series *series = &figure->series[s];
        if (series->mark == MARK_EDGES)
            continue;
        if (series->panel != panel &&
            !(scale->group && scale->group == scale_of(figure, series->panel, side)->group))
            continue;
        for (size_t i = series->first; i < series->first + series->count; i++) {
            double value = side ? figure->points[i].y : figure->points[i].x;
            if (series->mark == MARK_MARKERS && isinf(value))
                has_marker_at[value > 0] = true;
            value = scale->is_log ? log10(value) : value;
            least = isfinite(value) ? fmin(least, value) : least;
            most = isfinite(value) ? fmax(most, value) : most;
        }
    }
    if (least > most)
        least = most = 0;
    least = scale->starts_at_zero ? 0 : least;
    double margin = most > least ? FIT_MARGIN * (most - least) : fmax(0.1 * fabs(most), 1);
    if (scale->is_log) /* at least a decade, so that it reads as logarithmic */
        margin = fmax(margin, (1 - (most - least)) / 2);
    least -= scale->starts_at_zero ? 0 : margin * (has_marker_at[0] ? 3 : 1);
    most += margin * (has_marker_at[1] ? 3 : 1);
    /* A logarithmic scale needs two powers of ten for its labels. */
    if (scale->is_log && floor(most) <= ceil(least)) {
        if (least - floor(least) < ceil(most) - most)
            least = floor(least);
        else
            most = ceil(most);
    }
    scale->low = scale->is_log ? pow(10, least) : least;
    scale->high = scale->is_log ? pow(10, most) : most;
}

static bool apply_range(struct figure *figure, int side, struct error *error)
{
    const double *range = figure->options.range[side];
    bool is_used = range[0] == range[1];
    for (size_t panel = 0; range[0] != range[1] && panel < figure->panel_count; panel++) {
        struct scale *scale = scale_of(figure, panel, side);
        if (scale->is_fixed)
            continue;
        if (scale->is_log && !(range[0] > 0 && range[1] > 0))
            return usage_failure(error, "--%crange must be above 0, since that axis is logarithmic",
                                 "xy"[side]);
        /* Magnitudes still run downwards. */
        bool swaps = scale->low > scale->high && range[0] < range[1];
        scale->low = range[swaps];
        scale->high = range[!swaps];
        is_used = true;
    }
    return is_used || usage_failure(error, "--%crange does not apply to this figure%s", "xy"[side],
                                    figure -> panel_count > 2 ? "; choose one or two --axes" : "");
}

static void keep_to_scale(struct figure *figure)
{
    for (struct panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
         panel++)
        if (panel->is_to_scale)
            panel->aspect = fabs((panel->y.high - panel->y.low) / (panel->x.high - panel->x.low));
}

void figure_finish(struct figure *figure)
{
    figure->columns = figure->columns ? figure->columns : 1;
    if (figure->failed)
        return;
    for (size_t panel = 0; panel < figure->panel_count; panel++)
        for (int side = 0; side < 2; side++)
            if (scale_of(figure, panel, side)->low == scale_of(figure, panel, side)->high)
                fit_scale(figure, panel, side);
    keep_to_scale(figure);
}

bool figure_set_options(struct figure *figure, const struct figure_options *options,
                        struct error *error)
{
    figure->options = *options;
    if (!figure_check(figure, error) || !apply_range(figure, 0, error) ||
        !apply_range(figure, 1, error))
        return false;
    keep_to_scale(figure);
    return true;
}

bool figure_check(const struct figure *figure, struct error *error)
{
    return !(figure->failed || figure->title.failed || figure->caption.failed ||
             figure->details.failed) ||
           memory_failure(error);
}

struct point figure_point(const struct figure *figure, const struct series *series, size_t i)
{
    struct point point = figure->points[series->first + i];
    if (series->mark == MARK_MARKERS && isinf(point.y))
        point.y = scale_value(&figure->panels[series->panel].y, point.y > 0 ? 0.96 : 0.04);
    return point;
}

static bool has_point(const struct figure *figure, const struct series *series)
{
    for (size_t i = 0; i < series->count; i++)
        if (!isnan(figure->points[series->first + i].x))
            return true;
    return false;
}

static bool is_listed(const struct figure *figure, const struct series *series)
{
    for (const struct series *earlier = figure->series; earlier < series; earlier++)
        if (strcmp(earlier->name.text, series->name.text) == 0 && has_point(figure, earlier))
            return false;
    return *series->name.text && has_point(figure, series);
}

static bool is_guide(const struct series *series)
{
    return series->mark == MARK_AREA || series->mark == MARK_EDGES || series->pen.is_guide;
}

const struct series *figure_next_entry(const struct figure *figure, const struct series *last)
{
    size_t count = figure->series_count;
    /* One round for the data, and a second for the guides. */
    size_t step = last ? (size_t)(last - figure->series) + 1 + is_guide(last) * count : 0;
    for (; step < 2 * count; step++) {
        const struct series *series = &figure->series[step < count ? step : step - count];
        if (is_guide(series) == (step >= count) && is_listed(figure, series))
            return series;
    }
    return NULL;
}

double figure_fullest_cell(const struct figure *figure)
{
    double fullest = 0;
    for (size_t i = 0; i < figure->panel_count; i++) {
        const struct map *map = &figure->panels[i].map;
        for (int cell = 0; map->counts && cell < map->cells[0] * map->cells[1]; cell++)
            fullest = fmax(fullest, map->counts[cell]);
    }
    return fullest;
}

struct slot figure_slot(const struct figure *figure, size_t panel, size_t columns)
{
    if (!figure->is_triangle)
        return (struct slot){panel / columns, panel % columns};
    size_t row = 0;
    while (panel > row)
        panel -= ++row;
    return (struct slot){row, panel};
}

static bool is_outside(const struct panel *panel, double x, double y)
{
    double across = scale_share(&panel->x, x), up = scale_share(&panel->y, y);
    return across < 0 || across > 1 || up < 0 || up > 1;
}

static double cell_centre(const struct map *map, int side, int cell)
{
    return map->low[side] + (cell + 0.5) * (map->high[side] - map->low[side]) / map->cells[side];
}

static int64_t stars_outside(const struct figure *figure, size_t i)
{
    const struct panel *panel = &figure->panels[i];
    const struct map *map = &panel->map;
    double count = map->beyond;
    for (int row = 0; map->counts && row < map->cells[1]; row++)
        for (int column = 0; column < map->cells[0]; column++)
            if (is_outside(panel, cell_centre(map, 0, column), cell_centre(map, 1, row)))
                count += map->counts[row * map->cells[0] + column];
    for (size_t s = 0; s < figure->series_count; s++) {
        const struct series *series = &figure->series[s];
        for (size_t k = 0; series->panel == i && series->mark == MARK_DOTS && k < series->count;
             k++)
            count += is_outside(panel, figure->points[series->first + k].x,
                                figure->points[series->first + k].y);
    }
    return (int64_t)count;
}

void figure_caption(const struct figure *figure, bool with_details, struct text *out)
{
    text_append_printable(out, text_string(&figure->caption), true);
    for (size_t i = 0; figure->counts_stars && i < figure->panel_count; i++) {
        int64_t count = stars_outside(figure, i);
        struct label title = label_plain(figure->panels[i].title.text, false);
        title.text[0] = (char)tolower((unsigned char)title.text[0]);
        if (count)
            text_printf(out, "; %s outside the %s%s", number_counted(count, "star").text,
                        title.text, *title.text ? " view" : "frame");
    }
    if (with_details && figure->details.length) {
        text_append(out, "\n");
        text_append_printable(out, text_string(&figure->details), true);
    }
}

int figure_wrap_caption(const struct figure *figure, bool with_details, double room,
                        text_measure *measure, int most_lines, struct text *out)
{
    struct text caption = {0}, line = {0};
    if (!figure->options.has_no_caption)
        figure_caption(figure, with_details, &caption);
    else if (figure->is_simulated)
        text_append(&caption, "Simulated data");
    int count = 0;
    for (const char *rest = text_string(&caption); *rest; count++)
        text_take_line(&rest, room, measure, &line);
    const char *rest = text_string(&caption);
    int head = (most_lines - 1) / 2, tail = most_lines - 1 - head;
    for (int i = 0; i < count; i++) {
        text_take_line(&rest, room, measure, &line);
        if (count <= most_lines || i < head || i >= count - tail)
            text_printf(out, "%s\n", text_string(&line));
        else if (i == head)
            text_append(out, "...\n");
    }
    out->failed |= caption.failed || line.failed;
    text_free(&caption);
    text_free(&line);
    return count < most_lines ? count : most_lines;
}

void figure_free(struct figure *figure)
{
    for (size_t i = 0; i < figure->panel_count; i++)
        free(figure->panels[i].map.counts);
    free(figure->panels);
    free(figure->series);
    free(figure->points);
    free(figure->notes);
    text_free(&figure->title);
    text_free(&figure->caption);
    text_free(&figure->details);
    *figure = (struct figure){0};
}
