#include "table/read/formats/astropy_yaml.h"

#include "table/read/read_limits.h"

#include <stdio.h>
#include <string.h>
#include <yaml.h>

enum { LONGEST_KEY = 127 };

/* Where the parser is: the mappings and sequences that are open, outermost first. */
struct walk {
    struct table *declared;
    int depth;
    struct level {
        bool is_mapping, after_key;
        char key[LONGEST_KEY + 1];
    } levels[DEEPEST_NESTING];
    double julian_date; /* of the Time that is being read: its jd1 plus its jd2 */
};

/* The keys that lead to a value. Sequences are left out, so an !!omap is like any mapping. */
struct path {
    const char *keys[DEEPEST_NESTING];
    int length;
};

static struct path path_of(const struct walk *walk)
{
    struct path path = {.length = 0};
    for (int i = 0; i < walk->depth; i++)
        if (walk->levels[i].is_mapping)
            path.keys[path.length++] = walk->levels[i].key;
    return path;
}

static bool key_is(const struct path *path, int index, const char *key)
{
    return index < path->length && strcmp(path->keys[index], key) == 0;
}

/* datatype: [{name: ra, unit: deg, meta: {ucd: pos.eq.ra}}] */
static void describe_column(struct column *column, const struct path *path, struct value value)
{
    if (path->length == 2 && key_is(path, 1, "datatype"))
        column->is_text = value_is(value, "string");
    else if (path->length == 2 ||
             (path->length == 3 && key_is(path, 1, "meta") && key_is(path, 2, "ucd")))
        column_declare(column, value_of_string(path->keys[path->length - 1]), value);
}

/* meta: {__serialized_columns__: {NAME: {frame: fk5, equinox: {jd1: 2451545.0, jd2: 0.0}}}}
 * describes the columns NAME.ra, NAME.dec and so on. */
static void describe_sky_coord(struct walk *walk, const struct path *path, struct value value)
{
    static const double j2000 = 2451545, days_per_year = 365.25;
    char year[NUMBER_TEXT_SIZE];
    double days;
    if ((key_is(path, 4, "jd1") || key_is(path, 4, "jd2")) && value_number(value, false, &days)) {
        walk->julian_date = days + (key_is(path, 4, "jd2") ? walk->julian_date : 0);
        snprintf(year, sizeof year, "J%.7g", 2000 + (walk->julian_date - j2000) / days_per_year);
        value = value_of_string(year);
    } else if (path->length != 4) {
        return;
    }
    size_t length = strlen(path->keys[2]);
    for (size_t i = 0; i < walk->declared->column_count; i++) {
        struct column *column = &walk->declared->columns[i];
        const char *name = text_string(&column->name);
        if (strncmp(name, path->keys[2], length) == 0 && name[length] == '.')
            coordinates_declare(&column->coordinates, value_of_string(path->keys[3]), value);
    }
}

static void read_value(struct walk *walk, struct value value)
{
    struct table *declared = walk->declared;
    struct path path = path_of(walk);
    if (key_is(&path, 0, "datatype") && declared->column_count)
        describe_column(&declared->columns[declared->column_count - 1], &path, value);
    else if (key_is(&path, 0, "meta") && key_is(&path, 1, "__serialized_columns__"))
        describe_sky_coord(walk, &path, value);
    else if (key_is(&path, 0, "meta") && path.length == 2)
        coordinates_declare(&declared->coordinates, value_of_string(path.keys[1]), value);
}

static void read_scalar(struct walk *walk, struct value scalar)
{
    struct level *level = walk->depth ? &walk->levels[walk->depth - 1] : NULL;
    if (!level || !level->is_mapping)
        return;
    if (level->after_key)
        read_value(walk, scalar);
    else
        snprintf(level->key, sizeof level->key, "%.*s", (int)scalar.length, scalar.text);
}

/* A unit that cannot be read must not pass for an absent one. */
static void read_other_node(struct walk *walk)
{
    struct path path = path_of(walk);
    bool is_key = walk->depth && walk->levels[walk->depth - 1].is_mapping &&
                  !walk->levels[walk->depth - 1].after_key;
    if (is_key || (path.length == 2 && key_is(&path, 0, "datatype") && key_is(&path, 1, "unit")))
        read_scalar(walk, value_of_string("(not plain text)"));
}

static bool descend(struct walk *walk, bool is_mapping, struct error *error)
{
    if (walk->depth == DEEPEST_NESTING)
        return too_deep_failure(error);
    read_other_node(walk);
    bool is_column = walk->depth == 2 && strcmp(walk->levels[0].key, "datatype") == 0;
    walk->levels[walk->depth++] = (struct level){.is_mapping = is_mapping};
    return !is_column || table_add_column(walk->declared, value_of_string(""), error);
}

static bool read_event(struct walk *walk, const yaml_event_t *event, struct error *error)
{
    switch (event->type) {
    case YAML_MAPPING_START_EVENT:
    case YAML_SEQUENCE_START_EVENT:
        return descend(walk, event->type == YAML_MAPPING_START_EVENT, error);
    case YAML_MAPPING_END_EVENT:
    case YAML_SEQUENCE_END_EVENT:
        walk->depth--;
        break;
    case YAML_ALIAS_EVENT:
        read_other_node(walk);
        break;
    case YAML_SCALAR_EVENT:
        read_scalar(
            walk, value_of_text((const char *)event->data.scalar.value, event->data.scalar.length));
        break;
    default:
        return true;
    }
    if (walk->depth)
        walk->levels[walk->depth - 1].after_key ^= true;
    return true;
}

bool astropy_yaml_read(const struct text *yaml, struct table *declared, struct error *error)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return memory_failure(error);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text_string(yaml), yaml->length);
    struct walk walk = {.declared = declared};
    bool good = true;
    for (bool ended = false; good && !ended;) {
        yaml_event_t event;
        if (yaml_parser_parse(&parser, &event)) {
            ended = event.type == YAML_STREAM_END_EVENT;
            good = read_event(&walk, &event, error);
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

static void fill_in(struct text *text, const struct text *declared)
{
    if (!text->length && declared->length)
        text_append(text, text_string(declared));
}

void astropy_yaml_apply(const struct table *declared, struct table *table)
{
    if (!coordinates_are_declared(&table->coordinates))
        table->coordinates = declared->coordinates;
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *declaration = declaration_of(declared, table, i);
        struct column *column = &table->columns[i];
        if (!declaration)
            continue;
        fill_in(&column->unit, &declaration->unit);
        fill_in(&column->ucd, &declaration->ucd);
        fill_in(&column->description, &declaration->description);
        column->is_text |= declaration->is_text;
        column->coordinates = declaration->coordinates;
    }
}
