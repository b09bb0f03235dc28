#include "table/read/columns.h"

#include "base/array.h"
#include "table/read/rivals.h"
#include "table/read/sources/advice.h"
#include "table/read/sources/affixes.h"
#include "table/read/units.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { QUERY_WIDTH = 76 };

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
    if (meaning.role == ROLE_NONE || !family_is_plain(&meaning.family) || meaning.unit[0])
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

static bool has_ids(const struct binding *bindings)
{
    return is_bound(bindings, ROLE_ID) || is_bound(bindings, ROLE_DESIGNATION);
}

static void append_remedy(const struct table *table, const struct binding *bindings, int first,
                          struct text *out)
{
    struct text patterns = {0};
    text_append(out, "The file has ");
    columns_spell_some(out, table);
    if (advice_patterns(table, bindings[ROLE_PARALLAX].column, &patterns)) {
        text_printf(out, ".\nChoose a set of columns with %s", text_string(&patterns));
    } else {
        text_printf(out, ".\nIf one goes by another name, give it with --column %s=NAME.\n",
                    role_name(first));
        if (has_ids(bindings))
            text_append(out, "To fetch the full rows for its ids: download --ids-from FILE\n");
        text_append(out, "This ADQL query gets every column from the archive:");
        append_query(out);
    }
    text_free(&patterns);
}

static bool check_required(const struct table *table, const struct binding *bindings,
                           struct error *error)
{
    static const int required[] = {ROLE_RA, ROLE_DEC, ROLE_PARALLAX, ROLE_PARALLAX_ERROR};
    struct text missing = {0}, remedy = {0};
    int first = ROLE_NONE;
    for (size_t i = 0; i < COUNT_OF(required); i++)
        if (!columns_give(table, bindings, required[i])) {
            text_append_item(&missing, ", ", role_name(required[i]));
            first = first == ROLE_NONE ? required[i] : first;
        }
    if (first == ROLE_NONE)
        return true;
    append_remedy(table, bindings, first, &remedy);
    error_set(error, ERROR_FAILED, "required columns are missing: %s.\n%s", text_string(&missing),
              text_string(&remedy));
    text_free(&missing);
    text_free(&remedy);
    return false;
}

static bool check_velocities(const struct table *table, const struct binding *bindings,
                             struct error *error)
{
    int missing = !has_ids(bindings)                              ? ROLE_ID
                  : !is_bound(bindings, ROLE_RV)                  ? ROLE_RV
                  : !columns_give(table, bindings, ROLE_RV_ERROR) ? ROLE_RV_ERROR
                                                                  : ROLE_NONE;
    if (missing == ROLE_NONE)
        return true;
    struct text names = {0};
    columns_spell_some(&names, table);
    error_set(error, ERROR_FAILED,
              "no column is known to hold %s. The file has %s.\nName one with --column %s=NAME%s",
              role_name(missing), text_string(&names), role_name(missing),
              missing == ROLE_RV_ERROR ? ", or give --assume radial_velocity_error=KM_PER_S" : "");
    text_free(&names);
    return false;
}

/* A pattern that chooses nothing would silently give the other star's or survey's values. */
static bool check_pattern(const struct table *table, struct error *error)
{
    for (int i = 0; i < (int)table->column_count; i++)
        if (column_meaning(table, i).family.is_chosen)
            return true;
    struct text others = {0};
    if (!advice_patterns(table, COLUMN_NONE, &others))
        columns_spell_some(&others, table);
    error_set(error, ERROR_FAILED, "--pattern '%s' fits no column that is read; %s %s",
              table->options->pattern, *text_string(&others) == '-' ? "try" : "the file has",
              text_string(&others));
    text_free(&others);
    return false;
}

/* From the file's metadata, or else from the column's name. "" for none. */
static void find_unit(const struct table *table, int column, char unit[LONGEST_NAME + 1])
{
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%s", column_name(table, column));
    snprintf(unit, LONGEST_NAME + 1, "%s", text_string(&table->columns[column].unit));
    if (unit_is_absent(unit))
        cut_unit(name, unit);
    if (unit_is_absent(unit))
        unit[0] = '\0';
}

