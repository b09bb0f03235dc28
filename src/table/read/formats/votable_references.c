#include "table/read/formats/votable_references.h"

#include "base/array.h"
#include "table/read/read_limits.h"

#include <string.h>

struct votable_target *votable_target_add(struct votable_targets *targets, enum target_kind kind,
                                          struct value id, struct error *error)
{
    if (targets->count == MOST_COLUMNS) {
        error_set(error, ERROR_FAILED,
                  "more than %s elements have an ID, the limit; save the table of sources alone",
                  number_grouped(MOST_COLUMNS).text);
        return NULL;
    }
    struct votable_target *items =
        array_reserve(targets->items, &targets->capacity, targets->count + 1, sizeof *items);
    if (!items) {
        (void)memory_failure(error);
        return NULL;
    }
    targets->items = items;
    struct votable_target *target = &items[targets->count++];
    *target = (struct votable_target){.kind = kind};
    column_describe(&target->id, id);
    return target;
}

struct votable_target *votable_target_find(const struct votable_targets *targets,
                                           enum target_kind kind, struct value id)
{
    for (size_t i = 0; i < targets->count && id.length; i++) {
        struct votable_target *target = &targets->items[i];
        if (target->kind == kind && target->id.length == id.length &&
            value_starts_with(id, text_string(&target->id)))
            return target;
    }
    return NULL;
}

static void move_columns(struct table *to, const struct table *from)
{
    to->columns = from->columns;
    to->column_count = from->column_count;
    to->column_capacity = from->column_capacity;
}

void votable_target_swap(struct votable_target *target, struct table *table,
                         struct votable_fields *fields)
{
    struct votable_target kept = *target;
    move_columns(&target->table, table);
    move_columns(table, &kept.table);
    target->fields = *fields;
    *fields = kept.fields;
}

void votable_resolve_coordinates(const struct votable_targets *targets,
                                 const struct votable_fields *fields, struct table *table)
{
    for (size_t i = 0; i < fields->count; i++) {
        const struct votable_target *system = votable_target_find(
            targets, TARGET_COOSYS, value_of_string(text_string(&fields->items[i].reference)));
        if (system)
            table->columns[i].coordinates = system->coordinates;
    }
    const struct coordinates *sole = NULL;
    for (size_t i = 0; i < targets->count; i++) {
        if (targets->items[i].kind != TARGET_COOSYS)
            continue;
        if (sole && memcmp(sole, &targets->items[i].coordinates, sizeof *sole) != 0)
            return;
        sole = &targets->items[i].coordinates;
    }
    if (sole) {
        coordinates_declare(&table->coordinates, value_of_string("frame"),
                            value_of_string(sole->frame));
        coordinates_declare(&table->coordinates, value_of_string("equinox"),
                            value_of_string(sole->equinox));
        if (!table->coordinates.epoch[0]) /* a PARAM speaks of this very table */
            memcpy(table->coordinates.epoch, sole->epoch, sizeof sole->epoch);
    }
}

void votable_targets_free(struct votable_targets *targets)
{
    for (size_t i = 0; i < targets->count; i++) {
        struct votable_target *target = &targets->items[i];
        text_free(&target->id);
        text_free(&target->null);
        table_drop_columns(&target->table);
        votable_free_fields(&target->fields);
    }
    free(targets->items);
}
