/* The stars of a bin, or of the whole sample. */
#include "ui/commands/compare/run_tables.h"
#include "ui/output/prose.h"
#include "ui/tui/services/setting_strip.h"
#include "ui/tui/views/source_list.h"
#include "ui/tui/views/views.h"

#include <inttypes.h>
#include <string.h>

enum { NUMBER_WIDTH = 9, REMARK_MOST = 26 };

struct sources_state {
    struct source_list list;
    int column, first_column; /* the cursor's, and the first shown after the id */
};

static struct sources_state *state_of(const struct tui *tui)
{
    return tui_state(tui, &sources_view);
}

static struct source_list *list_of(const struct tui *tui)
{
    return &state_of(tui)->list;
}

static bool is_shown(const struct source_list *list, int column)
{
    return !is_deviation(column) ||
           (list->bin_number && column - COLUMN_DEVIATIONS < run_quantity_count(&list->names));
}

static void clear_state(struct tui *tui)
{
    source_list_drop_tasks(tui, list_of(tui));
    *state_of(tui) = (struct sources_state){0};
}

void sources_open(struct tui *tui, int bin, const struct axis_list *axes, struct method method,
                  int quantity)
{
    struct sources_state *state = state_of(tui);
    clear_state(tui);
    state->list.bin_number = bin + 1;
    state->list.names.axes = *axes;
    state->list.method = method;
    state->column = state->list.sort_column =
        quantity < 0 ? COLUMN_ID : COLUMN_DEVIATIONS + quantity;
    tui_open(tui, &sources_view);
}

static void list_all(struct tui *tui, int unused)
{
    (void)unused;
    clear_state(tui);
}

static void ask(struct tui *tui)
{
    if (list_of(tui)->bin_number > tui->snapshot.settings.bins.count)
        clear_state(tui);
    source_list_ask(tui, list_of(tui));
}

static void forget(struct tui *tui, bool has_new_sample)
{
    if (has_new_sample)
        clear_state(tui);
    source_list_drop_tasks(tui, list_of(tui));
}

bool sources_find(struct tui *tui, const char *text)
{
    struct source_list *list = list_of(tui);
    int64_t id;
    if (tui->view != &sources_view || !task_is_done(source_list_task(list)) ||
        !number_parse_integer(text, strlen(text), &id))
        return false;
    size_t row = 0, count = source_list_count(list);
    while (row < count && source_list_id(list, row) != id)
        row++;
    if (row < count) {
        list->rows.at = (int)row;
        list->rows.top = (int)row - list->rows.rows / 2;
    } else {
        tui_say(tui, INK_PLAIN, "%s is not in that list.", text);
    }
    return row < count;
}

static void steer(struct tui *tui, enum motion motion)
{
    struct sources_state *state = state_of(tui);
    int step = motion_across(motion), column = state->column + step;
    while (step && !is_shown(&state->list, column))
        column += step;
    state->column = clamp(column, 0, COLUMN_COUNT - 1);
    scroll_move(&state->list.rows, motion);
}

/* A deviation sorts worst first. Any other column sorts rising, and then falling. */
static void sort_by(struct tui *tui, int column)
{
    struct source_list *list = list_of(tui);
    list->descending = column == list->sort_column && !list->descending;
    state_of(tui)->column = list->sort_column = column;
    list->rows.at = list->rows.top = 0;
}

static void sort_here(struct tui *tui, int unused)
{
    (void)unused;
    sort_by(tui, state_of(tui)->column);
}

static void open_star(struct tui *tui, int unused)
{
    (void)unused;
    const struct source_list *list = list_of(tui);
    size_t row = (size_t)list->rows.at;
    if (row >= source_list_count(list))
        return;
    char id[NUMBER_TEXT_SIZE];
    snprintf(id, sizeof id, "%" PRId64, source_list_id(list, row));
    star_open(tui, id, &list->names.axes);
}

static void click_row(struct tui *tui, int row)
{
    if (row == list_of(tui)->rows.at)
        open_star(tui, 0);
    list_of(tui)->rows.at = row;
}

static void next_method(struct tui *tui, int unused)
{
    (void)unused;
    struct source_list *list = list_of(tui);
    if (!list->bin_number) {
        tui_say(tui, INK_PLAIN, "Deviations are shown for a bin: open one from Compare.");
        return;
    }
    struct method_list methods = snapshot_settings_for(&tui->snapshot, &list->names.axes).methods;
    size_t next = 0;
    for (size_t m = 0; m + 1 < methods.count; m++)
        if (method_equals(methods.items[m], list->method))
            next = m + 1;
    list->method = methods.items[next];
}

