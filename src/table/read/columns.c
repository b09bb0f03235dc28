#include "table/read/columns.h"

#include "base/array.h"
#include "table/read/rivals.h"
#include "table/read/units.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_NAMES_LISTED = 12, QUERY_WIDTH = 76 };

static const char *const required[] = {"ra",   "dec",        "parallax", "parallax_error",
                                       "pmra", "pmra_error", "pmdec",    "pmdec_error"};

static void append_some_names(struct text *out, const struct table *table)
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
    append_some_names(&names, table);
    error_set(error, ERROR_FAILED, "there is no column %s; the file has %s", name,
              text_string(&names));
    text_free(&names);
    return false;
}

/* Follows one --column OURS=THEIRS. Nothing after the = leaves OURS out. */
static bool follow_option(struct table *table, const char *option, struct binding *bindings,
                          struct error *error)
{
    const char *equals = strchr(option, '=');
    if (!equals)
        return usage_failure(error, "--column %s: write OURS=THEIRS, as in pmra=pmRA_x", option);
    char ours[LONGEST_NAME + 1];
    snprintf(ours, sizeof ours, "%.*s", (int)(equals - option), option);
    struct meaning meaning = name_meaning(ours);
    if (meaning.role == ROLE_NONE || meaning.suffix[0] || meaning.unit[0])
        return usage_failure(error,
                             "--column %s: '%s' is not a column that is read; the archive's name "
                             "comes first, as in pmra=pmRA_x",
                             option, ours);
    struct binding *binding = &bindings[meaning.role];
    if (binding->chosen)
        return usage_failure(error, "--column gives %s twice", role_name(meaning.role));
    binding->chosen = true;
    if (!equals[1] || columns_find(table, equals + 1, &binding->column, error))
        return true;
    error_locate(error, "--column %s", option);
    return false;
}

static void append_query(struct text *out)
{
    text_append(out, "\n  SELECT source_id, designation");
    size_t line_start = out->length - strlen("  SELECT source_id, designation");
    for (size_t i = 0; i < BASIC_FIELD_COUNT; i++) {
        bool fits = out->length - line_start + strlen(source_fields[i].name) < QUERY_WIDTH;
        line_start = fits ? line_start : out->length + strlen(",\n");
        text_printf(out, "%s%s", fits ? ", " : ",\n    ", source_fields[i].name);
    }
    text_append(out, "\n  FROM gaiadr3.gaia_source WHERE ...");
}

static bool check_required(const struct table *table, const struct binding *bindings,
                           struct error *error)
{
    struct text missing = {0}, remedy = {0};
    const char *first = NULL;
    for (size_t i = 0; i < COUNT_OF(required); i++)
        if (bindings[name_meaning(required[i]).role].column == COLUMN_NONE) {
            text_append_item(&missing, ", ", required[i]);
            first = first ? first : required[i];
        }
    if (!first)
        return true;
    text_append(&remedy, "The file has ");
    append_some_names(&remedy, table);
    text_printf(&remedy, ".\nIf one goes by another name, give it with --column %s=NAME.\n", first);
    text_append(&remedy, "This ADQL query gets every column from the archive:");
    append_query(&remedy);
    error_set(error, ERROR_FAILED, "required columns are missing: %s.\n%s", text_string(&missing),
              text_string(&remedy));
    text_free(&missing);
    text_free(&remedy);
    return false;
}

static bool convert_unit(struct table *table, const struct field *field, struct binding *binding,
                         struct error *error)
{
    const char *name = column_name(table, binding->column);
    const char *unit = text_string(&table->columns[binding->column].unit);
    struct meaning meaning = name_meaning(name);
    unit = unit_is_absent(unit) ? meaning.unit : unit;
    if (unit_is_absent(unit))
        return true;
    if (!unit_factor(unit, field->unit, &binding->factor))
        return failure(error,
                       "column %s has the unit '%s', which cannot be converted to %s; correct the "
                       "unit, or choose another column with --column %s=NAME",
                       name, unit, field->unit[0] ? field->unit : "a plain number", field->name);
    binding->converted = (double)binding->factor != 1;
    if (binding->converted)
        table_note(table, "converted %s from %s to %s", name, unit,
                   field->unit[0] ? field->unit : "a fraction");
    return true;
}

/* VizieR's names for errors and correlations follow from the others, and need no listing. */
static bool goes_without_saying(int role, const char *name)
{
    struct meaning meaning = name_meaning(name);
    return meaning.role == role && !meaning.suffix[0] &&
           (strncmp(name, "e_", 2) == 0 || strstr(role_name(role), "_corr"));
}

static void note_matches(struct table *table, const struct binding *bindings)
{
    struct text matches = {0}, positions = {0};
    int unlisted = 0;
    for (int i = 0; i < ROLE_COUNT; i++) {
        int role = (ROLE_ID + i) % ROLE_COUNT;
        if (bindings[role].column == COLUMN_NONE)
            continue;
        const char *name = column_name(table, bindings[role].column);
        if (strcasecmp(name, role_name(role)) == 0)
            continue;
        if (goes_without_saying(role, name))
            unlisted++;
        else
            text_printf(&matches, "%s=%s\n", role_name(role), name);
        if (name_meaning(name).naming >= NAMED_J2000)
            text_append_item(&positions, " and ", name);
    }
    if (unlisted)
        text_printf(&matches, "%d of VizieR's errors and correlations", unlisted);
    table_note_list(table, "matched", &matches);
    if (positions.length)
        table_note(table, "assumed %s to be at Gaia's epoch, not 2000", text_string(&positions));
    text_free(&matches);
    text_free(&positions);
}

bool columns_match(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error)
{
    for (int role = 0; role < ROLE_COUNT; role++)
        bindings[role] = (struct binding){.column = COLUMN_NONE};
    for (size_t i = 0; i < table->options->column_count; i++)
        if (!follow_option(table, table->options->columns[i], bindings, error))
            return false;
    if (table->options->number_rows)
        bindings[ROLE_ID] = (struct binding){.column = COLUMN_NONE, .chosen = true};
    if (!rivals_settle(table, bindings, error) || !check_required(table, bindings, error))
        return false;
    note_matches(table, bindings);
    for (int role = 0; role < ROLE_COUNT; role++) {
        struct binding *binding = &bindings[role];
        if (binding->column == COLUMN_NONE)
            continue;
        if (!columns_want(table, binding->column, error))
            return false;
        if (role < FIELD_COUNT && !convert_unit(table, &source_fields[role], binding, error))
            return false;
    }
    return true;
}
