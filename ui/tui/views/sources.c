/* The stars of a bin, or of the whole sample. */
#include "ui/output/prose.h"
#include "ui/tui/views/comparison.h"
#include "ui/tui/views/source_list.h"

#include <inttypes.h>
#include <string.h>

enum { NUMBER_WIDTH = 9, REMARK_MOST = 26 };

static bool is_shown(const struct sources_view *view, int column)
{
    return view->bin != BIN_NONE || !is_deviation(column);
}

void sources_open(struct tui *tui, int bin, struct method method, int quantity)
{
    int column = quantity < 0 ? COLUMN_ID : COLUMN_DEVIATIONS + quantity;
    tui->sources = (struct sources_view){
        .bin = bin, .method = method, .column = column, .sort_column = column};
    tui_open(tui, &sources_view);
}

static void list_all(struct tui *tui, int unused)
{
    (void)unused;
    sources_open(tui, BIN_NONE, tui->sources.method, -1);
}

static void ask(struct tui *tui)
{
    if (tui->sources.bin >= tui->standing.settings.bins.count)
        list_all(tui, 0);
    source_list_ask(tui);
    if (tui->sources.bin != BIN_NONE)
        comparison_ask(tui); /* which knows whether the bin is unsteady */
}

bool sources_find(struct tui *tui, const char *text)
{
    int64_t id;
    if (tui->view != &sources_view || !task_is_done(source_list_task(tui)) ||
        !number_parse_integer(text, strlen(text), &id))
        return false;
    size_t row = 0, count = source_list_count(tui);
    while (row < count && source_list_id(tui, row) != id)
        row++;
    if (row < count) {
        tui->sources.rows.at = (int)row;
        tui->sources.rows.top = (int)row - tui->sources.rows.rows / 2;
    } else {
        tui_say(tui, INK_PLAIN, "%s is not in that list.", text);
    }
    return row < count;
}

static void steer(struct tui *tui, enum motion motion)
{
    struct sources_view *view = &tui->sources;
    int step = motion_across(motion), column = view->column + step;
    while (step && !is_shown(view, column))
        column += step;
    view->column = clamp(column, 0, COLUMN_COUNT - 1);
    scroll_move(&view->rows, motion);
}

/* A deviation sorts worst first. Any other column sorts rising, and then falling. */
static void sort_by(struct tui *tui, int column)
{
    struct sources_view *view = &tui->sources;
    view->descending = column == view->sort_column && !view->descending;
    view->column = view->sort_column = column;
    view->rows.at = view->rows.top = 0;
}

static void sort_here(struct tui *tui, int unused)
{
    (void)unused;
    sort_by(tui, tui->sources.column);
}

static void open_star(struct tui *tui, int unused)
{
    (void)unused;
    size_t row = (size_t)tui->sources.rows.at;
    if (row >= source_list_count(tui))
        return;
    char id[NUMBER_TEXT_SIZE];
    snprintf(id, sizeof id, "%" PRId64, source_list_id(tui, row));
    star_choose(tui, id);
    tui_open(tui, &star_view);
}

static void click_row(struct tui *tui, int row)
{
    if (row == tui->sources.rows.at)
        open_star(tui, 0);
    tui->sources.rows.at = row;
}

static void next_method(struct tui *tui, int unused)
{
    (void)unused;
    const struct method_list *methods = &tui->standing.settings.methods;
    size_t next = 0;
    for (size_t m = 0; m + 1 < methods->count; m++)
        if (method_equals(methods->items[m], tui->sources.method))
            next = m + 1;
    tui->sources.method = methods->items[next];
    if (tui->sources.bin == BIN_NONE)
        tui_say(tui, INK_PLAIN, "Deviations are shown for a bin: open one from Compare.");
}

static const char *heading(int column)
{
    static const char *const shorter[][2] = {
        {"parallax_fraction", "fraction"}, {"phot_g_mean_mag", "G"}, {"radial_velocity", "rv"}};
    for (size_t i = 0; i < sizeof shorter / sizeof *shorter; i++)
        if (strcmp(column_name(column), shorter[i][0]) == 0)
            return shorter[i][1];
    return column_name(column);
}