static struct column_name heading(const struct source_list *list, int column)
{
    static const struct column_name shorter[][2] = {{{"parallax_fraction"}, {"fraction"}},
                                                    {{"phot_g_mean_mag"}, {"G"}},
                                                    {{"radial_velocity"}, {"rv"}}};
    struct column_name name = column_name(list, column);
    for (size_t i = 0; i < sizeof shorter / sizeof *shorter; i++)
        if (strcmp(name.text, shorter[i][0].text) == 0)
            return shorter[i][1];
    return name;
}

/* With room for a space, and the arrow of the order. 0 for a column that is not shown. */
static int column_width(const struct source_list *list, int column)
{
    return is_shown(list, column)
               ? clamp((int)strlen(heading(list, column).text) + 2, NUMBER_WIDTH + 1, INT16_MAX)
               : 0;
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

static void draw_cell(const struct source_list *list, struct box cell, int row, int column,
                      attr_t style)
{
    const struct fetched_source *fetched = source_list_row(list, row);
    const double *deviations = is_deviation(column) ? source_list_deviations(list, row).of : NULL;
    if (deviations) {
        int quantity = column - COLUMN_DEVIATIONS;
        bool is_error = run_quantity_is_error(&list->names, quantity);
        put_right(&cell, style ? style : ink(ink_of_deviation(deviations[quantity])), "%s",
                  run_spell_deviation(&list->names, is_error, deviations[quantity]).text);
    } else if (fetched && column == COLUMN_FRACTION) {
        put_right(&cell, style, "%s", spell_value(fetched->fraction, 4).text);
    } else if (fetched && column >= COLUMN_FIELDS) {
        const struct field *field = column_field(column);
        double value = source_get(&fetched->source, field);
        put_right(&cell, style, "%s", spell_value(value, field->kind == FIELD_REAL ? 4 : 0).text);
    }
}

/* The id and any remark stay in place, and the columns between them scroll. */
struct layout {
    int id_width, remark_width;
    int first, end; /* the columns between them; `end` is one past the last that fits */
};

static int end_of_columns(const struct source_list *list, int column, int room)
{
    while (column < COLUMN_COUNT && (room -= column_width(list, column)) >= 0)
        column++;
    return column;
}

static struct layout lay_out(struct sources_state *state, int width)
{
    const struct source_list *list = &state->list;
    struct layout layout = {.id_width = column_width(list, COLUMN_ID)};
    for (int row = list->rows.top; row < scroll_end(&list->rows); row++) {
        const struct fetched_source *fetched = source_list_row(list, row);
        int digits = snprintf(NULL, 0, " %" PRId64, source_list_id(list, row));
        layout.id_width = clamp(digits, layout.id_width, INT16_MAX);
        if (fetched && *fetched->remark && width >= PAGE_WIDTH)
            layout.remark_width =
                clamp(prose_width(fetched->remark) + 2, layout.remark_width, REMARK_MOST);
    }
    int room = width - layout.id_width - layout.remark_width - 2;
    layout.first = clamp(state->first_column, COLUMN_FRACTION,
                         clamp(state->column, COLUMN_FRACTION, COLUMN_COUNT));
    while ((layout.end = end_of_columns(list, layout.first, room)) <= state->column &&
           layout.first < state->column)
        layout.first++;
    state->first_column = layout.first;
    return layout;
}

static void draw_heading(struct tui *tui, struct box cell, int column)
{
    const struct source_list *list = list_of(tui);
    bool falls = list->descending || is_deviation(column);
    const char *arrow = falls ? glyph("▼", "v ") : glyph("▲", "^");
    tui_on_click(tui, cell, sort_by, column);
    put_right(&cell, ink(column == state_of(tui)->column ? INK_BAR : INK_TITLE), "%s%s",
              column == list->sort_column ? arrow : "", heading(list, column).text);
}

static void draw_headings(struct tui *tui, struct box line, struct layout layout)
{
    const struct source_list *list = list_of(tui);
    draw_heading(tui, box_cut_left(&line, layout.id_width), COLUMN_ID);
    put(&line, ink(INK_KEY), layout.first > COLUMN_FRACTION ? "<" : " ");
    for (int column = layout.first; column < layout.end; column++)
        if (is_shown(list, column))
            draw_heading(tui, box_cut_left(&line, column_width(list, column)), column);
    put(&line, ink(INK_KEY), layout.end < COLUMN_COUNT ? ">" : " ");
}

static void draw_row(struct tui *tui, struct box line, struct layout layout, int row)
{
    const struct source_list *list = list_of(tui);
    const struct fetched_source *fetched = source_list_row(list, row);
    attr_t style = row == list->rows.at ? ink(INK_CHOSEN) : 0;
    tui_on_click(tui, line, click_row, row);
    fill(line, style, " ");
    put(&line, style, "%*" PRId64 "%c", layout.id_width, source_list_id(list, row),
        source_list_deviations(list, row).is_dominated ? '*' : ' ');
    for (int column = layout.first; column < layout.end; column++)
        if (is_shown(list, column))
            draw_cell(list, box_cut_left(&line, column_width(list, column)), row, column, style);
    if (fetched && layout.remark_width)
        put(&line, style, "  %s", fetched->remark);
}

static void draw_title(const struct tui *tui, struct box line)
{
    const struct source_list *list = list_of(tui);
    struct settings settings = snapshot_settings_for(&tui->snapshot, &list->names.axes);
    if (source_list_count(list))
        put_right(&line, ink(INK_PLAIN), " row %s of %s ", number_grouped(list->rows.at + 1).text,
                  number_grouped((int64_t)source_list_count(list)).text);
    if (!list->bin_number) {
        put(&line, ink(INK_TITLE), settings.where ? " All selected sources" : " All sources");
        return;
    }
    put(&line, ink(INK_TITLE), " Bin %d, %s", list->bin_number,
        bins_label(&settings.bins, list->bin_number - 1).text);
    put(&line, ink(INK_PLAIN), "; ");
    put(&line, ink_of_method(list->method) | A_BOLD, "%s", method_name(list->method).text);
    put(&line, ink(INK_PLAIN), ", %% off %s%s", method_name(settings.reference).text,
        list->names.axes.count ? " (d_ in sigma)" : "");
}

/* Cuts their rows off the bottom of the box. */
static void draw_notes(const struct source_list *list, struct box *box)
{
    const struct run *run = source_list_run(list);
    if (task_has_failed(list->comparison))
        tui_draw_absence(list->comparison, box_cut_bottom(box, 1));
    if (!run)
        return;
    struct box line = box_cut_bottom(box, run->bin->dominated > 0);
    put(&line, ink(INK_FAINT), " * One draw dominates %s for this star, and inflates its %s.",
        method_name(run->reference).text, run->axes.count ? "deviations" : "dsigma columns");
    line = box_cut_bottom(box, 1);
    put(&line, ink(INK_FAINT), " Compared: %s of the bin's %s.",
        number_grouped(run->bin->used).text, number_counted(run->bin->available, "star").text);
    if (*run->prior && !method_honours_prior(list->method))
        put(&line, ink(INK_FAINT), " %s ignores the prior.", method_name(list->method).text);
}

static void draw(struct tui *tui, struct box box)
{
    struct source_list *list = list_of(tui);
    const struct task *rows = list->fetched.shown;
    struct box title = box_cut_top(&box, 1);
    bool absent = tui_draw_absence(source_list_task(list), box) ||
                  (task_has_failed(rows) && tui_draw_absence(rows, box));
    if (!absent && source_list_count(list)) {
        draw_notes(list, &box);
        struct box headings = box_cut_top(&box, 1);
        scroll_fit(&list->rows, source_list_count(list), box.height);
        struct layout layout = lay_out(state_of(tui), box.width);
        draw_headings(tui, headings, layout);
        for (int row = list->rows.top; row < scroll_end(&list->rows); row++)
            draw_row(tui, box_cut_top(&box, 1), layout, row);
    } else if (!absent) {
        put_wrapped(&box, ink(INK_PLAIN), "\n No source is selected here.");
    }
    draw_title(tui, title);
}

static void describe_settings(const struct tui *tui, struct text used[SETTING_COUNT])
{
    describe_settings_of_axes(tui, &list_of(tui)->names.axes, used);
    describe_applied_corrections(
        source_list_applied(list_of(tui), tui->snapshot.settings.corrections).text,
        tui_sample_is_simulated(tui), used);
}

static bool command(const struct tui *tui, struct text *line)
{
    source_list_command(list_of(tui), line);
    return task_is_done(source_list_task(list_of(tui)));
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "star", "Open this star", open_star, 0},
    {{'o'}, "o", "order", "Order by the chosen column; press again to reverse", sort_here, 0},
    {{'d'}, "d", "method", "Show the deviations of the next method", next_method, 0},
    {{'a'}, "a", "all", "List the whole sample", list_all, 0},
    {.act = NULL},
};

const struct view sources_view = {
    .name = "Sources",
    .bindings = bindings,
    .settings = 1U << SETTING_PER_BIN | 1U << SETTING_FRAME | 1U << SETTING_CORRECTIONS |
                1U << SETTING_WHERE | SETTINGS_OF_THE_MODEL,
    .state_size = sizeof(struct sources_state),
    .ask = ask,
    .forget = forget,
    .move = steer,
    .draw = draw,
    .describe_settings = describe_settings,
    .command = command,
};
