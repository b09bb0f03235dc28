#include "ui/tui/chart.h"

#include "base/number.h"
#include "plots/figure.h"

#include <stdlib.h>
#include <string.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, MOST_TICKS = 40, MOST_STEPS = 2000 };

bool chart_draws_dots(void)
{
    return paint_palette().unicode && paint_palette().colour;
}

static double share_of(const struct plot_axis *axis, double shown)
{
    return (shown - axis->low) / (axis->high - axis->low);
}

/* Tick number `i` as the axis shows it; NaN beyond the last. */
static double tick_at(const struct plot_axis *axis, int i)
{
    double tick = (ceil(axis->low / axis->tick - 1e-9) + i) * axis->tick + 0.0;
    return i < MOST_TICKS && share_of(axis, tick) <= 1 + 1e-9 ? tick : NAN;
}

static struct number_text tick_label(double tick, enum y_labels labels)
{
    struct number_text label = {""};
    if (labels != Y_NONE)
        snprintf(label.text, sizeof label.text, labels == Y_PLAIN ? "%g" : "%g%%",
                 labels == Y_PLAIN ? tick : pow(10, tick + 2));
    return label;
}

static int cell_of(double share, int cells)
{
    return clamp((int)(share * cells), 0, cells - 1);
}

static void draw_y_axis(const struct chart *chart, struct box margin, enum y_labels labels)
{
    struct box rule = box_cut_right(&margin, 1);
    fill(rule, ink(INK_FAINT), glyph("│", "|"));
    double tick;
    for (int i = 0; labels != Y_NONE && !isnan(tick = tick_at(&chart->y, i)); i++) {
        int row = rule.top + rule.height - 1 - cell_of(share_of(&chart->y, tick), rule.height);
        struct box line = {row, margin.left, 1, margin.width + 1};
        put(&line, ink(INK_FAINT), "%*s%s", margin.width, tick_label(tick, labels).text,
            glyph("┤", "+"));
    }
}

static void draw_x_axis(const struct chart *chart, struct box below)
{
    const struct box *area = &chart->area;
    struct box rule = {below.top, area->left - 1, 1, area->width + 1};
    put(&rule, ink(INK_FAINT), "%s", glyph("└", "+"));
    fill(rule, ink(INK_FAINT), glyph("─", "-"));
    double tick;
    for (int i = 0, free_from = below.left; !isnan(tick = tick_at(&chart->x, i)); i++) {
        struct number_text label = tick_label(tick, Y_PLAIN);
        int column = area->left + cell_of(share_of(&chart->x, tick), area->width);
        int width = (int)strlen(label.text);
        int left = clamp(column - width / 2, below.left, below.left + below.width - width);
        if (left < free_from)
            continue;
        fill((struct box){below.top, column, 1, 1}, ink(INK_FAINT), glyph("┬", "+"));
        put(&(struct box){below.top + 1, left, 1, width}, ink(INK_FAINT), "%s", label.text);
        free_from = left + width + 1;
    }
}

bool chart_begin(struct chart *chart, struct box box, struct plot_axis x, struct plot_axis y,
                 enum y_labels labels)
{
    int widest = 0;
    for (int i = 0; !isnan(tick_at(&y, i)); i++)
        widest = clamp((int)strlen(tick_label(tick_at(&y, i), labels).text), widest, INT16_MAX);
    struct box below = box_cut_bottom(&box, 2), margin = box_cut_left(&box, widest + 1);
    *chart = (struct chart){x, y, box, NULL};
    if (box.height < 2 || box.width < 10 ||
        !(chart->cells = calloc((size_t)box.height * (size_t)box.width, sizeof *chart->cells)))
        return false;
    draw_y_axis(chart, margin, labels);
    draw_x_axis(chart, below);
    return true;
}

static struct chart_cell *cell_at(const struct chart *chart, int row, int column)
{
    return &chart->cells[row * chart->area.width + column];
}

void chart_point(struct chart *chart, struct chart_pen pen, double x, double y)
{
    static const unsigned char braille_bits[DOTS_DOWN][DOTS_ACROSS] = {
        {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    double right = share_of(&chart->x, axis_show(&chart->x, x));
    double up = share_of(&chart->y, axis_show(&chart->y, y));
    if (!(right >= 0 && right <= 1 && up >= 0 && up <= 1))
        return;
    int dots_high = DOTS_DOWN * chart->area.height;
    int across = cell_of(right, DOTS_ACROSS * chart->area.width);
    int down = dots_high - 1 - cell_of(up, dots_high);
    int row = down / DOTS_DOWN, column = across / DOTS_ACROSS;
    struct chart_cell *cell = cell_at(chart, row, column);
    if (cell->dots && cell->pen.ink != pen.ink) { /* a cell has one colour */
        if (!pen.covers && cell->pen.ink != INK_SHADE && (row + column) % 2)
            return;
        cell->dots = 0;
    }
    cell->dots |= braille_bits[down % DOTS_DOWN][across % DOTS_ACROSS];
    cell->pen = pen;
}

void chart_line(struct chart *chart, struct chart_pen pen, const double x[2], const double y[2])
{
    double across = (x[1] - x[0]) / chart->x.unit / (chart->x.high - chart->x.low);
    double down = (y[1] - y[0]) / chart->y.unit / (chart->y.high - chart->y.low);
    if (isnan(across + down))
        return;
    double dots = fmax(fabs(across) * DOTS_ACROSS * chart->area.width,
                       fabs(down) * DOTS_DOWN * chart->area.height);
    int steps = 1 + (int)fmin(dots, MOST_STEPS);
    for (int i = 0; i <= steps; i++)
        chart_point(chart, pen, x[0] + (x[1] - x[0]) * i / steps, y[0] + (y[1] - y[0]) * i / steps);
}

void chart_bar(struct chart *chart, int column, double y)
{
    int height = chart->area.height;
    int eighths = (int)lround(8 * height * fmin(share_of(&chart->y, axis_show(&chart->y, y)), 1));
    for (int row = height - 1; row >= 0; row--, eighths -= 8)
        cell_at(chart, row, column)->eighths = clamp(eighths, 0, 8);
}

static void draw_cell(const struct chart_cell *cell, struct box place)
{
    static const char *const blocks[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    struct palette palette = paint_palette();
    bool filled = cell->eighths >= 4;
    if (cell->dots) {
        char braille[] = {'\xe2', (char)(0xa0 | cell->dots >> 6), (char)(0x80 | (cell->dots & 63)),
                          0};
        fill(place, filled && palette.shades ? ink_on_shade(cell->pen.ink) : ink(cell->pen.ink),
             chart_draws_dots() ? braille : (char[]){cell->pen.letter, 0});
    } else if (palette.shades && palette.unicode) {
        fill(place, ink(INK_SHADE), blocks[cell->eighths]);
    } else if (filled) {
        fill(place, ink(INK_FAINT), glyph("░", ":"));
    }
}

void chart_end(struct chart *chart)
{
    const struct box *area = &chart->area;
    for (int row = 0; row < area->height; row++)
        for (int column = 0; column < area->width; column++)
            draw_cell(cell_at(chart, row, column),
                      (struct box){area->top + row, area->left + column, 1, 1});
    free(chart->cells);
}

struct chart_pen pen_of_method(struct method method)
{
    return (struct chart_pen){ink_of_method(method), method_pen(method).letter, false};
}

void put_pen(struct box *line, struct chart_pen pen, const char *name)
{
    if (chart_draws_dots())
        put(line, ink(pen.ink), "⠒⠒ %s  ", name);
    else
        put(line, ink(pen.ink), "%c %s  ", pen.letter, name);
}
