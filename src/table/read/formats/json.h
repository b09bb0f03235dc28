/* Pulls a table's stream through yajl, in pieces that each end at most one array or object. */
#pragma once

#include "table/read/table.h"

enum json_event {
    JSON_VALUE, /* numbers and strings are both text, so that no digit is lost */
    JSON_KEY,
    JSON_ARRAY,
    JSON_OBJECT,
    JSON_END,
};

/* `depth` counts the arrays and objects around the event, without one that starts or ends. */
typedef bool json_handler(struct table *table, enum json_event event, int depth, struct value value,
                          struct error *error);

struct json;

/* `is_sequence` allows several documents, one after another. */
struct json *json_open(struct table *table, json_handler *handler, bool is_sequence,
                       struct error *error);

/* Parses a piece that starts `offset` bytes into the stream's window, and moves `offset` past it.
 * It consumes nothing, so that the start can be parsed twice. */
bool json_parse_piece(struct json *json, size_t *offset, struct error *error);

bool json_finished(const struct json *json);

/* Accepts NULL. */
void json_close(struct json *json);

/* The first character inside the array that `key`, with its quotes, has in `start`; or 0. */
char json_array_start(struct value start, const char *key);

/* What stands for an array or an object in a cell. */
#define JSON_NESTED "[...]"
