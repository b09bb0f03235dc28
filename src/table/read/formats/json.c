#include "table/read/formats/json.h"

#include "base/array.h"
#include "table/read/read_limits.h"

#include <stdlib.h>
#include <yajl/yajl_parse.h>

struct json {
    yajl_handle parser;
    struct table *table;
    json_handler *handler;
    struct error fault; /* that the handler met */
    size_t quiet_bytes; /* parsed since the handler was last called */
    bool in_string, escaped, finished;
    int depth;
};

static int emit(struct json *json, enum json_event event, struct value value)
{
    json->quiet_bytes = 0;
    json->depth -= event == JSON_END;
    if (!json->handler(json->table, event, json->depth, value, &json->fault))
        return false;
    json->depth += event == JSON_ARRAY || event == JSON_OBJECT;
    return json->depth <= DEEPEST_NESTING || too_deep_failure(&json->fault);
}

static int on_null(void *json)
{
    return emit(json, JSON_VALUE, (struct value){.type = VALUE_MISSING});
}

static int on_boolean(void *json, int truth)
{
    return emit(json, JSON_VALUE, value_of_integer(truth != 0));
}

static int on_number(void *json, const char *text, size_t length)
{
    return emit(json, JSON_VALUE, value_of_text(text, length));
}

static int on_string(void *json, const unsigned char *text, size_t length)
{
    return emit(json, JSON_VALUE, value_of_text((const char *)text, length));
}

static int on_key(void *json, const unsigned char *text, size_t length)
{
    return emit(json, JSON_KEY, value_of_text((const char *)text, length));
}

static int on_object(void *json)
{
    return emit(json, JSON_OBJECT, value_of_string(JSON_NESTED));
}

static int on_array(void *json)
{
    return emit(json, JSON_ARRAY, value_of_string(JSON_NESTED));
}

static int on_end(void *json)
{
    return emit(json, JSON_END, value_of_string(""));
}

struct json *json_open(struct table *table, json_handler *handler, bool is_sequence,
                       struct error *error)
{
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_end,    on_array,   on_end};
    struct json *json = calloc(1, sizeof *json);
    if (!json || !(json->parser = yajl_alloc(&callbacks, NULL, json))) {
        free(json);
        (void)memory_failure(error);
        return NULL;
    }
    json->table = table;
    json->handler = handler;
    yajl_config(json->parser, yajl_dont_validate_strings, 1);
    yajl_config(json->parser, yajl_allow_multiple_values, (int)is_sequence);
    return json;
}

/* These words are not JSON, but Python and Java write them. */
static const struct stand_in {
    const char *word, *json;
} stand_ins[] = {{"NaN", "null"}, {"Infinity", "1e999"}};

/* A piece also stops before a capital letter, which may start such a word. */
static size_t measure_piece(struct json *json, const char *text, size_t available)
{
    size_t length = 0;
    while (length < available &&
           (json->in_string || (text[length] != 'N' && text[length] != 'I') || length == 0)) {
        char c = text[length++];
        json->in_string ^= c == '"' && !json->escaped;
        json->escaped = c == '\\' && !json->escaped;
        if ((c == ']' || c == '}') && !json->in_string)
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
    error_set(error, ERROR_FAILED, "the JSON is corrupt (%.*s); correct it, or fetch it again",
              cause ? (int)strcspn((char *)cause, "\n") : 0, cause ? (char *)cause : "");
    yajl_free_error(json->parser, cause);
    return false;
}

bool json_parse_piece(struct json *json, size_t *offset, struct error *error)
{
    struct stream *stream = json->table->stream;
    if (!stream_fill(stream, *offset + strlen("Infinity"), error))
        return false;
    const char *text = stream->at + *offset;
    size_t available = stream_available(stream) - *offset;
    json->finished = available == 0;
    /* In a sequence, yajl overlooks an unfinished string that follows a whole document. */
    if (json->finished)
        return (yajl_complete_parse(json->parser) == yajl_status_ok && !json->in_string) ||
               parse_failure(json, error);
    const struct stand_in *other = NULL;
    for (size_t i = 0; i < COUNT_OF(stand_ins) && !json->in_string; i++)
        if (value_starts_with(value_of_text(text, available), stand_ins[i].word))
            other = &stand_ins[i];
    size_t length = other ? strlen(other->word) : measure_piece(json, text, available);
    *offset += length;
    if (json->quiet_bytes > LONGEST_ROW)
        return too_long_failure("a value", LONGEST_ROW, error);
    json->quiet_bytes += length;
    return yajl_parse(json->parser, (const unsigned char *)(other ? other->json : text),
                      other ? strlen(other->json) : length) == yajl_status_ok ||
           parse_failure(json, error);
}

bool json_finished(const struct json *json)
{
    return json->finished;
}

void json_close(struct json *json)
{
    if (json)
        yajl_free(json->parser);
    free(json);
}

char json_array_start(struct value start, const char *key)
{
    for (const char *at; (at = memmem(start.text, start.length, key, strlen(key)));) {
        start = value_trimmed(value_after(start, (size_t)(at - start.text) + strlen(key)));
        struct value after_colon = value_trimmed(value_after(start, 1));
        if (!value_starts_with(start, ":") || !value_starts_with(after_colon, "["))
            continue;
        struct value inside = value_trimmed(value_after(after_colon, 1));
        return inside.length ? inside.text[0] : ']';
    }
    return '\0';
}
