#include "ui/tui/views/source_list.h"

#include "base/array.h"
#include "base/list.h"
#include "study/browse/listing.h"
#include "ui/commands/compare/run_call.h"

#include <string.h>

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

struct column_name column_name(const struct source_list *list, int column)
{
    struct column_name name;
    snprintf(name.text, sizeof name.text, "%s",
             column == COLUMN_ID         ? "source_id"
             : column == COLUMN_FRACTION ? "parallax_fraction"
             : is_deviation(column)
                 ? run_quantity_name(&list->names, column - COLUMN_DEVIATIONS).text
                 : column_field(column)->name);
    return name;
}

/* For a call of `sources`. */
static bool build_listing(struct task *task, struct call *call, struct error *error)
{
    struct study study;
    struct listing_order order;
    int64_t bin_number = 0;
    return call_whole_number(call, "bin", 1, call->settings.bins.count, &bin_number, error) &&
           listing_order_parse(call_option(call, "sort"), &order, error) &&
           call_study(call, &study, error) &&
           listing_build(&study, &call->settings.bins, bin_number ? (int)bin_number - 1 : BIN_NONE,
                         &order, task->data, error);
}

static void free_listing(void *data)
{
    listing_free(data);
}

struct bin_comparison {
    struct run run;
    struct compared_source { /* by rising id */
        int64_t id;
        bool is_dominated;
    } * stars;
    double *deviations; /* for each star, one for each quantity */
    size_t count, star_capacity, deviation_capacity;
    struct listing worst_first; /* with --sort */
};

static bool keep_star(void *context, const struct compared_star *star, struct error *error)
{
    struct bin_comparison *data = context;
    size_t quantities = (size_t)run_quantity_count(&data->run), first = data->count * quantities;
    struct compared_source *stars =
        array_reserve(data->stars, &data->star_capacity, data->count + 1, sizeof *stars);
    if (!stars)
        return memory_failure(error);
    data->stars = stars;
    double *deviations = array_reserve(data->deviations, &data->deviation_capacity,
                                       first + quantities, sizeof *deviations);
    if (!deviations)
        return memory_failure(error);
    data->deviations = deviations;
    stars[data->count++] = (struct compared_source){star->star->id, star->dominated};
    memcpy(deviations + first, star->of[0], quantities * sizeof *deviations);
    return true;
}

static const double *deviations_at(const struct bin_comparison *data, size_t place)
{
    return data->deviations + place * (size_t)run_quantity_count(&data->run);
}

static bool sort_worst_first(struct bin_comparison *data, int quantity, struct error *error)
{
    struct listing *listing = &data->worst_first;
    if (!(listing->entries = calloc(data->count + 1, sizeof *listing->entries)))
        return memory_failure(error);
    listing->count = data->count;
    for (size_t i = 0; i < data->count; i++)
        listing->entries[i] =
            (struct listing_entry){data->stars[i].id, -deviations_at(data, i)[quantity]};
    listing_sort(listing);
    return true;
}

/* For a call of `compare --per-source` with one bin and one method. */
static bool compare_bin(struct task *task, struct call *call, struct error *error)
{
    struct bin_comparison *data = task->data;
    struct compare_observer observer = {
        .star_done = keep_star, .context = data, .skips_summaries = true};
    struct study study;
    int quantity = QUANTITIES_ALL;
    return call_narrow_to_bin(call, error) && call_study(call, &study, error) &&
           call_compare(call, &study, &data->run, &observer, error) &&
           call_quantity(call, "sort", &data->run, &quantity, error) &&
           (quantity == QUANTITIES_ALL || sort_worst_first(data, quantity, error));
}

static void free_comparison(void *context)
{
    struct bin_comparison *data = context;
    run_free(&data->run);
    free(data->stars);
    free(data->deviations);
    listing_free(&data->worst_first);
}

struct fetched_rows {
    size_t first, count;
    struct fetched_source rows[FETCHED_MOST]; /* which start with their ids only */
};

static bool fetch_row(const struct study *study, struct cursor *by_id, struct fetched_source *row,
                      struct error *error)
{
    struct listed_source listed;
    struct text remark = {0};
    if (!listed_source_fetch(study, by_id, row->source.id, &listed, error))
        return false;
    listed_source_remark(&listed, &remark);
    *row = (struct fetched_source){listed.row.source, listed.fraction, ""};
    snprintf(row->remark, sizeof row->remark, "%s", text_string(&remark));
    text_free(&remark);
    return true;
}

static bool fetch_rows(struct task *task, struct call *call, struct error *error)
{
    struct fetched_rows *data = task->data;
    struct study study;
    struct cursor *by_id = NULL;
    bool ok = call_study(call, &study, error) &&
              (by_id = cursor_open_by_id(study.workspace, &study.sample, error));
    for (size_t i = 0; ok && i < data->count; i++)
        ok = fetch_row(&study, by_id, &data->rows[i], error);
    cursor_close(by_id);
    return ok;
}

static const struct task_kind listing_kind = {WORKER_QUICK, sizeof(struct listing), free_listing,
                                              .compute = build_listing};
static const struct task_kind rows_kind = {WORKER_QUICK, sizeof(struct fetched_rows),
                                           .compute = fetch_rows};
static const struct task_kind comparison_kind = {WORKER_DEVIATIONS, sizeof(struct bin_comparison),
                                                 free_comparison, .compute = compare_bin};