static bool convert_unit(struct table *table, struct binding *bindings, int role,
                         struct error *error)
{
    struct binding *binding = &bindings[role];
    const char *name = column_name(table, binding->column), *wanted = role_unit(role);
    char unit[LONGEST_NAME + 1];
    find_unit(table, binding->column, unit);
    /* The errors of ra and dec are in mas, whatever their values are in. */
    int value = value_role(role);
    bool inherits = !unit[0] && value > ROLE_DEC && bindings[value].converted;
    if (inherits)
        find_unit(table, bindings[value].column, unit);
    if (!(binding->has_unit = unit[0]))
        return true;
    const char *plain = role == ROLE_RA || role == ROLE_DEC ? unit_of_position(unit) : unit;
    if (!unit_factor(plain, wanted, &binding->factor))
        return failure(error,
                       "column %s has the unit '%s', which cannot be converted to %s; correct the "
                       "unit, or choose another column with --column %s=NAME",
                       name, unit, wanted[0] ? wanted : "a plain number", role_name(role));
    binding->converted = (double)binding->factor != 1;
    int bracket = strchr("[(", unit[0]) != NULL, length = (int)strlen(unit) - 2 * bracket;
    if (inherits)
        table_note(table, "assumed %s to be in %.*s, as its value is", name, length,
                   unit + bracket);
    else if (binding->converted)
        table_note(table, "converted %s from %.*s to %s", name, length, unit + bracket,
                   wanted[0] ? wanted : "a fraction");
    return true;
}

/* The names of errors and correlations follow from the others, and need no listing. */
static bool goes_without_saying(const struct table *table, const struct binding *bindings, int role)
{
    int value = value_role(role);
    if (value == ROLE_NONE)
        return role >= ROLE_FIRST_CORRELATION && role < ROLE_RV && !bindings[role].chosen;
    return is_bound(bindings, value) &&
           name_is_error_of(column_name(table, bindings[role].column),
                            column_name(table, bindings[value].column));
}

/* Whether the column is the archive's, with the parallax's prefix and suffix. */
static bool follows_parallax(const struct table *table, const struct binding *bindings, int role)
{
    struct meaning meaning = column_meaning(table, bindings[role].column);
    if (!is_bound(bindings, ROLE_PARALLAX) || role == ROLE_PARALLAX)
        return false;
    struct meaning parallax = column_meaning(table, bindings[ROLE_PARALLAX].column);
    return meaning.role == role && meaning.naming == NAMED_AS_ARCHIVE &&
           families_are_same(&meaning.family, &parallax.family);
}

static void note_matches(struct table *table, const struct binding *bindings)
{
    struct text matches = {0};
    for (int i = 0; i <= ROLE_NAME; i++) {
        int role = (ROLE_ID + i) % (ROLE_NAME + 1);
        if (!is_bound(bindings, role))
            continue;
        const char *name = column_name(table, bindings[role].column);
        if (strcasecmp(name, role_name(role)) == 0)
            continue;
        /* The names of photometry and flags are unambiguous. */
        bool is_minor = role > ROLE_G_MAG && role < ROLE_ID && !bindings[role].chosen;
        if (!is_minor && !goes_without_saying(table, bindings, role) &&
            !follows_parallax(table, bindings, role))
            text_printf(&matches, "%s=%s\n", role_name(role), name);
    }
    table_note_list(table, "matched", &matches);
    text_free(&matches);
}

static bool complete_binding(struct table *table, struct binding *bindings, int role,
                             struct error *error)
{
    struct binding *binding = &bindings[role];
    struct meaning meaning = column_meaning(table, binding->column);
    binding->naming = meaning.role == role ? meaning.naming : NAMED_VAGUELY;
    binding->release = meaning.role == role ? meaning.family.release : RELEASE_UNKNOWN;
    binding->is_gaia = strcasestr(column_name(table, binding->column), "gaia") ||
                       (meaning.role == role && meaning.family.is_gaia);
    /* An epoch is in years, however that is spelled. */
    return columns_want(table, binding->column, error) &&
           (!role_unit(role) || role == ROLE_EPOCH || convert_unit(table, bindings, role, error));
}

static bool choose_columns(struct table *table, struct binding *bindings, struct error *error)
{
    const struct read_options *options = table->options;
    for (int role = 0; role < ROLE_COUNT; role++)
        bindings[role] = (struct binding){.column = COLUMN_NONE};
    for (size_t i = 0; i < options->column_count; i++)
        if (!follow_option(table, options->columns[i], bindings, error))
            return false;
    if (options->number_rows)
        bindings[ROLE_ID] = (struct binding){.column = COLUMN_NONE, .chosen = true};
    if (options->pattern && !check_pattern(table, error))
        return false;
    if (options->purpose == READ_VELOCITIES)
        return advice_choose_velocity(table, bindings, error) &&
               rivals_settle(table, bindings, error) && check_velocities(table, bindings, error);
    return rivals_settle(table, bindings, error) &&
           (options->purpose == READ_IDS || check_required(table, bindings, error));
}

bool columns_match(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error)
{
    if (!choose_columns(table, bindings, error))
        return false;
    if (table->options->purpose != READ_IDS)
        note_matches(table, bindings);
    for (int role = 0; role < ROLE_COUNT; role++)
        if (is_bound(bindings, role) && !complete_binding(table, bindings, role, error))
            return false;
    return true;
}
