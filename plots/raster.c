#include "plots/raster.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, SHADE_COLOUR = 240, MOST_STEPS = 20000 };
enum { LETTERS_PER_CURVE = 2 };

/* A cell shows one series, since it has one colour. */
struct ink {
    const struct series *owner, *last_tried;
    int curves; /* that have crossed it */
    unsigned char dots;
    bool has_letter;
};

struct raster {
    const struct figure *figure;
    const struct panel *panel;
    const struct text_window *window;
    struct patch patch;
    struct ink *inks;
};

int raster_cell_of(double share, int cells)
{
    return (int)fmin(fmax(share * cells, 0), cells - 1);
}

struct canvas_cell raster_glyph(const char *glyph, short colour)
{
    struct canvas_cell cell = {.colour = colour, .background = COLOUR_DEFAULT};
    snprintf(cell.glyph, sizeof cell.glyph, "%s", glyph);
    return cell;
}

short terminal_colour(unsigned rgb)
{
    static const double least_light = 105, most_light = 190;
    double part[3] = {rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255};
    if (rgb == RGB_BLACK)
        return COLOUR_DEFAULT;
    if (part[0] == part[1] && part[1] == part[2])
        return part[0] > 160 ? 240 : 246;
    double light = 0.3 * part[0] + 0.59 * part[1] + 0.11 * part[2];
    double change = fmin(fmax(light, least_light), most_light) - light;
    int index = 0;
    for (int i = 0; i < 3; i++) /* the cube's levels are 0, 95, 135, 175, 215 and 255 */
        index = 6 * index +
                (part[i] + change < 48 ? 0 : (int)fmin(fmax((part[i] + change - 35) / 40, 1), 5));
    return (short)(16 + index);
}

static struct canvas_cell *cell_at(const struct raster *raster, int row, int column)
{
    return &raster->patch.first[row * raster->patch.stride + column];
}

struct canvas_cell raster_shade(int level, const struct text_window *window)
{
    static const char *const shades[2][MAP_SHADES] = {{".", ":", "*", "#"}, {"░", "▒", "▓", "█"}};
    unsigned rgb = map_colours[1 + level * (MAP_COLOURS - 2) / (MAP_SHADES - 1)];
    return raster_glyph(shades[window->unicode][level], terminal_colour(rgb));
}

/* The cells of a map that a character covers, along one side. */
static void find_cells(const struct map *map, const struct scale *scale, int side, int place,
                       int places, int cells[2])
{
    double ends[2], step = (map->high[side] - map->low[side]) / map->cells[side];
    for (int end = 0; end < 2; end++)
        ends[end] = (scale_value(scale, (double)(place + end) / places) - map->low[side]) / step;
    cells[0] = (int)fmin(fmax(floor(fmin(ends[0], ends[1]) + 1e-6), 0), map->cells[side]);
    cells[1] = (int)fmin(fmax(ceil(fmax(ends[0], ends[1]) - 1e-6), 0), map->cells[side]);
}

/* Each character shows the fullest cell that it covers. */
static void draw_map(const struct raster *raster)
{
    const struct map *map = &raster->panel->map;
    double fullest = fmax(figure_fullest_cell(raster->figure), 2);
    for (int row = 0; row < raster->patch.rows; row++) {
        for (int column = 0; column < raster->patch.columns; column++) {
            int across[2], up[2];
            find_cells(map, &raster->panel->x, 0, column, raster->patch.columns, across);
            find_cells(map, &raster->panel->y, 1, raster->patch.rows - 1 - row, raster->patch.rows,
                       up);
            double count = 0;
            for (int j = up[0]; j < up[1]; j++)
                for (int i = across[0]; i < across[1]; i++)
                    count = fmax(count, map->counts[j * map->cells[0] + i]);
            if (count > 0)
                *cell_at(raster, row, column) = raster_shade(
                    raster_cell_of(log(count) / log(fullest), MAP_SHADES), raster->window);
        }
    }
}

static struct point share_of(const struct raster *raster, const struct series *series, size_t i)
{
    struct point point = figure_point(raster->figure, series, i);
    return (struct point){scale_share(&raster->panel->x, point.x),
                          scale_share(&raster->panel->y, point.y)};
}

static bool is_shade(const struct series *series)
{
    return series->mark == MARK_AREA && series->pen.rgb == PEN_SHADE.rgb;
}

