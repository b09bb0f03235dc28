#include "ui/tui/views/source_list.h"

#include "base/array.h"
#include "base/list.h"
#include "study/browse/listing.h"

enum { BLOCK_ROWS = 128, FETCHED_MOST = 8 * BLOCK_ROWS };

/* These come first, and then the others in the archive's order. */
static const char *const leading_fields[] = {"parallax",        "ra",    "dec",  "phot_g_mean_mag",
                                             "radial_velocity", "bp_rp", "ruwe", NULL};

const struct field *column_field(int column)
{
    int place = column - COLUMN_FIELDS, leading = COUNT_OF(leading_fields) - 1;
    if (place < leading)
        return field_find(leading_fields[place]);
    const struct field *field = source_fields;
    for (place -= leading; list_find(leading_fields, field->name) >= 0 || place-- > 0;)
        field++;
    return field;
}

const char *column_name(int column)
{
    if (column < COLUMN_DEVIATIONS)
        return column == COLUMN_ID ? "source_id" : "parallax_fraction";
    return is_deviation(column) ? quantity_names[column - COLUMN_DEVIATIONS]
                                : column_field(column)->name;
}

struct listing_task {
    int bin;
    struct listing_order order;
    struct listing listing;
};

static bool build_listing(struct task *task, struct session *session, struct error *error)
{
    struct listing_task *data = task->data;
    struct settings settings;
    struct study study;
    return task_study(task, session, &settings, &study, error) &&
           listing_build(&study, &settings.bins, data->bin, &data->order, &data->listing, error);
}

static void free_listing(void *data)
{
    listing_free(&((struct listing_task *)data)->listing);
}

struct rows_task {
    size_t first, count;
    struct listed_source rows[FETCHED_MOST]; /* which start with their ids only */
};

static bool fetch_row(const struct study *study, struct cursor *by_id, struct listed_source *listed,
                      struct error *error)
{
    struct source_row row;
    struct star star;
    if (!study_fetch(study, by_id, listed->source.id, &row, error))
        return false;
    enum defect defect = study_prepare(study, &row.source, &star);
    listed->source = row.source;
    listed->fraction = defect ? NAN : star_fraction(&star);
    snprintf(listed->remark, sizeof listed->remark, "%s%s%s", row.name ? row.name : "",
             row.name && defect ? ": " : "", defect ? defect_names[defect] : "");
    return true;
}

static bool fetch_rows(struct task *task, struct session *session, struct error *error)
{
    struct rows_task *data = task->data;
    struct settings settings;
    struct study study;
    struct cursor *by_id = NULL;
    bool ok = task_study(task, session, &settings, &study, error) &&
              (by_id = cursor_open_by_id(study.workspace, &study.sample, error));
    for (size_t i = 0; ok && i < data->count; i++)
        ok = fetch_row(&study, by_id, &data->rows[i], error);
    cursor_close(by_id);
    return ok;
}

static const struct task_kind listing_kind = {LANE_QUICK, build_listing,
                                              sizeof(struct listing_task), free_listing, false};
static const struct task_kind rows_kind = {LANE_QUICK, fetch_rows, sizeof(struct rows_task), NULL,
                                           false};
static const struct task_kind deviations_kind = {.lane = LANE_DEVIATIONS, .keeps_table = true};

static void spell_comparison(const struct sources_view *view, struct text *line)
{
    text_printf(line, "compare --per-source --bin %d --methods %s", view->bin + 1,
                method_name(view->method).text);
    if (is_deviation(view->sort_column))
        text_printf(line, " --sort %s", column_name(view->sort_column));
}

static void spell_order(const struct sources_view *view, struct text *out)
{
    text_printf(out, "%s%s", view->descending ? "-" : "", column_name(view->sort_column));
}

void source_list_command(const struct tui *tui, struct text *line)
{
    const struct sources_view *view = &tui->sources;
    if (is_deviation(view->sort_column)) {
        spell_comparison(view, line);
        return;
    }
    text_append(line, "sources");
    if (view->bin != BIN_NONE)
        text_printf(line, " --bin %d", view->bin + 1);
    text_append(line, " --sort ");
    spell_order(view, line);
}

