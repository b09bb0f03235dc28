#include "archive/adql.h"

#include "base/array.h"
#include "base/list.h"
#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* ADQL's regular identifiers, joined by dots: [[catalog.]schema.]table. */
static bool is_table_name(const char *name)
{
    for (int parts = 1; parts <= 3 && strspn(name, LETTERS) > 0; parts++) {
        name += strspn(name, LETTERS "0123456789_");
        if (*name != '.')
            return *name == '\0';
        name++;
    }
    return false;
}

bool archive_table_parse(const char *name, struct archive_table *table, struct error *error)
{
    static const struct archive_table schemas[] = {
        {"gaiadr1.", RELEASE_DR1, false}, {"gaiadr2.", RELEASE_DR2, false},
        {"gaiaedr3.", RELEASE_DR3, true}, {"gaiadr3.", RELEASE_DR3, false},
        {"gaiadr4.", RELEASE_DR4, false},
    };
    if (!is_table_name(name))
        return usage_failure(error,
                             "'%s' is not a table name; give one such as gaiadr2.gaia_source, "
                             "or a whole query with --adql",
                             name);
    *table = (struct archive_table){name, RELEASE_UNKNOWN, false};
    for (size_t i = 0; i < COUNT_OF(schemas); i++)
        if (strncasecmp(name, schemas[i].name, strlen(schemas[i].name)) == 0)
            *table =
                (struct archive_table){name, schemas[i].release, schemas[i].has_dr2_velocities};
    return table->release != RELEASE_DR1 ||
           usage_failure(error,
                         "%s belongs to DR1, which has no radial velocities; choose a later "
                         "release, or name the columns with --adql",
                         name);
}

bool cone_parse(const char *string, struct cone *cone, struct error *error)
{
    double numbers[3] = {0};
    size_t count = list_parse_numbers(string, ',', numbers, 3);
    *cone = (struct cone){numbers[0], numbers[1], numbers[2]};
    const char *fault = NULL;
    if (count != 3)
        fault = "it is not three numbers";
    else if (cone->ra_deg < 0 || cone->ra_deg > 360)
        fault = "RA must be from 0 to 360";
    else if (fabs(cone->dec_deg) > 90)
        fault = "DEC must be from -90 to 90";
    else if (cone->radius_deg <= 0 || cone->radius_deg > 90)
        fault = "RADIUS must be above 0 and at most 90";
    return !fault || usage_failure(error,
                                   "--cone '%s': %s; give RA,DEC,RADIUS in degrees, such as "
                                   "132.85,11.81,0.5",
                                   string, fault);
}

bool source_id_parse(const char *string, const struct archive_table *table, int64_t *id,
                     struct error *error)
{
    enum release release = release_from_designation(string, id);
    if (release == RELEASE_UNKNOWN && !number_parse_integer(string, strlen(string), id))
        *id = 0;
    if (*id <= 0 || release == RELEASE_SIMULATED)
        return usage_failure(error, "'%s' is not a Gaia source_id; give all of its digits", string);
    if (release != RELEASE_UNKNOWN && table->release != RELEASE_UNKNOWN &&
        release != table->release)
        return usage_failure(error,
                             "'%s' is from a different release than %s, where the same id may be "
                             "another star; choose the matching table with --table",
                             string, table->name);
    return true;
}

static bool has_column(const struct archive_table *table, size_t field_index)
{
    const struct field *field = &source_fields[field_index];
    if (table->release == RELEASE_UNKNOWN)
        return field_index < BASIC_FIELD_COUNT;
    bool is_for_dr3_velocities = field->offset == offsetof(struct source, grvs_mag) ||
                                 field->offset == offsetof(struct source, rv_template_teff);
    return field_is_in_archive(field, table->release) &&
           !(table->has_dr2_velocities && is_for_dr3_velocities);
}

static const char *rv_prefix(const struct archive_table *table)
{
    return table->has_dr2_velocities ? "dr2_" : "";
}

/* Appends "COLUMNS FROM TABLE", in lines that fit a terminal. */
static void append_selection(struct text *out, const struct archive_table *table,
                             const char *first_columns)
{
    size_t line_start = out->length;
    text_printf(out, "%ssource_id, designation", first_columns);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const char *name = source_fields[i].name;
        if (!has_column(table, i))
            continue;
        bool wrap = out->length - line_start + strlen(name) > 64;
        line_start = wrap ? out->length : line_start;
        text_printf(out, ",%s%s%s", wrap ? "\n  " : " ",
                    strstr(name, "radial_velocity") ? rv_prefix(table) : "", name);
    }
    text_printf(out, "\nFROM %s\n", table->name);
}

static void append_output(struct text *out, enum adql_output output,
                          const struct archive_table *table)
{
    if (output == ADQL_COUNT)
        text_printf(out, "SELECT COUNT(*) AS " ADQL_COUNT_COLUMN "\nFROM %s\n", table->name);
    else
        append_selection(out, table, "SELECT ");
}

void adql_ids(struct text *out, enum adql_output output, const struct archive_table *table,
              const int64_t *ids, size_t count)
{
    append_output(out, output, table);
    text_append(out, "WHERE source_id IN (");
    for (size_t i = 0; i < count; i++)
        text_printf(out, "%" PRId64 "%s", ids[i], i + 1 < count ? ", " : ")");
}

void adql_cone(struct text *out, enum adql_output output, const struct archive_table *table,
               const struct cone *cone, double low_dec_deg, double high_dec_deg)
{
    append_output(out, output, table);
    text_printf(out, "WHERE 1 = CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', %s, %s, %s))",
                number_exact(cone->ra_deg).text, number_exact(cone->dec_deg).text,
                number_exact(cone->radius_deg).text);
    if (isfinite(low_dec_deg))
        text_printf(out, "\n  AND dec >= %s", number_exact(low_dec_deg).text);
    if (isfinite(high_dec_deg))
        text_printf(out, "\n  AND dec < %s", number_exact(high_dec_deg).text);
}

void adql_bins(struct text *out, const struct archive_table *table, const struct bin_filter *filter)
{
    struct number_text margin = number_exact(filter->margin_mas);
    append_selection(out, table, "SELECT random_index, ");
    text_printf(out, "WHERE random_index BETWEEN %" PRId64 " AND %" PRId64 "\n",
                filter->first_index, filter->last_index);
    text_printf(out, "  AND %sradial_velocity IS NOT NULL\n", rv_prefix(table));
    if (filter->low > 0)
        text_printf(out, "  AND parallax_error >= %s * (parallax - %s)\n",
                    number_exact(filter->low).text, margin.text);
    text_printf(out, "  AND parallax_error < %s * (parallax + %s)\nORDER BY random_index",
                number_exact(filter->high).text, margin.text);
}

void adql_last_star(struct text *out, const struct archive_table *table)
{
    append_selection(out, table, "SELECT TOP 1 random_index, ");
    text_append(out, "ORDER BY random_index DESC");
}
