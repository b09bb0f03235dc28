#include "plots/canvas.h"

#include "base/number.h"
#include "plots/raster.h"
#include "plots/ticks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_PANEL_ROWS = 4, LEAST_PANEL_COLUMNS = 28, LEAST_COLUMNS = 20, AXIS_COLOUR = 244 };

/* A character cell's height over its width. */
#define CELL_ASPECT 2.0

struct drawing {
    const struct figure *figure;
    const struct text_window *window;
    struct canvas *canvas; /* without cells while it is only measured */
    size_t rows, columns;  /* of panels */
};

static void put_cell(const struct drawing *drawing, int row, int column, struct canvas_cell cell)
{
    struct canvas *canvas = drawing->canvas;
    if (canvas->cells && row >= 0 && row < canvas->rows && column >= 0 && column < canvas->columns)
        canvas->cells[row * canvas->columns + column] = cell;
}

static void put_rule(const struct drawing *drawing, int row, int column, const char *unicode,
                     const char *ascii)
{
    put_cell(drawing, row, column,
             raster_glyph(drawing->window->unicode ? unicode : ascii, AXIS_COLOUR));
}

static int width_of(const struct drawing *drawing, const char *label)
{
    return (int)plain_columns(label_plain(label, drawing->window->unicode).text);
}

/* Writes the label before column `end`. A cut is marked, lest a part of a number pass for all. */
static void put_label(const struct drawing *drawing, int row, int column, int end,
                      const char *label, bool is_bold)
{
    struct label plain = label_plain(label, drawing->window->unicode);
    unsigned code;
    size_t length;
    for (const char *at = plain.text; *at && column < end && (length = utf8_decode(at, &code));
         at += length) {
        struct canvas_cell cell =
            raster_glyph(label_of("%.*s", (int)length, at).text, COLOUR_DEFAULT);
        if (column + 1 == end && at[length])
            cell = raster_glyph(drawing->window->unicode ? "…" : "~", COLOUR_DEFAULT);
        cell.is_bold = is_bold;
        put_cell(drawing, row, column++, cell);
    }
}

struct cursor {
    int row, column;
};

static void put_entry(const struct drawing *drawing, struct cursor *at,
                      const struct canvas_cell *sample, int sample_width, const char *name)
{
    int width = sample_width + 1 + width_of(drawing, name), columns = drawing->canvas->columns;
    if (at->column && at->column + width > columns)
        *at = (struct cursor){at->row + 1, 0};
    for (int i = 0; i < sample_width; i++)
        put_cell(drawing, at->row, at->column + i, sample[i]);
    put_label(drawing, at->row, at->column + sample_width + 1, columns, name, false);
    at->column += width + 2;
}

/* Returns the rows that it takes. */
static int put_legend(const struct drawing *drawing)
{
    const struct figure *figure = drawing->figure;
    struct cursor at = {0, 0};
    struct canvas_cell sample[MAP_SHADES];
    for (const struct series *series = NULL; (series = figure_next_entry(figure, series));) {
        sample[0] = sample[1] = raster_sample(series, drawing->window);
        bool is_wide = strlen(sample[0].glyph) > 1 && series->mark != MARK_EDGES;
        put_entry(drawing, &at, sample, is_wide ? 2 : 1, series->name.text);
    }
    int64_t fullest = (int64_t)figure_fullest_cell(figure);
    for (int level = 0; level < MAP_SHADES; level++)
        sample[level] = raster_shade(level, drawing->window);
    if (fullest)
        put_entry(drawing, &at, sample, MAP_SHADES,
                  label_of("1 to %s per cell", number_counted(fullest, "star").text).text);
    return at.row + (at.column > 0);
}

static bool labels_x(const struct drawing *drawing, size_t panel)
{
    const struct figure *figure = drawing->figure;
    return figure->is_triangle || !figure->shares_x ||
           panel + drawing->columns >= figure->panel_count;
}

/* A panel's cells, and the columns that its labels may use. */
struct place {
    int top, left, rows, columns;
    int first_column, end_column;
};

