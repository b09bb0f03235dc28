/* JSON with one object per row: in an array, in the array "data", or one after another (JSON
 * Lines). A record may leave out its missing values, so the start is parsed twice: first to find
 * the keys, and then for the rows. */
#include "table/read/formats/json.h"
#include "table/read/names.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>

enum { KEY_SEARCH_BYTES = 4 * MEBIBYTE };

/* Each is the depth of its records. */
enum layout { LAYOUT_LINES, LAYOUT_ARRAY, LAYOUT_DATA };

struct records {
    struct json *json;
    enum layout layout;
    bool seeks_keys;
    bool in_other_part; /* of a document that has its records in "data" */
    bool met_plain_value;

    struct text key;
    size_t column; /* of the latest key; column_count if it has none */
    struct place {
        bool is_given;
        size_t offset; /* of its text in `texts` */
    } * places;        /* one for each column */
    struct text texts;
    bool repeats_key, row_ready;
};

static bool is_json(struct value start)
{
    start = value_trimmed(start);
    if (!value_starts_with(start, "{") && !value_starts_with(start, "["))
        return false;
    start = value_trimmed(value_after(start, 1));
    return start.length == 0 || strchr("\"{}[]", start.text[0]);
}

static bool layout_failure(struct error *error)
{
    return failure(error, "this JSON is neither a TAP result nor a list of records, with one "
                          "object per row; save the table as CSV or, in pandas, with "
                          "orient=\"records\"");
}

static bool read_key(struct table *table, struct value key, struct error *error)
{
    struct records *records = table->state;
    size_t count = table->column_count;
    column_describe(&records->key, key);
    const char *name = text_string(&records->key);
    /* Keys mostly come in the same order in every record. */
    for (size_t i = 1; i <= count; i++) {
        size_t column = (records->column + i) % count;
        if (strcmp(text_string(&table->columns[column].name), name) == 0) {
            records->column = column;
            return true;
        }
    }
    records->column = count;
    if (records->seeks_keys)
        return table_add_column(table, key, error);
    return !name_is_known(name, table->options) ||
           failure(error,
                   "the key %s is in none of the records of the first %d MiB, which decide the "
                   "columns; give it to the first record, as null",
                   name, KEY_SEARCH_BYTES / MEBIBYTE);
}

static bool read_value(struct table *table, struct value value, struct error *error)
{
    struct records *records = table->state;
    size_t column = records->column;
    if (column == table->column_count || !table->columns[column].wanted)
        return true;
    records->repeats_key |= records->places[column].is_given;
    records->places[column] = (struct place){true, records->texts.length};
    table->values[column] = value;
    if (value.type == VALUE_TEXT)
        text_append_bytes(&records->texts, value.text, value.length);
    return records->texts.length <= LONGEST_ROW || too_long_failure("a row", LONGEST_ROW, error);
}

static bool read_event(struct table *table, enum json_event event, int depth, struct value value,
                       struct error *error)
{
    struct records *records = table->state;
    int record_depth = (int)records->layout;
    if (records->layout == LAYOUT_DATA && depth == 1 && event == JSON_KEY) {
        records->in_other_part = !value_is(value, "data");
        return true;
    }
    if ((records->in_other_part && depth > 0) || depth > record_depth + 1)
        return true;
    if (event == JSON_END) {
        records->row_ready |= depth == record_depth;
        return true;
    }
    if (depth <= record_depth)
        return event == (depth == record_depth - 1 ? JSON_ARRAY : JSON_OBJECT) ||
               layout_failure(error);
    if (event == JSON_KEY)
        return read_key(table, value, error);
    records->met_plain_value |= event == JSON_VALUE;
    return records->seeks_keys || read_value(table, value, error);
}

static bool start_parsing(struct table *table, bool seeks_keys, struct error *error)
{
    struct records *records = table->state;
    json_close(records->json);
    records->seeks_keys = seeks_keys;
    records->in_other_part = records->row_ready = false;
    return (records->json = json_open(table, read_event, true, error));
}

static bool find_keys(struct table *table, struct error *error)
{
    struct records *records = table->state;
    int64_t row = 1;
    for (size_t offset = 0; offset < KEY_SEARCH_BYTES && !json_finished(records->json);) {
        if (!json_parse_piece(records->json, &offset, error)) {
            error_locate(error, "row %" PRId64, row);
            return false;
        }
        row += records->row_ready;
        records->row_ready = false;
    }
    if (table->column_count == 0)
        return failure(error, "the JSON holds no records");
    return records->met_plain_value ||
           failure(error, "this JSON is keyed by column (pandas's default) or by index; save the "
                          "table as CSV or, in pandas, with orient=\"records\"");
}

static bool open_records(struct table *table, struct error *error)
{
    struct records *records = table_new_state(table, sizeof *records, error);
    if (!records)
        return false;
    struct value start = value_of_text(table->stream->at, stream_available(table->stream));
    records->layout = value_starts_with(value_trimmed(start), "[") ? LAYOUT_ARRAY
                      : json_array_start(start, "\"data\"") == '{' ? LAYOUT_DATA
                                                                   : LAYOUT_LINES;
    if (records->layout == LAYOUT_LINES)
        table->report->format = "JSON Lines";
    if (!start_parsing(table, true, error) || !find_keys(table, error))
        return false;
    records->places = calloc(table->column_count, sizeof *records->places);
    return (records->places || memory_failure(error)) && start_parsing(table, false, error);
}

/* False if the row is rejected. */
static bool finish_row(struct table *table)
{
    struct records *records = table->state;
    text_append_bytes(&records->texts, (char[STREAM_PADDING]){0}, STREAM_PADDING);
    table->out_of_memory |= records->texts.failed;
    for (size_t i = 0; i < table->column_count; i++) {
        struct place *place = &records->places[i];
        if (!place->is_given || records->texts.failed)
            table->values[i] = (struct value){.type = VALUE_MISSING};
        else if (table->values[i].type == VALUE_TEXT)
            table->values[i].text = records->texts.bytes + place->offset;
        place->is_given = false;
    }
    table->place++;
    if (records->repeats_key)
        table_reject(table, "with the same key twice");
    return !records->repeats_key;
}

static enum read_status next_record(struct table *table, struct error *error)
{
    struct records *records = table->state;
    while (!json_finished(records->json)) {
        if (records->row_ready) {
            text_truncate(&records->texts, 0);
            records->row_ready = records->repeats_key = false;
        }
        size_t length = 0;
        if (!json_parse_piece(records->json, &length, error)) {
            error_locate(error, "row %" PRId64, table->place + 1);
            return READ_FAILED;
        }
        table->stream->at += length;
        if (records->row_ready && finish_row(table))
            return READ_ROW;
    }
    return READ_END;
}

static void close_records(void *state)
{
    struct records *records = state;
    json_close(records->json);
    free(records->places);
    text_free(&records->key);
    text_free(&records->texts);
    free(records);
}

const struct table_format json_records_format = {
    .name = "JSON records",
    .place_word = "row",
    .recognise = is_json,
    .open = open_records,
    .next = next_record,
    .close = close_records,
};