static void spell_comparison(const struct source_list *list, struct text *line)
{
    text_printf(line, "compare --per-source --bin %d --methods %s%s", list->bin_number,
                method_name(list->method).text, list->names.axes.count ? " --axes " : "");
    axis_list_spell(&list->names.axes, line);
    if (is_deviation(list->sort_column))
        text_printf(line, " --sort %s", column_name(list, list->sort_column).text);
}

void source_list_command(const struct source_list *list, struct text *line)
{
    if (is_deviation(list->sort_column)) {
        spell_comparison(list, line);
        return;
    }
    text_append(line, "sources");
    if (list->bin_number)
        text_printf(line, " --bin %d", list->bin_number);
    text_printf(line, " --sort %s%s", list->descending ? "-" : "",
                column_name(list, list->sort_column).text);
}

/* A block before the screen and one after it are fetched too, so that scrolling seldom waits. */
static void ask_rows(struct tui *tui, struct source_list *list, const char *command)
{
    size_t count = source_list_count(list);
    size_t first = (size_t)clamp(list->rows.top / BLOCK_ROWS - 1, 0, INT32_MAX) * BLOCK_ROWS;
    size_t most = (size_t)clamp(list->rows.rows + 3 * BLOCK_ROWS, 0, FETCHED_MOST);
    struct text line = {0};
    text_printf(&line, "%s # %zu rows from %zu", command, most, first);
    struct task *task =
        first < count ? tui_ask_next(tui, &list->fetched, &rows_kind, text_string(&line)) : NULL;
    text_free(&line);
    if (!task)
        return;
    struct fetched_rows *data = task->data;
    data->first = first;
    data->count = count - first < most ? count - first : most;
    for (size_t i = 0; i < data->count; i++)
        data->rows[i].source.id = source_list_id(list, first + i);
}

void source_list_ask(struct tui *tui, struct source_list *list)
{
    struct text command = {0}, comparison = {0};
    source_list_command(list, &command);
    if (!is_deviation(list->sort_column))
        tui_ask(tui, &list->listing, &listing_kind, text_string(&command));
    if (list->bin_number) {
        spell_comparison(list, &comparison);
        tui_ask(tui, &list->comparison, &comparison_kind, text_string(&comparison));
    } else {
        pool_drop(tui->pool, &list->comparison);
    }
    if (task_is_done(source_list_task(list)))
        scroll_fit(&list->rows, source_list_count(list), list->rows.rows);
    ask_rows(tui, list, text_string(&command));
    text_free(&command);
    text_free(&comparison);
}

void source_list_drop_tasks(struct tui *tui, struct source_list *list)
{
    pool_drop(tui->pool, &list->listing);
    pool_drop(tui->pool, &list->comparison);
    tui_drop_pair(tui, &list->fetched);
}

const struct task *source_list_task(const struct source_list *list)
{
    return is_deviation(list->sort_column) ? list->comparison : list->listing;
}

static const struct bin_comparison *comparison_of(const struct source_list *list)
{
    return task_is_done(list->comparison) ? list->comparison->data : NULL;
}

/* Once its task is done. */
static const struct listing *order_of(const struct source_list *list)
{
    const void *data = source_list_task(list)->data;
    return is_deviation(list->sort_column) ? &((const struct bin_comparison *)data)->worst_first
                                           : data;
}

size_t source_list_count(const struct source_list *list)
{
    return task_is_done(source_list_task(list)) ? order_of(list)->count : 0;
}

int64_t source_list_id(const struct source_list *list, size_t row)
{
    return order_of(list)->entries[row].id;
}

const struct fetched_source *source_list_row(const struct source_list *list, size_t row)
{
    const struct task *task = list->fetched.shown;
    const struct fetched_rows *data = task_is_done(task) ? task->data : NULL;
    if (!data || row < data->first || row - data->first >= data->count)
        return NULL;
    /* These rows may be from before the order changed. */
    const struct fetched_source *fetched = &data->rows[row - data->first];
    return fetched->source.id == source_list_id(list, row) ? fetched : NULL;
}

static int by_id(const void *id, const void *star)
{
    int64_t wanted = *(const int64_t *)id, found = ((const struct compared_source *)star)->id;
    return (wanted > found) - (wanted < found);
}

struct star_deviations source_list_deviations(const struct source_list *list, size_t row)
{
    const struct bin_comparison *data = comparison_of(list);
    int64_t id = source_list_id(list, row);
    const struct compared_source *star =
        data && data->count ? bsearch(&id, data->stars, data->count, sizeof *star, by_id) : NULL;
    if (!star)
        return (struct star_deviations){0};
    return (struct star_deviations){deviations_at(data, (size_t)(star - data->stars)),
                                    star->is_dominated};
}

const struct run *source_list_run(const struct source_list *list)
{
    const struct bin_comparison *data = comparison_of(list);
    return data ? &data->run : NULL;
}

struct applied_text source_list_applied(const struct source_list *list, unsigned asked)
{
    const struct run *run = source_list_run(list);
    struct applied_text applied = {""};
    if (run)
        snprintf(applied.text, sizeof applied.text, "%s", run->applied);
    else if (!list->bin_number && task_is_done(list->listing))
        applied = applied_describe(&order_of(list)->census.applied, asked);
    return applied;
}
