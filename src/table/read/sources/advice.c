#include "table/read/sources/advice.h"

#include "base/list.h"
#include "table/read/sources/affixes.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The first few are enough, and a hostile file cannot make the search slow. */
enum { MOST_OFFERED = 3, MOST_TRIED = 32, FEWEST_ID_DIGITS = 11 };

void advise(struct table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&table->report->advice, format, arguments);
    va_end(arguments);
    text_append(&table->report->advice, "\n");
}

static int column_count(const struct table *table)
{
    return (int)table->column_count;
}

static bool is_used(const struct binding *bindings, int column)
{
    for (int role = 0; role < ROLE_COUNT; role++)
        if (bindings[role].column == column)
            return true;
    return false;
}

/* "*_a" from parallax_a. False if the name is no parallax with a prefix or a suffix. */
static bool pattern_of_parallax(const char *name, char pattern[LONGEST_NAME + 1])
{
    const char *word = strcasestr(name, "parallax") ? "parallax" : "plx";
    const char *at = strcasestr(name, word);
    if (!at || strlen(name) == strlen(word) || strpbrk(name, "*'[( "))
        return false;
    snprintf(pattern, LONGEST_NAME + 1, "%.*s*%s", (int)(at - name), name, at + strlen(word));
    return true;
}

static bool pattern_gives(const struct table *table, const char *pattern, int role)
{
    for (int i = 0; i < column_count(table); i++) {
        const char *name = column_name(table, i);
        if (!strcasestr(name, "plx") && !strcasestr(name, "parallax"))
            continue;
        struct meaning meaning = name_meaning_under(name, pattern);
        if (meaning.role == role && meaning.family.is_chosen)
            return true;
    }
    return false;
}

int advice_patterns(const struct table *table, int used, struct text *out)
{
    int count = 0, tried = 0;
    char pattern[LONGEST_NAME + 1];
    for (int i = 0; i < column_count(table) && count < MOST_OFFERED && tried < MOST_TRIED; i++) {
        if (i == used || !pattern_of_parallax(column_name(table, i), pattern))
            continue;
        tried++;
        if (pattern_gives(table, pattern, ROLE_PARALLAX_ERROR))
            text_printf(out, "%s--pattern '%s'", count++ ? " or " : "", pattern);
    }
    return count;
}

/* The column whose name makes it the error of `column`, which is read as `role`. */
static int own_error(const struct table *table, int column, int role)
{
    const char *name = column_name(table, column);
    for (int i = 0; i < column_count(table); i++)
        if (name_is_error_of(column_name(table, i), name))
            return i;
    struct meaning value = column_meaning(table, column);
    for (int i = 0; value.role == role && i < column_count(table); i++) {
        struct meaning other = column_meaning(table, i);
        if (other.role == error_role(role) && other.naming == value.naming &&
            families_are_same(&other.family, &value.family))
            return i;
    }
    return COLUMN_NONE;
}

static bool may_be_velocity(const struct table *table, int column)
{
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%s", column_name(table, column));
    if (!name_suggests_velocity(name) || strcasestr(name, "err") || cut_error_mark(name))
        return false;
    int role = column_meaning(table, column).role;
    return role == ROLE_NONE || role == ROLE_RV;
}

/* The one column of velocity errors that no other velocity could own, as VERR is beside VHELIO. */
static int unclaimed_error(const struct table *table, int velocity)
{
    int claimed[MOST_TRIED], count = 0, found = COLUMN_NONE;
    for (int i = 0; i < column_count(table); i++)
        if (i != velocity && may_be_velocity(table, i) &&
            (count == MOST_TRIED ||
             (claimed[count++] = own_error(table, i, ROLE_RV)) == COLUMN_NONE))
            return COLUMN_NONE;
    for (int i = 0; i < column_count(table); i++) {
        bool is_free = column_meaning(table, i).role == ROLE_RV_ERROR;
        for (int k = 0; k < count; k++)
            is_free &= claimed[k] != i;
        if (is_free && found != COLUMN_NONE)
            return COLUMN_NONE;
        found = is_free ? i : found;
    }
    return found;
}

/* The column that most likely holds the error of `column`, which is read as `role`. */
static int likely_error(const struct table *table, int column, int role)
{
    int error = own_error(table, column, role);
    bool is_for_join = role == ROLE_RV && table->options->purpose == READ_VELOCITIES;
    return error == COLUMN_NONE && is_for_join ? unclaimed_error(table, column) : error;
}