static void put_x_axis(const struct drawing *drawing, size_t i, const struct place *place)
{
    const struct scale *scale = &drawing->figure->panels[i].x;
    int row = place->top + place->rows, free_from = place->first_column;
    put_rule(drawing, row, place->left - 1, "└", "+");
    for (int column = 0; column < place->columns; column++)
        put_rule(drawing, row, place->left + column, "─", "-");
    struct ticks ticks;
    ticks_across(scale, place->columns * (drawing->window->unicode ? 0.9 : 0.75), &ticks);
    for (const struct tick *tick = ticks.items; tick < ticks.items + ticks.count; tick++) {
        int column = place->left + raster_cell_of(scale_share(scale, tick->value), place->columns);
        int width = width_of(drawing, tick->label), left = column - width / 2;
        left = left + width > place->end_column ? place->end_column - width : left;
        if (!width || left < free_from)
            continue;
        put_rule(drawing, row, column, "┬", "+");
        if (labels_x(drawing, i))
            put_label(drawing, row + 1, left, place->end_column, tick->label, false);
        free_from = left + width + 1;
    }
    int spare = place->columns - width_of(drawing, ticks.title.text);
    if (labels_x(drawing, i))
        put_label(drawing, row + 2, spare > 0 ? place->left + spare / 2 : place->first_column,
                  place->end_column, ticks.title.text, false);
}

static void put_edges(const struct drawing *drawing, size_t i, const struct place *place)
{
    const struct figure *figure = drawing->figure;
    for (size_t s = 0; s < figure->series_count; s++) {
        const struct series *series = &figure->series[s];
        for (size_t k = 0; series->panel == i && series->mark == MARK_EDGES && k < series->count;
             k++) {
            double share = scale_share(&figure->panels[i].x, figure_point(figure, series, k).x);
            int row = place->top + place->rows;
            int column = place->left + raster_cell_of(share, place->columns);
            if (!(share >= 0 && share <= 1))
                continue;
            const char *under =
                drawing->canvas->cells[row * drawing->canvas->columns + column].glyph;
            bool has_tick = strstr("┬┼+", under);
            put_rule(drawing, row, column, has_tick ? "┼" : "┴", has_tick ? "+" : "'");
        }
    }
}

static void ticks_for_rows(const struct drawing *drawing, size_t panel, int rows,
                           struct ticks *ticks)
{
    ticks_up(drawing->figure, panel, rows / (rows > 8 ? 2.0 : 1.3), ticks);
}

/* On a logarithmic scale a row spans much, so the row of a limit is labelled with that limit. */
static void put_limits(const struct drawing *drawing, size_t i, const struct place *place)
{
    const struct figure *figure = drawing->figure;
    for (size_t n = 0; n < figure->series_count; n++) {
        const struct series *series = &figure->series[n];
        if (series->panel != i || !series->pen.is_guide || !series->count ||
            !figure->panels[i].y.is_log)
            continue;
        double level = figure_point(figure, series, 0).y,
               share = scale_share(&figure->panels[i].y, level);
        int room = place->left - 1 - place->first_column;
        struct label label = label_of("%*g", room, level);
        int row = place->top + raster_cell_of(1 - share, place->rows);
        if (share >= 0 && share <= 1 && width_of(drawing, label.text) == room) {
            put_label(drawing, row, place->first_column, place->left - 1, label.text, false);
            put_rule(drawing, row, place->left - 1, "┤", "+");
        }
    }
}

/* With the panel's heading, which holds its title and what y is. */
static void put_y_axis(const struct drawing *drawing, size_t i, const struct place *place)
{
    const struct panel *panel = &drawing->figure->panels[i];
    struct ticks ticks;
    ticks_for_rows(drawing, i, place->rows, &ticks);
    for (int row = 0; row < place->rows; row++)
        put_rule(drawing, place->top + row, place->left - 1, "│", "|");
    for (const struct tick *tick = ticks.items; tick < ticks.items + ticks.count; tick++) {
        int row = place->top + raster_cell_of(1 - scale_share(&panel->y, tick->value), place->rows);
        if (!*tick->label)
            continue;
        put_rule(drawing, row, place->left - 1, "┤", "+");
        put_label(drawing, row, place->left - 1 - width_of(drawing, tick->label), place->left - 1,
                  tick->label, false);
    }
    const char *title = panel->title.text, *y_title = ticks.title.text;
    bool has_both = *title && *y_title && !panel->y.is_bare;
    int gap = place->end_column - place->first_column - width_of(drawing, title) -
              width_of(drawing, y_title);
    if (has_both && drawing->figure->panel_count == 1 && gap > 2) {
        put_label(drawing, place->top - 1, place->first_column, place->end_column,
                  label_of("%s%*s%s", y_title, gap < 8 ? gap : 8, "", title).text, true);
        return;
    }
    struct label heading =
        label_of("%s%s%s", title, has_both ? ": " : "", has_both || !*title ? y_title : "");
    put_label(drawing, place->top - 1, place->first_column, place->end_column, heading.text, true);
}

