#include "table/read/masks.h"

#include "base/array.h"

#include <string.h>

static int mask_of(const struct table *table, int column)
{
    const struct text *name = &table->columns[column].name;
    for (int i = 0; i < (int)table->column_count; i++)
        if (strncmp(column_name(table, i), text_string(name), name->length) == 0 &&
            strcmp(column_name(table, i) + name->length, ".mask") == 0)
            return i;
    return COLUMN_NONE;
}

bool masks_find(struct masks *masks, struct table *table, struct error *error)
{
    for (int column = 0; column < (int)table->column_count; column++) {
        int flags = table->columns[column].wanted ? mask_of(table, column) : COLUMN_NONE;
        if (flags == COLUMN_NONE)
            continue;
        struct mask *items =
            array_reserve(masks->items, &masks->capacity, masks->count + 1, sizeof *items);
        if (!items)
            return memory_failure(error);
        masks->items = items;
        items[masks->count++] = (struct mask){column, flags};
        if (!columns_want(table, flags, error))
            return false;
    }
    return true;
}

void masks_apply(const struct masks *masks, struct table *table)
{
    for (size_t i = 0; i < masks->count; i++) {
        const struct mask *mask = &masks->items[i];
        double flag;
        if (value_flag(table->values[mask->flags], table->decimal_comma, &flag) && flag == 1)
            table->values[mask->column] = (struct value){.type = VALUE_MISSING};
    }
}
