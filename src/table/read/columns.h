/* Decides which of a table's columns holds what, and in which unit. */
#pragma once

#include "table/read/names.h"

enum { COLUMN_NONE = -1 };

struct binding {
    int column;     /* or COLUMN_NONE */
    bool chosen;    /* by --column */
    bool converted; /* from another unit, by multiplying with: */
    long double factor;
};

/* Fills in a binding for each role, marks those columns as wanted, and notes what is not plain. */
bool columns_match(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error);

/* Marks the column as wanted. Fails if it does not hold one value a row. */
bool columns_want(struct table *table, int column, struct error *error);

/* The column that the user means by `name`, or by "@N" for the Nth. Marks it as wanted. */
bool columns_find(struct table *table, const char *name, int *column, struct error *error);

static inline const char *column_name(const struct table *table, int column)
{
    return text_string(&table->columns[column].name);
}