/* The same, or else the next column, if its name has no meaning and speaks of an error. */
static int possible_error(const struct table *table, int column, int role)
{
    int error = likely_error(table, column, role), next = column + 1;
    if (error != COLUMN_NONE || next == column_count(table))
        return error;
    const char *name = column_name(table, next);
    bool fits = strcasestr(name, "err") || strcasestr(name, "sig") || strcasestr(name, "unc");
    return fits && column_meaning(table, next).role == ROLE_NONE ? next : COLUMN_NONE;
}

static void append_option(const struct table *table, int role, int column, struct text *out)
{
    text_printf(out, "%s--column %s=", out->length ? " " : "", role_name(role));
    column_spell(table, column, out);
}

/* Gaia's many rv_ columns have no errors, and longer names than a velocity has. */
static bool is_likely_velocity(const struct table *table, int column, bool needs_error)
{
    if (!may_be_velocity(table, column))
        return false;
    const char *name = column_name(table, column);
    int role = column_meaning(table, column).role;
    bool is_flag = name[1] == '_' && !strchr("vV", name[0]); /* as VizieR's n_RV and o_RV are */
    bool is_short = strchr(name, '_') == strrchr(name, '_') &&
                    (strncasecmp(name, "rv", 2) != 0 || strchr("_12", name[2]));
    return !is_flag && (likely_error(table, column, ROLE_RV) != COLUMN_NONE ||
                        (!needs_error && (is_short || role == ROLE_RV)));
}

/* Appends a line of options for each likely velocity that `wanted` admits. Returns how many. */
static int list_velocities(const struct table *table, const struct binding *bindings,
                           bool needs_error, bool (*wanted)(const struct table *, int), int *last,
                           struct text *out)
{
    int count = 0, tried = 0;
    for (int i = 0; i < column_count(table) && count < MOST_OFFERED && tried < MOST_TRIED; i++) {
        if (!name_suggests_velocity(column_name(table, i)) || is_used(bindings, i))
            continue;
        tried++;
        if (!is_likely_velocity(table, i, needs_error) || !wanted(table, i))
            continue;
        struct text options = {0};
        int error = possible_error(table, i, ROLE_RV);
        append_option(table, ROLE_RV, i, &options);
        if (error != COLUMN_NONE)
            append_option(table, ROLE_RV_ERROR, error, &options);
        text_printf(out, "\n  %s", text_string(&options));
        text_free(&options);
        *last = i;
        count++;
    }
    return count;
}

/* The other star of a pair is taken by --pattern. */
static bool is_of_this_star(const struct table *table, int column)
{
    struct meaning meaning = column_meaning(table, column);
    char pattern[2 * LONGEST_NAME + 2];
    snprintf(pattern, sizeof pattern, "%s*%s", meaning.family.prefix, meaning.family.suffix);
    return meaning.role != ROLE_RV || meaning.naming == NAMED_BY_SURVEY || meaning.family.is_gaia ||
           (family_is_plain(&meaning.family) && !table->options->pattern) ||
           !pattern_gives(table, pattern, ROLE_PARALLAX);
}

static bool is_not_gaias(const struct table *table, int column)
{
    const char *name = column_name(table, column);
    struct meaning meaning = column_meaning(table, column);
    return !strcasestr(name, "gaia") &&
           !(meaning.role == ROLE_RV && (meaning.naming == NAMED_AS_ARCHIVE ||
                                         meaning.family.is_gaia || strcasestr(name, "dr2")));
}

bool advice_choose_velocity(const struct table *table, struct binding *bindings,
                            struct error *error)
{
    struct binding *velocity = &bindings[ROLE_RV], *sigma = &bindings[ROLE_RV_ERROR];
    if (!velocity->chosen && !table->options->pattern) {
        struct text options = {0};
        bool needs_error = !sigma->chosen && !columns_give(table, bindings, ROLE_RV_ERROR);
        int count = list_velocities(table, bindings, needs_error, is_not_gaias, &velocity->column,
                                    &options);
        if (count == 0)
            count =
                list_velocities(table, bindings, false, is_not_gaias, &velocity->column, &options);
        velocity->chosen = count > 0;
        if (count > 1)
            error_set(error, ERROR_FAILED,
                      "more than one column holds a radial velocity. Choose one with:%s",
                      text_string(&options));
        text_free(&options);
        if (count > 1)
            return false;
    }
    /* Never another column's error, since the two replace Gaia's together. */
    if (is_bound(bindings, ROLE_RV) && !sigma->chosen)
        *sigma = (struct binding){.column = likely_error(table, velocity->column, ROLE_RV),
                                  .chosen = true};
    return true;
}

