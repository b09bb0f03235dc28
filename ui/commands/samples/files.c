#include "ui/commands/samples/files.h"

#include "base/array.h"
#include "base/list.h"
#include "table/write/table_writer.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

#include <string.h>

static bool add_item(struct option_items *list, const char *item)
{
    char **items = array_reserve(list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items)
        return false;
    list->items = items;
    return (items[list->count] = strdup(item)) && ++list->count;
}

bool call_items(const struct call *call, const char *name, struct option_items *list,
                struct error *error)
{
    for (size_t i = 0; i < call->option_count; i++) {
        const char *rest =
            strcmp(call->options[i].option->name, name) == 0 ? call->options[i].value : NULL;
        for (char item[LIST_ITEM_SIZE]; list_next(&rest, ',', item);)
            if (!add_item(list, item))
                return memory_failure(error);
    }
    return true;
}

void option_items_free(struct option_items *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
}

static bool set_list(const struct call *call, const char *name, struct read_options *options,
                     struct error *error)
{
    struct option_items list = {0};
    bool ok = call_items(call, name, &list, error);
    for (size_t i = 0; ok && i < list.count; i++)
        ok = read_options_set(options, name, list.items[i], error);
    option_items_free(&list);
    return ok;
}

bool call_read_options(const struct call *call, const char *const *paths, size_t path_count,
                       struct option_items *columns, struct read_options *options,
                       struct error *error)
{
    for (size_t i = 0; i < path_count; i++)
        if (strcmp(paths[i], "-") == 0 && !call->session->stdin_is_free)
            return usage_failure(error,
                                 "standard input holds the commands here; pipe the table into a "
                                 "single one, as in: gaiaprop %s -",
                                 call->command->name);
    if (!call_items(call, "column", columns, error))
        return false;
    *options = (struct read_options){
        .columns = (const char *const *)columns->items,
        .column_count = columns->count,
        .number_rows = call_option(call, "number-rows"),
        .progress = call->progress,
    };
    const char *pattern = call_option(call, "pattern"), *release = call_option(call, "release");
    return (!pattern || read_options_set(options, "pattern", pattern, error)) &&
           (!release || read_options_set(options, "release", release, error)) &&
           set_list(call, "assume", options, error) && set_list(call, "corrected", options, error);
}

bool call_sample_request(const struct call *call, const char *name, const char *origin,
                         struct sample_request *request, struct error *error)
{
    bool append = call_option(call, "append"), replace = call_option(call, "replace");
    *request = (struct sample_request){
        .name = call_option(call, "as") ? call_option(call, "as") : name,
        .origin = origin,
        .if_taken = append    ? TAKEN_APPEND
                    : replace ? TAKEN_REPLACE
                              : TAKEN_REFUSE,
    };
    return !(append && replace) || usage_failure(error, "give --append or --replace, not both");
}

/* A line goes on further in than it starts. One that holds only options stays whole, for copying.
 */
static void wrap_report(struct text *report)
{
    enum { HANG = 2 };
    struct text line = {0}, wrapped = {0}, out = {0};
    const char *rest = text_string(report);
    for (size_t length; (length = strcspn(rest, "\n")), *rest;
         rest += length + (rest[length] != 0)) {
        text_truncate(&line, 0);
        text_truncate(&wrapped, 0);
        text_append_bytes(&line, rest, length);
        if (rest[strspn(rest, " ")] == '-' || prose_width(text_string(&line)) <= PAGE_WIDTH)
            text_append(&wrapped, text_string(&line));
        else
            prose_wrap(&wrapped, text_string(&line), PAGE_WIDTH - HANG);
        for (const char *at = text_string(&wrapped); *at; at++)
            text_printf(&out, "%c%*s", *at, *at == '\n' ? HANG : 0, "");
        text_append(&out, "\n");
    }
    text_free(&line);
    text_free(&wrapped);
    text_free(report);
    *report = out;
}

bool call_store_sample(struct call *call, struct ingest *ingest,
                       const struct sample_request *request, struct error *error)
{
    struct sample_outcome outcome;
    struct dataset sample;
    if (!ingest_commit(ingest, &outcome, error) ||
        !sample_find(call->session->workspace, request->name, &sample, error) ||
        !session_set(call->session, SETTING_SAMPLE, NULL, error))
        return false;

    struct result *result = &call->result;
    wrap_report(&result->notes);
    if (request->if_taken == TAKEN_APPEND && sample.row_count == outcome.stored &&
        !call_option(call, "as"))
        text_printf(
            &result->notes,
            "There was no sample '%s' to append to, so it is new; --as NAME names another.\n",
            sample.name);
    grid_columns(&result->data, "sample,stored,repeated,sources");
    grid_text(&result->data, sample.name);
    grid_integer(&result->data, outcome.stored);
    grid_integer(&result->data, outcome.repeated);
    grid_integer(&result->data, sample.row_count);
    prose_paragraph(&result->display, "Stored %s. The current sample is %s, with %s.",
                    number_counted(outcome.stored, "source").text,
                    describe_sample(sample.name, sample.releases).text,
                    number_grouped(sample.row_count).text);
    return true;
}

bool call_check_table_path(const struct call *call, const char *path, struct error *error)
{
    if (strcmp(path, "-") == 0 && call->session->frontend->owns_screen)
        return usage_failure(error,
                             "the full screen has no standard output; name a file with -o FILE");
    return table_writer_check_path(path, error);
}