static void fill_column(const struct raster *raster, const struct series *series, int column,
                        double share)
{
    static const char *const blocks[] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    const struct text_window *window = raster->window;
    int eighths = (int)lround(8 * raster->patch.rows * fmin(fmax(share, 0), 1));
    for (int row = raster->patch.rows - 1; row >= 0 && eighths > 0; row--, eighths -= 8) {
        struct canvas_cell *cell = cell_at(raster, row, column);
        if (is_shade(series) && window->unicode && window->colour) {
            *cell = raster_glyph(eighths < 8 ? blocks[eighths - 1] : " ", SHADE_COLOUR);
            cell->background = eighths < 8 ? COLOUR_DEFAULT : SHADE_COLOUR;
        } else if (eighths >= 4 && (is_shade(series) || (row + column) % 3 == 0)) {
            *cell = raster_sample(series, window);
        }
    }
}

static void draw_area(const struct raster *raster, const struct series *series)
{
    for (size_t i = 1; i < series->count; i++) {
        struct point from = share_of(raster, series, i - 1), to = share_of(raster, series, i);
        for (int column = 0; column < raster->patch.columns; column++) {
            double way = ((column + 0.5) / raster->patch.columns - from.x) / (to.x - from.x);
            if (way >= 0 && way <= 1)
                fill_column(raster, series, column, from.y + way * (to.y - from.y));
        }
    }
}

static bool is_grey(unsigned rgb)
{
    return rgb != RGB_BLACK && rgb == (rgb & 255) * 0x010101;
}

/* Curves that meet take turns, cell by cell. Faint lines and grey dots give way to them. */
static bool gives_way(const struct series *series)
{
    return series->pen.is_faint || is_grey(series->pen.rgb);
}