static void put_notes(const struct drawing *drawing, size_t i, const struct place *place)
{
    const struct figure *figure = drawing->figure;
    for (size_t n = 0; n < figure->note_count; n++) {
        const struct note *note = &figure->notes[n];
        double across = scale_share(&figure->panels[i].x, note->at.x);
        double down = 1 - scale_share(&figure->panels[i].y, note->at.y);
        int spare = place->columns - width_of(drawing, note->text.text);
        if (note->panel == i && note->place == NOTE_MIDDLE)
            put_label(drawing, place->top + place->rows / 2, place->left + (spare > 0) * spare / 2,
                      place->end_column, note->text.text, false);
        int column = raster_cell_of(across, place->columns) + 2;
        if (note->panel == i && note->place == NOTE_RIGHT && fmin(across, down) >= 0 &&
            fmax(across, down) <= 1 && column <= spare)
            put_label(drawing, place->top + raster_cell_of(down, place->rows), place->left + column,
                      place->end_column, note->text.text, false);
    }
}

static struct slot slot_of(const struct drawing *drawing, size_t panel)
{
    /* A triangle too wide for the window becomes an ordinary grid. */
    return drawing->columns == drawing->figure->columns
               ? figure_slot(drawing->figure, panel, drawing->columns)
               : (struct slot){panel / drawing->columns, panel % drawing->columns};
}

/* What a row of panels needs: rows for its heading and x axis, and its weight among the rest. */
static int measure_row(const struct drawing *drawing, size_t row, double *weight)
{
    int around = 2;
    *weight = 1;
    for (size_t i = 0; i < drawing->figure->panel_count; i++) {
        const struct panel *panel = &drawing->figure->panels[i];
        if (slot_of(drawing, i).row != row)
            continue;
        around = labels_x(drawing, i) ? 4 : around;
        *weight = panel->is_to_scale ? panel->aspect : *weight;
    }
    return around;
}

/* Returns the rows inside each panel of that row. Row names need one each. */
static int panel_rows(const struct drawing *drawing, size_t row, int room)
{
    double weight = 1, own = 1, total = 0;
    for (size_t other = 0; other < drawing->rows; other++) {
        room -= measure_row(drawing, other, &weight);
        total += weight;
        own = other == row ? weight : own;
    }
    int spare = room - LEAST_PANEL_ROWS * (int)drawing->rows, names = 0;
    for (size_t i = 0; i < drawing->figure->note_count; i++)
        names += drawing->figure->notes[i].place == NOTE_ROW_NAME;
    int rows = LEAST_PANEL_ROWS + (spare > 0 ? (int)(spare * own / total) : 0);
    return names ? names : rows;
}

static bool put_panel(const struct drawing *drawing, size_t i, int top, int rows, int room)
{
    const struct figure *figure = drawing->figure;
    struct slot slot = slot_of(drawing, i);
    int width = (drawing->canvas->columns + 1) / (int)drawing->columns, margin = 0;
    for (size_t other = 0; other < figure->panel_count; other++) {
        struct slot its = slot_of(drawing, other);
        struct ticks ticks = {0};
        if (its.column == slot.column)
            ticks_for_rows(drawing, other, panel_rows(drawing, its.row, room), &ticks);
        for (int k = 0; k < ticks.count; k++)
            margin = (int)fmax(margin, width_of(drawing, ticks.items[k].label));
    }
    margin = (int)fmin(margin, width - 10);
    int first = width * (int)slot.column;
    struct place place = {top + 1, first + margin + 1, rows, width - margin - 2,
                          first,   first + width - 1};
    if (figure->panels[i].is_to_scale && (!figure->shares_x || drawing->columns > 1))
        place.columns =
            (int)fmin(place.columns, fmax(CELL_ASPECT * rows / figure->panels[i].aspect, 20));
    struct canvas *canvas = drawing->canvas;
    struct patch patch = {&canvas->cells[place.top * canvas->columns + place.left], canvas->columns,
                          place.columns, place.rows};
    if (!raster_draw(figure, i, drawing->window, patch))
        return false;
    put_x_axis(drawing, i, &place);
    put_edges(drawing, i, &place);
    put_y_axis(drawing, i, &place);
    put_limits(drawing, i, &place);
    put_notes(drawing, i, &place);
    return true;
}

