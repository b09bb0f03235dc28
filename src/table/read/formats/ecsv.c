/* ECSV: delimited text below a YAML header, behind #, that declares each column's unit. */
#include "table/read/bytes/encoding.h"
#include "table/read/formats/delimited.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

/* How deep things lie: {datatype: [{name: ra, unit: deg}]}. */
enum { DEPTH_TOP = 1, DEPTH_COLUMN = 3 };

struct ecsv {
    struct delimited text;
    struct text yaml; /* with a line for each of the file's, so that their numbers agree */
};

struct declarations {
    struct table declared; /* only its columns are used */
    int depth;
    bool after_key[DEEPEST_NESTING + 1]; /* in the mapping at each depth */
    bool in_datatype;
    enum key { KEY_OTHER, KEY_NAME, KEY_UNIT, KEY_DATATYPE } key;
};

static bool is_ecsv(struct value start)
{
    return value_contains(start, "# %ECSV") || value_contains(start, "#%ECSV");
}

/* Takes the comments from the one that says %ECSV down to the names. */
static bool collect_yaml(struct table *table, struct error *error)
{
    struct ecsv *ecsv = table->state;
    bool started = false;
    struct line line;
    for (; line_peek(table->stream, 0, &line, error); table->stream->at += line.full_length) {
        struct value text = value_of_text(table->stream->at, line.length);
        bool is_comment = value_starts_with(text, "#");
        if (line.full_length == 0 || (started && !is_comment && value_trimmed(text).length))
            return !ecsv->yaml.failed || memory_failure(error);
        if (started && is_comment && !value_starts_with(text, "##"))
            text_append_bytes(&ecsv->yaml, text.text + 1 + value_starts_with(text, "# "),
                              text.length - 1 - value_starts_with(text, "# "));
        text_append(&ecsv->yaml, "\n");
        started |= is_ecsv(text);
        ecsv->text.lines_read++;
        if (ecsv->yaml.length > LONGEST_HEADER)
            return too_long_failure("the ECSV header", LONGEST_HEADER, error);
    }
    error_locate(error, "line %" PRId64, ecsv->text.lines_read + 1);
    return false;
}

static void read_scalar(struct declarations *yaml, struct value scalar)
{
    bool is_key = !yaml->after_key[yaml->depth];
    if (yaml->depth == DEPTH_TOP && is_key)
        yaml->in_datatype = value_is(scalar, "datatype");
    if (yaml->depth != DEPTH_COLUMN || !yaml->in_datatype)
        return;
    struct column *column = &yaml->declared.columns[yaml->declared.column_count - 1];
    if (is_key)
        yaml->key = value_is(scalar, "name")       ? KEY_NAME
                    : value_is(scalar, "unit")     ? KEY_UNIT
                    : value_is(scalar, "datatype") ? KEY_DATATYPE
                                                   : KEY_OTHER;
    else if (yaml->key == KEY_DATATYPE)
        column->is_text = value_is(scalar, "string");
    else if (yaml->key != KEY_OTHER)
        value_string(scalar, yaml->key == KEY_NAME ? &column->name : &column->unit);
}

static bool descend(struct declarations *yaml, struct error *error)
{
    if (yaml->depth == DEEPEST_NESTING)
        return too_deep_failure(error);
    yaml->after_key[++yaml->depth] = false;
    return yaml->depth != DEPTH_COLUMN || !yaml->in_datatype ||
           table_add_column(&yaml->declared, value_of_text("", 0), error);
}

static bool read_event(struct declarations *yaml, const yaml_event_t *event, struct error *error)
{
    static const char not_plain[] = "(not plain text)";
    switch (event->type) {
    case YAML_MAPPING_START_EVENT:
    case YAML_SEQUENCE_START_EVENT:
        read_scalar(yaml, value_of_text(not_plain, strlen(not_plain)));
        return descend(yaml, error);
    case YAML_MAPPING_END_EVENT:
    case YAML_SEQUENCE_END_EVENT:
        yaml->depth--;
        break;
    case YAML_ALIAS_EVENT:
        read_scalar(yaml, value_of_text(not_plain, strlen(not_plain)));
        break;
    case YAML_SCALAR_EVENT:
        read_scalar(
            yaml, value_of_text((const char *)event->data.scalar.value, event->data.scalar.length));
        break;
    default:
        return true;
    }
    yaml->after_key[yaml->depth] ^= true;
    return true;
}

static bool parse_yaml(const struct text *text, struct declarations *yaml, struct error *error)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return memory_failure(error);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text_string(text), text->length);
    bool good = true;
    for (bool ended = false; good && !ended;) {
        yaml_event_t event;
        if (yaml_parser_parse(&parser, &event)) {
            ended = event.type == YAML_STREAM_END_EVENT;
            good = read_event(yaml, &event, error);
            yaml_event_delete(&event);
        } else {
            good = failure(error,
                           "line %zu: the ECSV header is truncated or corrupt (%s); fetch the file "
                           "again",
                           parser.problem_mark.line + 1, parser.problem ? parser.problem : "YAML");
        }
    }
    yaml_parser_delete(&parser);
    return good;
}

/* By name, since columns may have been cut out or moved since; a renamed one by its place. */
static const struct column *declaration_of(const struct table *declared, const struct table *table,
                                           size_t index)
{
    size_t count = declared->column_count;
    for (size_t i = 0; i < count; i++) {
        const struct column *column = &declared->columns[(index + i) % count];
        if (strcmp(text_string(&column->name), text_string(&table->columns[index].name)) == 0)
            return column;
    }
    return count == table->column_count ? &declared->columns[index] : NULL;
}

static void apply(const struct table *declared, struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *declaration = declaration_of(declared, table, i);
        struct column *column = &table->columns[i];
        if (declaration && !column->unit.length)
            text_append(&column->unit, text_string(&declaration->unit));
        column->is_text = declaration && declaration->is_text;
    }
}

/* Bulk files joined by zcat repeat their header, and must not bring new units. */
static enum comment_kind read_comment(struct table *table, struct value comment)
{
    const struct ecsv *ecsv = table->state;
    if (!value_contains(comment, " unit: "))
        return COMMENT_PLAIN;
    struct value line = value_trimmed(value_of_text(comment.text + 1, comment.length - 1));
    return memmem(text_string(&ecsv->yaml), ecsv->yaml.length, line.text, line.length)
               ? COMMENT_PLAIN
               : COMMENT_CONTRADICTS;
}

static bool open_ecsv(struct table *table, struct error *error)
{
    struct ecsv *ecsv = table_new_state(table, sizeof *ecsv, error);
    if (!ecsv || !collect_yaml(table, error))
        return false;
    if (stream_available(table->stream) == 0)
        return truncated_failure("in its ECSV header", error);
    encoding_mend(&ecsv->yaml);
    table_guess_release(table, value_of_text(text_string(&ecsv->yaml), ecsv->yaml.length));
    ecsv->text.read_comment = read_comment;
    struct declarations yaml = {0};
    bool opened = parse_yaml(&ecsv->yaml, &yaml, error) && delimited_open(table, error);
    if (opened)
        apply(&yaml.declared, table);
    table_drop_columns(&yaml.declared);
    return opened;
}

static void close_ecsv(void *state)
{
    struct ecsv *ecsv = state;
    text_free(&ecsv->yaml);
    free(ecsv);
}

const struct table_format ecsv_format = {
    "ECSV", "line", is_ecsv, open_ecsv, delimited_next, close_ecsv,
};