static struct ink *put_dot(const struct raster *raster, const struct series *series,
                           struct point share)
{
    static const unsigned char braille_bits[DOTS_DOWN][DOTS_ACROSS] = {
        {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    if (!(share.x >= 0 && share.x <= 1 && share.y >= 0 && share.y <= 1))
        return NULL;
    int across = raster_cell_of(share.x, DOTS_ACROSS * raster->patch.columns);
    int down = raster_cell_of(1 - share.y, DOTS_DOWN * raster->patch.rows);
    int row = down / DOTS_DOWN, column = across / DOTS_ACROSS;
    struct ink *ink = &raster->inks[row * raster->patch.columns + column];
    if (ink->last_tried != series) {
        ink->last_tried = series;
        bool takes = gives_way(series) ? !ink->curves : (row + column) % ++ink->curves == 0;
        if (takes && !ink->has_letter) {
            ink->owner = series;
            ink->dots = raster->window->colour || series->mark == MARK_DOTS ? 0 : ink->dots;
        }
    }
    /* Without colour, a cell can hold the dots of several curves. */
    if (ink->owner == series || !raster->window->colour)
        ink->dots |= braille_bits[down % DOTS_DOWN][across % DOTS_ACROSS];
    return ink;
}

static void draw_line(const struct raster *raster, const struct series *series)
{
    bool is_dashed = series->pen.dash != DASH_NONE && gives_way(series);
    for (size_t i = 1; i < series->count; i++) {
        struct point from = share_of(raster, series, i - 1), to = share_of(raster, series, i);
        double dx = to.x - from.x, dy = to.y - from.y;
        if (isnan(dx + dy))
            continue;
        int steps = 1 + (int)fmin(fmax(fabs(dx) * DOTS_ACROSS * raster->patch.columns,
                                       fabs(dy) * DOTS_DOWN * raster->patch.rows),
                                  MOST_STEPS);
        for (int step = 0; step <= steps; step++)
            if (!is_dashed || step % 6 < 2)
                put_dot(raster, series,
                        (struct point){from.x + dx * step / steps, from.y + dy * step / steps});
    }
}

static void put_letter(const struct raster *raster, const struct series *series, struct point share)
{
    struct ink *ink = put_dot(raster, series, share);
    /* Markers that share a cell would hide each other, so a later one moves a cell to the right. */
    int column = raster_cell_of(share.x, raster->patch.columns);
    if (ink && ink->has_letter && ink->owner != series && column + 1 < raster->patch.columns)
        ink++;
    if (ink && !ink->has_letter)
        *ink = (struct ink){series, series, ink->curves, 1, true};
}

static void draw_points(const struct raster *raster, const struct series *series)
{
    size_t count = series->count;
    for (size_t i = 0; i < count; i++) {
        bool is_alone = (i == 0 || isnan(share_of(raster, series, i - 1).x)) &&
                        (i + 1 == count || isnan(share_of(raster, series, i + 1).x));
        if (series->mark == MARK_DOTS)
            put_dot(raster, series, share_of(raster, series, i));
        else if (series->mark == MARK_MARKERS || is_alone)
            put_letter(raster, series, share_of(raster, series, i));
    }
}

/* Names a curve by its letter in a few of its cells, preferring those that it has to itself. */
static void tag_curve(const struct raster *raster, const struct series *series)
{
    int columns = raster->patch.columns, cells = columns * raster->patch.rows;
    int stagger = (int)((series - raster->figure->series) % 4);
    for (int tag = 0; tag < LETTERS_PER_CURVE; tag++) {
        int wanted = columns * (5 * tag + stagger + 1) / (5 * LETTERS_PER_CURVE), best_cost = cells;
        struct ink *best = NULL;
        for (int cell = 0; cell < cells; cell++) {
            struct ink *ink = &raster->inks[cell];
            int cost = abs(cell % columns - wanted) + (ink->curves > 1 ? columns / 4 : 0);
            if (ink->owner == series && !ink->has_letter && cost < best_cost) {
                best = ink;
                best_cost = cost;
            }
        }
        if (best)
            best->has_letter = true;
    }
}

static struct canvas_cell letter_of(const struct series *series)
{
    /* A pale colour is faint on paper, but the brightest of all on a dark terminal. */
    unsigned rgb = series->pen.is_faint ? series->pen.rgb >> 1 & 0x7f7f7f : series->pen.rgb;
    return raster_glyph((char[]){series->pen.letter, 0}, terminal_colour(rgb));
}

static bool is_tagged(const struct series *series, const struct text_window *window)
{
    return (!window->colour || window->tags_curves) && isalnum((unsigned char)series->pen.letter) &&
           series->mark != MARK_DOTS;
}

struct canvas_cell raster_sample(const struct series *series, const struct text_window *window)
{
    struct canvas_cell cell = letter_of(series);
    if (series->mark == MARK_EDGES)
        return raster_glyph(window->unicode ? "┴" : "'", cell.colour);
    if (!window->unicode || series->mark == MARK_MARKERS || is_tagged(series, window))
        return cell;
    if (series->mark == MARK_AREA)
        return !is_shade(series) ? cell : raster_glyph(window->colour ? "█" : "░", SHADE_COLOUR);
    bool is_dashed = series->pen.dash != DASH_NONE && gives_way(series);
    return raster_glyph(series->mark == MARK_DOTS ? "⠡" : is_dashed ? "⠂" : "⠶", cell.colour);
}

static void show_inks(const struct raster *raster)
{
    for (int i = 0; i < raster->patch.rows * raster->patch.columns; i++) {
        const struct ink *ink = &raster->inks[i];
        struct canvas_cell *cell =
            cell_at(raster, i / raster->patch.columns, i % raster->patch.columns);
        if (!ink->owner)
            continue;
        const char braille[] = {'\xe2', (char)(0xa0 | ink->dots >> 6),
                                (char)(0x80 | (ink->dots & 63)), 0};
        /* Over a block that is at least half full, a curve keeps the shade behind it. */
        bool is_half_full = cell->colour == SHADE_COLOUR && strstr("▄▅▆▇", cell->glyph);
        short background = is_half_full ? (short)SHADE_COLOUR : cell->background;
        *cell = letter_of(ink->owner);
        if (raster->window->unicode && !ink->has_letter)
            *cell = raster_glyph(braille, cell->colour);
        cell->background = background;
        cell->is_bold = ink->has_letter;
    }
}

bool raster_draw(const struct figure *figure, size_t panel, const struct text_window *window,
                 struct patch patch)
{
    struct raster raster = {
        figure, &figure->panels[panel], window, patch,
        calloc((size_t)patch.rows * (size_t)patch.columns, sizeof *raster.inks)};
    if (!raster.inks)
        return false;
    if (raster.panel->map.counts)
        draw_map(&raster);
    const struct series *end = figure->series ? figure->series + figure->series_count : NULL;
    for (const struct series *series = figure->series; series != end; series++) {
        if (series->panel != panel || series->mark == MARK_DETAIL)
            continue;
        if (series->mark == MARK_AREA)
            draw_area(&raster, series);
        if (series->mark == MARK_LINE || series->mark == MARK_CURVE)
            draw_line(&raster, series);
        if (series->mark == MARK_CURVE || series->mark == MARK_MARKERS || series->mark == MARK_DOTS)
            draw_points(&raster, series);
    }
    for (const struct series *series = figure->series; series != end; series++)
        if (series->panel == panel && series->mark != MARK_MARKERS && is_tagged(series, window))
            tag_curve(&raster, series);
    show_inks(&raster);
    free(raster.inks);
    return true;
}