/* Draws if the canvas has cells. Returns the rows that it takes, or 0 if memory runs out. */
static int put_figure(const struct drawing *drawing)
{
    int top = drawing->window->has_no_legend ? 0 : put_legend(drawing);
    int room = drawing->window->rows - top;
    for (size_t row = 0; row < drawing->rows; row++) {
        int rows = panel_rows(drawing, row, room);
        for (size_t i = 0; drawing->canvas->cells && i < drawing->figure->panel_count; i++)
            if (slot_of(drawing, i).row == row && !put_panel(drawing, i, top, rows, room))
                return 0;
        double weight;
        top += rows + measure_row(drawing, row, &weight);
    }
    return top;
}

bool canvas_draw(const struct figure *figure, const struct text_window *window,
                 struct canvas *canvas, struct error *error)
{
    *canvas = (struct canvas){.columns = (int)fmax(window->columns, LEAST_COLUMNS)};
    if (!figure_check(figure, error))
        return false;
    size_t fitting = (size_t)fmax(floor((double)canvas->columns / LEAST_PANEL_COLUMNS), 1);
    struct drawing drawing = {figure, window, canvas,
                              .columns = figure->columns < fitting ? figure->columns : fitting};
    /* Two views to scale are better side by side in a low window. */
    if (figure->panel_count == 2 && figure->panels[0].is_to_scale && fitting > 1 &&
        window->columns > CELL_ASPECT * window->rows)
        drawing.columns = 2;
    drawing.rows = slot_of(&drawing, figure->panel_count - 1).row + 1;
    canvas->rows = put_figure(&drawing);
    int count = canvas->rows * canvas->columns;
    if (!(canvas->cells = calloc((size_t)count + 1, sizeof *canvas->cells)))
        return memory_failure(error);
    for (int i = 0; i < count; i++)
        canvas->cells[i] = raster_glyph(" ", COLOUR_DEFAULT);
    if (!put_figure(&drawing)) {
        canvas_free(canvas);
        return memory_failure(error);
    }
    for (int i = 0; !window->colour && i < count; i++)
        canvas->cells[i].colour = canvas->cells[i].background = COLOUR_DEFAULT;
    return true;
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->cells);
    *canvas = (struct canvas){0};
}

static bool is_blank(const struct canvas_cell *cell)
{
    return *cell->glyph == ' ' && cell->background == COLOUR_DEFAULT;
}

static void append_row(const struct canvas_cell *cells, int count, bool colour, struct text *out)
{
    const struct canvas_cell plain = raster_glyph("", COLOUR_DEFAULT), *style = &plain;
    while (count && is_blank(&cells[count - 1]))
        count--;
    for (int i = 0; i <= count; i++) {
        const struct canvas_cell *cell = i < count ? &cells[i] : &plain;
        if (colour && (cell->colour != style->colour || cell->background != style->background ||
                       cell->is_bold != style->is_bold)) {
            text_append(out, cell->is_bold ? "\x1b[0;1" : "\x1b[0");
            if (cell->colour != COLOUR_DEFAULT)
                text_printf(out, ";38;5;%d", cell->colour);
            if (cell->background != COLOUR_DEFAULT)
                text_printf(out, ";48;5;%d", cell->background);
            text_append(out, "m");
        }
        style = cell;
        text_append(out, cell->glyph);
    }
    text_append(out, "\n");
}

bool figure_as_text(const struct figure *figure, const struct text_window *window, struct text *out,
                    struct error *error)
{
    enum { MOST_CAPTION_LINES = 7 };
    struct text title = {0}, line = {0}, caption = {0};
    struct text_window rest = *window;
    text_append_printable(&title, text_string(&figure->title), true);
    for (const char *at = text_string(&title); *at; rest.rows--) {
        text_take_line(&at, window->columns, plain_columns, &line);
        text_printf(out, "%s\n", text_string(&line));
    }
    rest.rows -= figure_wrap_caption(figure, false, window->columns, plain_columns,
                                     MOST_CAPTION_LINES, &caption);
    struct canvas canvas;
    bool ok = canvas_draw(figure, &rest, &canvas, error);
    for (int row = 0; ok && row < canvas.rows; row++)
        append_row(&canvas.cells[(ptrdiff_t)row * canvas.columns], canvas.columns, window->colour,
                   out);
    text_append(out, text_string(&caption));
    canvas_free(&canvas);
    text_free(&title);
    text_free(&line);
    text_free(&caption);
    return ok;
}