static bool looks_corrected(const char *name)
{
    return strcasestr(name, "cor") || strcasestr(name, "zp") || strcasestr(name, "zero");
}

static void advise_on_correction(struct table *table, const struct binding *bindings, int role,
                                 bool is_declared, const char *word)
{
    if (!bindings[role].chosen || !is_bound(bindings, role) || is_declared)
        return;
    const char *name = column_name(table, bindings[role].column);
    if (looks_corrected(name) && !strcasestr(name, "uncor"))
        advise(table,
               "Warning: %s looks corrected already. So that it is not corrected twice, give:\n"
               "  --corrected %s",
               name, word);
}

static bool has_unused(const struct table *table, const struct binding *bindings, int role)
{
    for (int i = 0; i < column_count(table); i++)
        if (!is_used(bindings, i) && column_meaning(table, i).role == role)
            return true;
    return false;
}

/* Whether the error that is in use for a value seems to belong to another column. */
static bool has_foreign_error(const struct table *table, const struct binding *bindings, int role)
{
    int value = bindings[role].column, sigma = bindings[error_role(role)].column;
    /* A corrected value keeps its error. */
    if (sigma == value + 1 || looks_corrected(column_name(table, value)))
        return false;
    if (bindings[role].chosen)
        return has_unused(table, bindings, role);
    /* A join leaves an error's name alone where only one table had that error. */
    return sigma > 0 && !is_used(bindings, sigma - 1) &&
           column_meaning(table, sigma - 1).role == role &&
           column_meaning(table, sigma - 1).naming == column_meaning(table, sigma).naming;
}

static void advise_on_pairing(struct table *table, const struct binding *bindings, int role)
{
    int sigma_role = error_role(role), value = bindings[role].column;
    int used = bindings[sigma_role].column;
    if (value == COLUMN_NONE || used == COLUMN_NONE || bindings[sigma_role].chosen)
        return;
    int likely = bindings[role].chosen ? possible_error(table, value, role) : COLUMN_NONE;
    if (likely == used || (likely == COLUMN_NONE && !has_foreign_error(table, bindings, role)))
        return;
    struct text option = {0};
    if (!bindings[role].chosen)
        append_option(table, role, used - 1, &option);
    else if (likely == COLUMN_NONE)
        text_printf(&option, "--column %s=NAME", role_name(sigma_role));
    else
        append_option(table, sigma_role, likely, &option);
    advise(table,
           "Warning: %s is paired with %s, which seems to be another column's error. If so, "
           "give:\n  %s",
           column_name(table, value), column_name(table, used), text_string(&option));
    text_free(&option);
}

/* For the values from `first` to `last` that have no error. */
static void advise_on_missing_errors(struct table *table, const struct binding *bindings, int first,
                                     int last)
{
    struct text names = {0}, columns = {0}, assumed = {0};
    for (int role = first; role <= last; role += 2) {
        int sigma_role = error_role(role);
        if (!is_bound(bindings, role) || columns_give(table, bindings, sigma_role))
            continue;
        text_append_item(&names, " and ", role_name(sigma_role));
        text_append_item(&assumed, ",", role_name(sigma_role));
        text_append(&assumed, role == ROLE_RV ? "=KM_PER_S" : "=MAS_PER_YR");
        int likely = possible_error(table, bindings[role].column, role);
        if (likely != COLUMN_NONE)
            append_option(table, sigma_role, likely, &columns);
    }
    if (columns.length)
        advise(table, "Velocities need %s. Give --assume, or read a likely column:\n  %s",
               text_string(&names), text_string(&columns));
    else if (names.length)
        advise(table, "Velocities need %s. Give --column, or a constant:\n  --assume %s",
               text_string(&names), text_string(&assumed));
    text_free(&names);
    text_free(&columns);
    text_free(&assumed);
}

