/* astropy can save where a column is missing as a second column, NAME.mask. The first then holds
 * some other row's value there, or a zero. */
#pragma once

#include "table/read/columns.h"

/* Start from {0}. The caller frees `items`. */
struct masks {
    struct mask {
        int column, flags;
    } * items;
    size_t count, capacity;
};

/* Finds the masks of the wanted columns, and marks them as wanted too. */
bool masks_find(struct masks *masks, struct table *table, struct error *error);

/* Makes the masked values of the table's row missing. */
void masks_apply(const struct masks *masks, struct table *table);