static void ask_listing(struct tui *tui, const char *command)
{
    struct task *task = tui_ask(tui, ANSWER_LISTING, &listing_kind, command);
    if (!task)
        return;
    struct listing_task *data = task->data;
    struct text order = {0};
    struct error ignored; /* every column's name is an order */
    spell_order(&tui->sources, &order);
    listing_order_parse(text_string(&order), &data->order, &ignored);
    data->bin = tui->sources.bin;
    text_free(&order);
}

/* A block before the screen and one after it are fetched too, so that scrolling seldom waits. */
static void ask_rows(struct tui *tui, const char *command)
{
    const struct scroll *scroll = &tui->sources.rows;
    size_t count = source_list_count(tui);
    size_t first = (size_t)clamp(scroll->top / BLOCK_ROWS - 1, 0, INT32_MAX) * BLOCK_ROWS;
    size_t most = (size_t)clamp(scroll->rows + 3 * BLOCK_ROWS, 0, FETCHED_MOST);
    struct text key = {0};
    text_printf(&key, "%s # %zu rows from %zu", command, most, first);
    struct task *task = first < count ? tui_ask_next(tui, ANSWER_ROWS, ANSWER_NEXT_ROWS, &rows_kind,
                                                     text_string(&key))
                                      : NULL;
    text_free(&key);
    if (!task)
        return;
    struct rows_task *data = task->data;
    data->first = first;
    data->count = count - first < most ? count - first : most;
    for (size_t i = 0; i < data->count; i++)
        data->rows[i].source.id = source_list_id(tui, first + i);
}

void source_list_ask(struct tui *tui)
{
    struct sources_view *view = &tui->sources;
    struct text command = {0}, comparison = {0};
    source_list_command(tui, &command);
    if (!is_deviation(view->sort_column))
        ask_listing(tui, text_string(&command));
    if (view->bin == BIN_NONE) {
        crew_drop(tui->crew, &tui->answers[ANSWER_DEVIATIONS]);
    } else {
        spell_comparison(view, &comparison);
        text_append(&comparison, " --format csv");
        tui_ask(tui, ANSWER_DEVIATIONS, &deviations_kind, text_string(&comparison));
    }
    if (task_is_done(source_list_task(tui)))
        scroll_fit(&view->rows, source_list_count(tui), view->rows.rows);
    ask_rows(tui, text_string(&command));
    text_free(&command);
    text_free(&comparison);
}

const struct task *source_list_task(const struct tui *tui)
{
    return tui
        ->answers[is_deviation(tui->sources.sort_column) ? ANSWER_DEVIATIONS : ANSWER_LISTING];
}

size_t source_list_count(const struct tui *tui)
{
    const struct task *task = source_list_task(tui);
    if (!task_is_done(task))
        return 0;
    return task->data ? ((struct listing_task *)task->data)->listing.count
                      : grid_rows(&task->table);
}

int64_t source_list_id(const struct tui *tui, size_t row)
{
    const struct task *task = source_list_task(tui);
    return task->data ? ((struct listing_task *)task->data)->listing.entries[row].id
                      : grid_row(&task->table, row)->integer;
}

const struct listed_source *source_list_row(const struct tui *tui, size_t row)
{
    const struct task *task = tui->answers[ANSWER_ROWS];
    const struct rows_task *data = task_is_done(task) ? task->data : NULL;
    if (!data || row < data->first || row - data->first >= data->count)
        return NULL;
    /* These rows may be from before the order changed. */
    const struct listed_source *listed = &data->rows[row - data->first];
    return listed->source.id == source_list_id(tui, row) ? listed : NULL;
}

static int by_id(const void *id, const void *row)
{
    int64_t wanted = *(const int64_t *)id, found = ((const struct cell *)row)->integer;
    return (wanted > found) - (wanted < found);
}

/* Unless it is sorted, a bin's comparison is by rising id. */
const struct cell *source_list_deviations(const struct tui *tui, size_t row)
{
    const struct task *task = tui->answers[ANSWER_DEVIATIONS];
    if (!task_is_done(task) || !grid_rows(&task->table))
        return NULL;
    const struct grid *table = &task->table;
    int64_t id = source_list_id(tui, row);
    const struct cell *cells = task == source_list_task(tui)
                                   ? grid_row(table, row)
                                   : bsearch(&id, table->cells, grid_rows(table),
                                             table->column_count * sizeof *table->cells, by_id);
    return cells ? cells + grid_find_column(table, quantity_names[0]) : NULL;
}