static void advise_on_velocities(struct table *table, const struct binding *bindings)
{
    if (!is_bound(bindings, ROLE_PMRA) || !is_bound(bindings, ROLE_PMDEC))
        advise(table, "Velocities need pmra and pmdec, with their errors. If they go by other "
                      "names, give --column pmra=NAME and so on.");
    advise_on_missing_errors(table, bindings, ROLE_PMRA, ROLE_PMDEC);
    advise_on_missing_errors(table, bindings, ROLE_RV, ROLE_RV);
    if (bindings[ROLE_RV].chosen)
        return;

    struct text options = {0};
    bool has_velocity = is_bound(bindings, ROLE_RV);
    int last,
        count = list_velocities(table, bindings, has_velocity, is_of_this_star, &last, &options);
    if (count)
        advise(table, "%s:%s",
               has_velocity ? "Another radial velocity is unused. To read it instead, give"
                            : "No radial_velocity column was found. To read a likely one, give",
               text_string(&options));
    else if (!has_velocity)
        advise(table,
               "No radial_velocity column was found. For 3D velocities, add another survey's "
               "with join, or give --column radial_velocity=NAME.");
    text_free(&options);
}

void advice_on_columns(struct table *table, const struct binding *bindings)
{
    const struct read_options *options = table->options;
    if (options->purpose != READ_SOURCES)
        return;
    advise_on_correction(table, bindings, ROLE_PARALLAX, options->parallax_is_corrected,
                         "parallax");
    advise_on_correction(table, bindings, ROLE_PMRA, options->pm_is_corrected, "pm");
    advise_on_correction(table, bindings, ROLE_RV, options->rv_is_corrected, "rv");
    for (int role = ROLE_PARALLAX; role <= ROLE_RV; role++)
        if (error_role(role) != ROLE_NONE)
            advise_on_pairing(table, bindings, role);
    advise_on_velocities(table, bindings);

    struct text patterns = {0};
    if (!options->pattern && advice_patterns(table, bindings[ROLE_PARALLAX].column, &patterns))
        advise(table, "There are columns for another star or survey. To read those, give:\n  %s",
               text_string(&patterns));
    text_free(&patterns);
}

void advice_on_download(struct table *table, const struct binding *bindings, enum release release)
{
    if (table->options->purpose != READ_SOURCES || table->options->query ||
        release == RELEASE_OTHER || release == RELEASE_SIMULATED)
        return;
    /* These are not needed, or can be worked out. */
    static const char *const spare[] = {"bp_rp", "ecl_lat", "ruwe", "duplicated_source", NULL};
    release = release == RELEASE_UNKNOWN ? RELEASE_DR3 : release;
    for (int role = 0; role < BASIC_FIELD_COUNT; role++)
        if (!columns_give(table, bindings, role) && list_find(spare, role_name(role)) < 0 &&
            field_is_in_archive(&source_fields[role], release)) {
            advise(table, "To fetch the missing columns from Gaia: download --ids-from FILE");
            return;
        }
}

/* Whether the text is a number long enough to be a Gaia id, perhaps after "Gaia DR3 ". */
static bool holds_gaia_id(struct value value)
{
    size_t digits = 0;
    while (value.type == VALUE_TEXT && digits < value.length &&
           strchr("0123456789", value.text[value.length - 1 - digits]))
        digits++;
    return digits >= FEWEST_ID_DIGITS &&
           (digits == value.length || value_starts_with(value, "Gaia"));
}

void advice_likely_id(struct table *table, const struct binding *bindings)
{
    for (int i = 0; i < column_count(table); i++) {
        const char *name = column_name(table, i);
        bool is_named_so = strcasecmp(name, "gaia") == 0 || strcasestr(name, "source_id") ||
                           (strcasestr(name, "gaia") && strcasestr(name, "id"));
        /* A format need not decode a column that is not wanted, so others are judged by name. */
        if (i != bindings[ROLE_ID].column && is_used(bindings, i)
                ? i != bindings[ROLE_NAME].column || !holds_gaia_id(value_trimmed(table->values[i]))
                : !is_named_so && strcasecmp(name, "id") != 0)
            continue;
        struct text option = {0};
        append_option(table, ROLE_ID, i, &option);
        advise(table, "If %s holds Gaia's ids, give %s.", name, text_string(&option));
        text_free(&option);
        return;
    }
}