/* With room for a space, and the arrow of the order. */
static int column_width(int column)
{
    return clamp((int)strlen(heading(column)) + 2, NUMBER_WIDTH + 1, INT16_MAX);
}

static struct number_text spell_value(double value, int decimals)
{
    struct number_text shown;
    int length =
        snprintf(shown.text, sizeof shown.text, isnan(value) ? "-" : "%.*f", decimals, value);
    if (fabs(value) >= 1e6 || (value != 0 && fabs(value) < 1e-4))
        snprintf(shown.text, sizeof shown.text, "%.1e", value);
    else if (length > NUMBER_WIDTH)
        snprintf(shown.text, sizeof shown.text, "%.1f", value);
    return shown;
}

static void draw_cell(const struct tui *tui, struct box cell, int row, int column, attr_t style)
{
    const struct listed_source *listed = source_list_row(tui, row);
    const struct cell *deviations = is_deviation(column) ? source_list_deviations(tui, row) : NULL;
    if (deviations) {
        double value = cell_number(&deviations[column - COLUMN_DEVIATIONS]);
        put_right(&cell, style ? style : ink(ink_of_deviation(value)), "%s",
                  prose_percent(value).text);
    } else if (listed && column == COLUMN_FRACTION) {
        put_right(&cell, style, "%s", spell_value(listed->fraction, 4).text);
    } else if (listed && column >= COLUMN_FIELDS) {
        const struct field *field = column_field(column);
        double value = source_get(&listed->source, field);
        put_right(&cell, style, "%s", spell_value(value, field->kind == FIELD_REAL ? 4 : 0).text);
    }
}

/* The id and any remark stay in place, and the columns between them scroll. */
struct layout {
    int id_width, remark_width;
    int end; /* one past the last column that fits */
};

static int end_of_columns(const struct sources_view *view, int room)
{
    int column = view->first_column;
    while (column < COLUMN_COUNT && (room -= is_shown(view, column) * column_width(column)) >= 0)
        column++;
    return column;
}

static struct layout lay_out(struct tui *tui, int width)
{
    struct sources_view *view = &tui->sources;
    struct layout layout = {column_width(COLUMN_ID), 0, 0};
    for (int row = view->rows.top; row < scroll_end(&view->rows); row++) {
        const struct listed_source *listed = source_list_row(tui, row);
        int digits = snprintf(NULL, 0, " %" PRId64, source_list_id(tui, row));
        layout.id_width = clamp(digits, layout.id_width, INT16_MAX);
        if (listed && *listed->remark && width >= PAGE_WIDTH)
            layout.remark_width =
                clamp(prose_width(listed->remark) + 2, layout.remark_width, REMARK_MOST);
    }
    int room = width - layout.id_width - layout.remark_width - 2;
    view->first_column = clamp(view->first_column, COLUMN_FRACTION, clamp(view->column, 1, 99));
    while ((layout.end = end_of_columns(view, room)) <= view->column &&
           view->first_column < view->column)
        view->first_column++;
    return layout;
}

static void draw_heading(struct tui *tui, struct box cell, int column)
{
    const struct sources_view *view = &tui->sources;
    bool falls = view->descending || is_deviation(column);
    const char *arrow = falls ? glyph("▼", "v ") : glyph("▲", "^");
    tui_spot(tui, cell, sort_by, column);
    put_right(&cell, ink(column == view->column ? INK_BAR : INK_TITLE), "%s%s",
              column == view->sort_column ? arrow : "", heading(column));
}

static void draw_headings(struct tui *tui, struct box line, struct layout layout)
{
    const struct sources_view *view = &tui->sources;
    draw_heading(tui, box_cut_left(&line, layout.id_width), COLUMN_ID);
    put(&line, ink(INK_KEY), view->first_column > COLUMN_FRACTION ? "<" : " ");
    for (int column = view->first_column; column < layout.end; column++)
        if (is_shown(view, column))
            draw_heading(tui, box_cut_left(&line, column_width(column)), column);
    put(&line, ink(INK_KEY), layout.end < COLUMN_COUNT ? ">" : " ");
}

