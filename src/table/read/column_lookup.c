/* Questions about a table's columns, which the matching and its advice both ask. */
#include "table/read/columns.h"

#include <string.h>
#include <strings.h>

enum { MOST_NAMES_LISTED = 12 };

void columns_spell_some(struct text *out, const struct table *table)
{
    for (size_t i = 0; i < table->column_count && i < MOST_NAMES_LISTED; i++)
        text_printf(out, "%s%.40s", i ? ", " : "", column_name(table, (int)i));
    if (table->column_count > MOST_NAMES_LISTED)
        text_printf(out, " and %zu more", table->column_count - MOST_NAMES_LISTED);
}

/* Returns how many columns have this name, and sets `column` to the last. */
static int count_named(const struct table *table, const char *name,
                       int (*compare)(const char *, const char *), int *column)
{
    int count = 0;
    for (int i = 0; i < (int)table->column_count; i++)
        if (compare(column_name(table, i), name) == 0) {
            *column = i;
            count++;
        }
    return count;
}

bool columns_want(struct table *table, int column, struct error *error)
{
    table->columns[column].wanted = true;
    if (table->columns[column].unreadable)
        return failure(error, "column %s holds %s, which cannot be read; save it as plain values",
                       column_name(table, column), table->columns[column].unreadable);
    return true;
}

bool columns_find(struct table *table, const char *name, int *column, struct error *error)
{
    int count = count_named(table, name, strcmp, column);
    if (count == 0)
        count = count_named(table, name, strcasecmp, column);
    int64_t number;
    if (count == 0 && name[0] == '@' && number_parse_integer(name + 1, strlen(name + 1), &number) &&
        number >= 1 && number <= (int64_t)table->column_count) {
        *column = (int)number - 1;
        count = 1;
    }
    if (count == 1)
        return columns_want(table, *column, error);
    if (count > 1)
        return failure(error, "%d columns are called %s; give one's number, such as @%d", count,
                       name, *column + 1);
    struct text names = {0};
    columns_spell_some(&names, table);
    error_set(error, ERROR_FAILED, "there is no column %s; the file has %s", name,
              text_string(&names));
    text_free(&names);
    return false;
}

struct meaning column_meaning(const struct table *table, int column)
{
    struct meaning meaning =
        name_meaning_under(column_name(table, column), table->options->pattern);
    if (meaning.role != ROLE_NONE)
        return meaning;
    return (struct meaning){.role = ucd_role(text_string(&table->columns[column].ucd)),
                            .naming = NAMED_VAGUELY};
}

void column_spell(const struct table *table, int column, struct text *out)
{
    const char *name = column_name(table, column);
    int last;
    if (!strpbrk(name, " ()[]*,;'\"`$&|<>") && count_named(table, name, strcmp, &last) == 1)
        text_append(out, name);
    else
        text_printf(out, "@%d", column + 1);
}

static bool is_assumed(const struct read_options *options, int role)
{
    for (size_t i = 0; i < options->assumption_count; i++)
        if (options->assumptions[i].field == &source_fields[role])
            return true;
    return false;
}

bool columns_give(const struct table *table, const struct binding *bindings, int role)
{
    if (is_bound(bindings, role) || is_assumed(table->options, role))
        return true;
    switch (role) {
    case ROLE_RA:
        return is_bound(bindings, ROLE_RA_HOURS) && is_bound(bindings, ROLE_RA_MINUTES) &&
               is_bound(bindings, ROLE_RA_SECONDS);
    case ROLE_DEC:
        return is_bound(bindings, ROLE_DEC_DEGREES) && is_bound(bindings, ROLE_DEC_MINUTES) &&
               is_bound(bindings, ROLE_DEC_SECONDS);
    case ROLE_PARALLAX_ERROR:
        return is_bound(bindings, ROLE_PARALLAX_OVER_ERROR);
    case ROLE_PMRA_ERROR:
    case ROLE_PMDEC_ERROR:
        return is_bound(bindings, ROLE_PM_MAJOR) && is_bound(bindings, ROLE_PM_MINOR) &&
               is_bound(bindings, ROLE_PM_ANGLE);
    default:
        return false;
    }
}
