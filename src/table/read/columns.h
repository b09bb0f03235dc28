/* Decides which of a table's columns holds what, and in which unit. */
#pragma once

#include "table/read/names.h"

enum { COLUMN_NONE = -1 };

struct binding {
    int column;     /* or COLUMN_NONE */
    bool chosen;    /* by --column */
    bool converted; /* from another unit, by multiplying with: */
    long double factor;
    bool has_unit;
    enum naming naming;   /* NAMED_VAGUELY also for a chosen column whose name says nothing */
    bool is_gaia;         /* by its prefix or suffix */
    enum release release; /* likewise */
};

static inline bool is_bound(const struct binding *bindings, int role)
{
    return bindings[role].column != COLUMN_NONE;
}

/* The value of a role in the present row, without the blanks around it. */
static inline struct value bound_value(const struct table *table, const struct binding *bindings,
                                       int role)
{
    return is_bound(bindings, role) ? value_trimmed(table->values[bindings[role].column])
                                    : (struct value){.type = VALUE_MISSING};
}

/* Fills in a binding for each role, marks those columns as wanted, and notes what is not plain. */
bool columns_match(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error);

/* Whether a field has a column, can be worked out from others, or is assumed. */
bool columns_give(const struct table *table, const struct binding *bindings, int role);

/* Marks the column as wanted. Fails if it does not hold one value per row. */
bool columns_want(struct table *table, int column, struct error *error);

/* The column that the user means by `name`, or by "@N" for the Nth. Marks it as wanted. */
bool columns_find(struct table *table, const char *name, int *column, struct error *error);

/* By its name under --pattern, or else by its UCD. */
struct meaning column_meaning(const struct table *table, int column);

/* Appends the column as the user would type it: by its number if its name is repeated or would
 * need quotes. */
void column_spell(const struct table *table, int column, struct text *out);

/* Appends the first few columns' names, and how many more there are. */
void columns_spell_some(struct text *out, const struct table *table);

static inline const char *column_name(const struct table *table, int column)
{
    return text_string(&table->columns[column].name);
}
