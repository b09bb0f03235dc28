/* TAP's JSON: {"metadata": [{"name": "ra", "unit": "deg"}, ...], "data": [[1.5, ...], ...]}.
 * The start is parsed twice, for the columns and then for the rows, since either may come first. */
#include "table/read/read_limits.h"
#include "table/read/table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_parse.h>

enum { DEPTH_TOP = 1, DEPTH_LIST = 2, DEPTH_ITEM = 3 };

enum part { PART_OTHER, PART_COLUMNS, PART_ROWS };
enum key { KEY_OTHER, KEY_NAME, KEY_UNIT, KEY_UCD, KEY_DATATYPE };

struct json {
    yajl_handle parser;
    struct error fault; /* that a callback met */
    size_t quiet_bytes; /* parsed since the last callback */
    bool in_string, escaped, finished;
    int depth;

    enum part sought, part;
    bool found; /* the sought part is complete */
    enum key key;

    size_t value_count; /* of the row */
    struct text texts;
    bool row_ready;
};

static bool is_json(struct value start)
{
    start = value_trimmed(start);
    if (!value_starts_with(start, "{") && !value_starts_with(start, "["))
        return false;
    start = value_trimmed(value_of_text(start.text + 1, start.length - 1));
    return start.length == 0 || strchr("\"{}[]", start.text[0]);
}

static bool layout_failure(struct error *error)
{
    return failure(error, "this JSON is not a TAP result, with its columns in \"metadata\" and its "
                          "rows as arrays in \"data\"; save the table as CSV");
}

static void describe_column(struct table *table, enum key key, struct value value)
{
    struct column *column = &table->columns[table->column_count - 1];
    if (key == KEY_DATATYPE)
        column->is_text = value_contains(value, "char") || value_contains(value, "CHAR");
    else if (key == KEY_UCD)
        column_describe(&column->ucd, value);
    else if (key != KEY_OTHER)
        column_describe(key == KEY_NAME ? &column->name : &column->unit, value);
}

static bool add_to_row(struct table *table, struct value value, struct error *error)
{
    struct json *json = table->state;
    size_t index = json->value_count++;
    if (index >= table->column_count)
        return true;
    table->values[index] = table->columns[index].wanted ? value : (struct value){0};
    if (table->values[index].type == VALUE_TEXT)
        text_append_bytes(&json->texts, value.text, value.length);
    if (json->texts.length > LONGEST_ROW)
        return too_long_failure("a row", LONGEST_ROW, error);
    return !json->texts.failed || memory_failure(error);
}

static int read_value(struct table *table, struct value value)
{
    struct json *json = table->state;
    json->quiet_bytes = 0;
    if (json->part != json->sought || json->depth > DEPTH_ITEM)
        return true;
    if (json->depth < DEPTH_ITEM)
        return layout_failure(&json->fault);
    if (json->part == PART_ROWS)
        return add_to_row(table, value, &json->fault);
    if (value.type == VALUE_TEXT)
        describe_column(table, json->key, value);
    return true;
}

static int descend(struct table *table, bool is_array)
{
    static const char nested[] = "[...]";
    struct json *json = table->state;
    if (json->depth == DEPTH_ITEM && !read_value(table, value_of_text(nested, strlen(nested))))
        return false;
    if (++json->depth > DEEPEST_NESTING)
        return too_deep_failure(&json->fault);
    if (json->depth == DEPTH_TOP)
        return !is_array || layout_failure(&json->fault);
    if (json->part != json->sought || json->depth > DEPTH_ITEM)
        return true;
    if (is_array != (json->depth == DEPTH_LIST || json->part == PART_ROWS))
        return layout_failure(&json->fault);
    json->value_count = 0;
    text_truncate(&json->texts, 0);
    return is_array || table_add_column(table, value_of_text("", 0), &json->fault);
}

/* yajl's callbacks. */

static int on_null(void *table)
{
    return read_value(table, (struct value){.type = VALUE_MISSING});
}

static int on_boolean(void *table, int truth)
{
    return read_value(table, value_of_integer(truth != 0));
}

static int on_number(void *table, const char *text, size_t length)
{
    return read_value(table, value_of_text(text, length));
}

static int on_string(void *table, const unsigned char *text, size_t length)
{
    return on_number(table, (const char *)text, length);
}

static int on_key(void *table, const unsigned char *text, size_t length)
{
    struct json *json = ((struct table *)table)->state;
    struct value key = value_of_text((const char *)text, length);
    if (json->depth == DEPTH_TOP)
        json->part = value_is(key, "metadata") || value_is(key, "columns") ? PART_COLUMNS
                     : value_is(key, "data")                               ? PART_ROWS
                                                                           : PART_OTHER;
    else if (json->depth == DEPTH_ITEM)
        json->key = value_is(key, "name")       ? KEY_NAME
                    : value_is(key, "unit")     ? KEY_UNIT
                    : value_is(key, "ucd")      ? KEY_UCD
                    : value_is(key, "datatype") ? KEY_DATATYPE
                                                : KEY_OTHER;
    return true;
}