static void draw_row(struct tui *tui, struct box line, struct layout layout, int row)
{
    const struct sources_view *view = &tui->sources;
    const struct listed_source *listed = source_list_row(tui, row);
    attr_t style = row == view->rows.at ? ink(INK_CHOSEN) : 0;
    tui_spot(tui, line, click_row, row);
    fill(line, style, " ");
    put(&line, style, "%*" PRId64 " ", layout.id_width, source_list_id(tui, row));
    for (int column = view->first_column; column < layout.end; column++)
        if (is_shown(view, column))
            draw_cell(tui, box_cut_left(&line, column_width(column)), row, column, style);
    if (listed && layout.remark_width)
        put(&line, style, "  %s", listed->remark);
}

static void draw_title(const struct tui *tui, struct box line)
{
    const struct sources_view *view = &tui->sources;
    const struct settings *settings = &tui->standing.settings;
    if (source_list_count(tui))
        put_right(&line, ink(INK_PLAIN), " %s of %s%s ", number_grouped(view->rows.at + 1).text,
                  number_grouped((int64_t)source_list_count(tui)).text,
                  is_deviation(view->sort_column) ? " compared" : "");
    if (view->bin == BIN_NONE) {
        put(&line, ink(INK_TITLE), settings->where ? " All selected sources" : " All sources");
        return;
    }
    put(&line, ink(INK_TITLE), " Bin %d, %s", view->bin + 1,
        bins_label(&settings->bins, view->bin).text);
    put(&line, ink(INK_PLAIN), "; ");
    put(&line, ink(ink_of_method(view->method)) | A_BOLD, "%s", method_name(view->method).text);
    put(&line, ink(INK_PLAIN), ", %% off %s", method_name(settings->reference).text);
}

/* Such stars head the list of the worst. Cuts its row off the bottom of the box. */
static void draw_warning(const struct tui *tui, struct box *box)
{
    int bin = tui->sources.bin;
    if (bin == BIN_NONE || !comparison_is_unsteady(tui, bin, QUANTITY_DSIGMA_R))
        return;
    struct box line = box_cut_bottom(box, 1);
    put(&line, ink(INK_FAINT),
        " For some of these stars one draw dominates the reference, and inflates dsigma.");
}

static void draw(struct tui *tui, struct box box)
{
    struct sources_view *view = &tui->sources;
    const struct task *rows = tui->answers[ANSWER_ROWS],
                      *compared = tui->answers[ANSWER_DEVIATIONS];
    struct box title = box_cut_top(&box, 1);
    bool absent = tui_draw_absence(source_list_task(tui), box) ||
                  (task_has_failed(rows) && tui_draw_absence(rows, box));
    if (!absent && source_list_count(tui)) {
        if (task_has_failed(compared))
            tui_draw_absence(compared, box_cut_bottom(&box, 1));
        draw_warning(tui, &box);
        struct box headings = box_cut_top(&box, 1);
        scroll_fit(&view->rows, source_list_count(tui), box.height);
        struct layout layout = lay_out(tui, box.width);
        draw_headings(tui, headings, layout);
        for (int row = view->rows.top; row < scroll_end(&view->rows); row++)
            draw_row(tui, box_cut_top(&box, 1), layout, row);
    } else if (!absent) {
        put_wrapped(&box, ink(INK_PLAIN), "\n No source is selected here.");
    }
    draw_title(tui, title);
}

static bool command(const struct tui *tui, struct text *line)
{
    source_list_command(tui, line);
    return task_is_done(source_list_task(tui));
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "star", "Look at this star", open_star, 0},
    {{'o'},
     "o",
     "order",
     "Order by the column that left and right choose; again reverses",
     sort_here,
     0},
    {{'d'}, "d", "method", "Show the deviations of the next method", next_method, 0},
    {{'a'}, "a", "all", "List all the sources, not one bin's", list_all, 0},
    {.act = NULL},
};

const struct view sources_view = {
    .name = "Sources",
    .bindings = bindings,
    .settings = 1U << SETTING_PER_BIN | 1U << SETTING_FRAME | 1U << SETTING_CORRECTIONS |
                1U << SETTING_WHERE | 1U << SETTING_SEED,
    .ask = ask,
    .move = steer,
    .draw = draw,
    .command = command,
};
