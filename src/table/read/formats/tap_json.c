/* TAP's JSON: {"metadata": [{"name": "ra", "unit": "deg"}, ...], "data": [[1.5, ...], ...]}.
 * pandas's orient="split" differs only in having "columns": ["ra", ...].
 * The start is parsed twice, for the columns and then for the rows, since either may come first. */
#include "table/read/formats/json.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>

/* The depth of what is in the document, in "metadata" or "data", and in a column or a row. */
enum { IN_TOP = 1, IN_LIST = 2, IN_ITEM = 3 };

enum part { PART_OTHER, PART_COLUMNS, PART_ROWS };

struct tap_json {
    struct json *json;
    enum part sought, part;
    bool found; /* the sought part is complete */
    struct text key;

    size_t value_count; /* of the row */
    struct text texts;
    bool row_ready;
};

static bool is_tap_json(struct value start)
{
    if (!value_starts_with(value_trimmed(start), "{"))
        return false;
    char row_start = json_array_start(start, "\"data\"");
    return row_start == '[' || (row_start != '{' && (json_array_start(start, "\"metadata\"") ||
                                                     json_array_start(start, "\"columns\"")));
}

static bool layout_failure(struct error *error)
{
    return failure(error, "this JSON is not a TAP result, with its columns in \"metadata\" and its "
                          "rows as arrays in \"data\"; save the table as CSV");
}

static bool read_columns(struct table *table, enum json_event event, int depth, struct value value,
                         struct error *error)
{
    struct tap_json *tap = table->state;
    if (depth == IN_LIST) {
        if (event == JSON_ARRAY || value.type != VALUE_TEXT)
            return layout_failure(error);
        return table_add_column(table, event == JSON_VALUE ? value : value_of_string(""), error);
    }
    struct column *column = &table->columns[table->column_count - 1];
    struct value key = value_of_string(text_string(&tap->key));
    if (event == JSON_KEY)
        column_describe(&tap->key, value);
    else if (value.type == VALUE_TEXT && value_is(key, "datatype"))
        column->is_text = value_contains(value, "char") || value_contains(value, "CHAR");
    else if (value.type == VALUE_TEXT)
        column_declare(column, key, value);
    return true;
}

static bool read_rows(struct table *table, enum json_event event, int depth, struct value value,
                      struct error *error)
{
    struct tap_json *tap = table->state;
    if (depth == IN_LIST) {
        tap->value_count = 0;
        text_truncate(&tap->texts, 0);
        return event == JSON_ARRAY || layout_failure(error);
    }
    size_t index = tap->value_count++;
    if (index >= table->column_count)
        return true;
    table->values[index] = table->columns[index].wanted ? value : (struct value){0};
    if (table->values[index].type == VALUE_TEXT)
        text_append_bytes(&tap->texts, value.text, value.length);
    if (tap->texts.length > LONGEST_ROW)
        return too_long_failure("a row", LONGEST_ROW, error);
    return !tap->texts.failed || memory_failure(error);
}

static bool read_event(struct table *table, enum json_event event, int depth, struct value value,
                       struct error *error)
{
    struct tap_json *tap = table->state;
    if (depth == IN_TOP && event == JSON_KEY) {
        tap->part = value_is(value, "metadata") || value_is(value, "columns") ? PART_COLUMNS
                    : value_is(value, "data")                                 ? PART_ROWS
                                                                              : PART_OTHER;
        return true;
    }
    if (tap->part != tap->sought || depth < IN_TOP || depth > IN_ITEM)
        return true;
    if (event == JSON_END) {
        tap->row_ready |= depth == IN_LIST && tap->part == PART_ROWS;
        tap->found |= depth == IN_TOP;
        return true;
    }
    if (depth == IN_TOP)
        return event == JSON_ARRAY || layout_failure(error);
    return (tap->part == PART_COLUMNS ? read_columns : read_rows)(table, event, depth, value,
                                                                  error);
}

static bool start_parsing(struct table *table, enum part sought, struct error *error)
{
    struct tap_json *tap = table->state;
    json_close(tap->json);
    tap->sought = sought;
    tap->part = PART_OTHER;
    tap->found = false;
    return (tap->json = json_open(table, read_event, false, error));
}

static bool open_tap_json(struct table *table, struct error *error)
{
    struct tap_json *tap = table_new_state(table, sizeof *tap, error);
    if (!tap || !start_parsing(table, PART_COLUMNS, error))
        return false;
    for (size_t offset = 0; !tap->found;) {
        if (json_finished(tap->json))
            return layout_failure(error);
        if (offset > LONGEST_HEADER)
            return failure(error,
                           "\"metadata\" does not end within the first %d MiB, the limit; "
                           "put it before \"data\"",
                           LONGEST_HEADER / MEBIBYTE);
        if (!json_parse_piece(tap->json, &offset, error))
            return false;
    }
    return start_parsing(table, PART_ROWS, error);
}

static enum read_status next_tap_json(struct table *table, struct error *error)
{
    struct tap_json *tap = table->state;
    while (!json_finished(tap->json)) {
        size_t length = 0;
        if (!json_parse_piece(tap->json, &length, error)) {
            error_locate(error, "row %" PRId64, table->place + 1);
            return READ_FAILED;
        }
        table->stream->at += length;
        if (!tap->row_ready)
            continue;
        tap->row_ready = false;
        table->place++;
        if (table_check_width(table, tap->value_count, table->column_count)) {
            table_place_texts(table, tap->value_count, &tap->texts);
            return READ_ROW;
        }
    }
    return tap->found || layout_failure(error) ? READ_END : READ_FAILED;
}

static void close_tap_json(void *state)
{
    struct tap_json *tap = state;
    json_close(tap->json);
    text_free(&tap->key);
    text_free(&tap->texts);
    free(tap);
}

const struct table_format tap_json_format = {
    .name = "TAP JSON",
    .place_word = "row",
    .looks_far = true,
    .recognise = is_tap_json,
    .open = open_tap_json,
    .next = next_tap_json,
    .close = close_tap_json,
};