static int on_object(void *table)
{
    return descend(table, false);
}

static int on_array(void *table)
{
    return descend(table, true);
}

static int on_end(void *table)
{
    struct json *json = ((struct table *)table)->state;
    json->quiet_bytes = 0;
    if (json->part == json->sought) {
        json->row_ready |= json->depth == DEPTH_ITEM && json->part == PART_ROWS;
        json->found |= json->depth == DEPTH_LIST;
    }
    json->depth--;
    return true;
}

static bool start_parsing(struct table *table, enum part sought, struct error *error)
{
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_end,    on_array,   on_end};
    struct json *json = table->state;
    if (json->parser)
        yajl_free(json->parser);
    text_free(&json->texts);
    *json = (struct json){.parser = yajl_alloc(&callbacks, NULL, table), .sought = sought};
    if (!json->parser)
        return memory_failure(error);
    yajl_config(json->parser, yajl_dont_validate_strings, 1);
    return true;
}

/* The length of a piece that ends at most one row, and stops before a NaN. */
static size_t measure_piece(struct json *json, const char *text, size_t available)
{
    size_t length = 0;
    while (length < available && (json->in_string || text[length] != 'N' || length == 0)) {
        char c = text[length++];
        json->in_string ^= c == '"' && !json->escaped;
        json->escaped = c == '\\' && !json->escaped;
        if (c == ']' && !json->in_string)
            break;
    }
    return length;
}

static bool parse_failure(struct json *json, struct error *error)
{
    if (json->fault.kind != ERROR_NONE) {
        *error = json->fault;
        return false;
    }
    if (json->finished)
        return truncated_failure("in the middle of its JSON", error);
    unsigned char *cause = yajl_get_error(json->parser, 0, NULL, 0);
    error_set(error, ERROR_FAILED, "the JSON is corrupt (%.*s); fetch or copy the file again",
              cause ? (int)strcspn((char *)cause, "\n") : 0, cause ? (char *)cause : "");
    yajl_free_error(json->parser, cause);
    return false;
}

/* Parses a piece that starts `offset` bytes into the window, and moves `offset` past it. */
static bool parse_piece(struct table *table, size_t *offset, struct error *error)
{
    struct json *json = table->state;
    if (!stream_fill(table->stream, *offset + strlen("NaN"), error))
        return false;
    const char *text = table->stream->at + *offset;
    size_t available = stream_available(table->stream) - *offset;
    json->finished = available == 0;
    if (json->finished)
        return yajl_complete_parse(json->parser) == yajl_status_ok || parse_failure(json, error);
    /* NaN is not JSON, but Python and Java write it. */
    bool is_nan = !json->in_string && value_starts_with(value_of_text(text, available), "NaN");
    size_t length = is_nan ? strlen("NaN") : measure_piece(json, text, available);
    *offset += length;
    if (json->quiet_bytes > LONGEST_ROW)
        return too_long_failure("a value", LONGEST_ROW, error);
    json->quiet_bytes += length;
    return yajl_parse(json->parser, (const unsigned char *)(is_nan ? "null" : text),
                      is_nan ? strlen("null") : length) == yajl_status_ok ||
           parse_failure(json, error);
}

static bool open_json(struct table *table, struct error *error)
{
    struct json *json = table_new_state(table, sizeof *json, error);
    if (!json || !start_parsing(table, PART_COLUMNS, error))
        return false;
    for (size_t offset = 0; !json->found;) {
        if (json->finished)
            return layout_failure(error);
        if (offset > LONGEST_HEADER)
            return failure(error,
                           "\"metadata\" does not end within the first %d MiB, the limit; "
                           "put it before \"data\"",
                           LONGEST_HEADER / MEBIBYTE);
        if (!parse_piece(table, &offset, error))
            return false;
    }
    return start_parsing(table, PART_ROWS, error);
}

static enum read_status next_json(struct table *table, struct error *error)
{
    struct json *json = table->state;
    while (!json->finished) {
        size_t length = 0;
        if (!parse_piece(table, &length, error)) {
            error_locate(error, "row %" PRId64, table->place + 1);
            return READ_FAILED;
        }
        table->stream->at += length;
        if (!json->row_ready)
            continue;
        json->row_ready = false;
        table->place++;
        if (table_check_width(table, json->value_count, table->column_count)) {
            table_place_texts(table, json->value_count, &json->texts);
            return READ_ROW;
        }
    }
    return json->found || layout_failure(error) ? READ_END : READ_FAILED;
}

static void close_json(void *state)
{
    struct json *json = state;
    if (json->parser)
        yajl_free(json->parser);
    text_free(&json->texts);
    free(json);
}

const struct table_format tap_json_format = {
    "TAP JSON", "row", is_json, open_json, next_json, close_json,
};
