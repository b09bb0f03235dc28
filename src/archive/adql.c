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
        {"gaiadr1.", RELEASE_DR1, ""},      {"gaiadr2.", RELEASE_DR2, ""},
        {"gaiaedr3.", RELEASE_DR3, "dr2_"}, {"gaiadr3.", RELEASE_DR3, ""},
        {"gaiadr4.", RELEASE_DR4, ""},
    };
    if (!is_table_name(name))
        return usage_failure(error,
                             "'%s' is not a table's name; give one such as gaiadr2.gaia_source, "
                             "or a whole query with --adql",
                             name);
    *table = (struct archive_table){name, RELEASE_UNKNOWN, ""};
    for (size_t i = 0; i < COUNT_OF(schemas); i++)
        if (strncasecmp(name, schemas[i].name, strlen(schemas[i].name)) == 0)
            *table = (struct archive_table){name, schemas[i].release, schemas[i].rv_prefix};
    return table->release != RELEASE_DR1 ||
           usage_failure(error,
                         "%s is of DR1, which has no radial velocities; choose a later "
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
                             "'%s' is of another release than %s, where that id may be another "
                             "star; name its release's table with --table",
                             string, table->name);
    return true;
}

static bool has_column(const struct archive_table *table, const char *name)
{
    static const char *const since_edr3[] = {"nu_eff_used_in_astrometry", "pseudocolour", "ruwe"};
    for (size_t i = 0; i < COUNT_OF(since_edr3); i++)
        if (table->release == RELEASE_DR2 && strcmp(name, since_edr3[i]) == 0)
            return false;
    return true;
}

/* Appends "COLUMNS FROM TABLE", in lines that fit a terminal. */
static void append_selection(struct text *out, const struct archive_table *table,
                             const char *first_columns)
{
    size_t line_start = out->length;
    text_printf(out, "%ssource_id, designation", first_columns);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const char *name = source_fields[i].name;
        if (!has_column(table, name))
            continue;
        bool wrap = out->length - line_start + strlen(name) > 64;
        line_start = wrap ? out->length : line_start;
        text_printf(out, ",%s%s%s", wrap ? "\n  " : " ",
                    strstr(name, "radial_velocity") ? table->rv_prefix : "", name);
    }
    text_printf(out, "\nFROM %s\n", table->name);
}

void adql_ids(struct text *out, const struct archive_table *table, const int64_t *ids, size_t count)
{
    append_selection(out, table, "SELECT ");
    text_append(out, "WHERE source_id IN (");
    for (size_t i = 0; i < count; i++)
        text_printf(out, "%" PRId64 "%s", ids[i], i + 1 < count ? ", " : ")");
}

void adql_cone(struct text *out, const struct archive_table *table, const struct cone *cone,
               double low_dec_deg, double high_dec_deg)
{
    append_selection(out, table, "SELECT ");
    text_printf(out, "WHERE 1 = CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', %s, %s, %s))",
                number_exact(cone->ra_deg).text, number_exact(cone->dec_deg).text,
                number_exact(cone->radius_deg).text);
    if (isfinite(low_dec_deg))
        text_printf(out, "\n  AND dec >= %s", number_exact(low_dec_deg).text);
    if (isfinite(high_dec_deg))
        text_printf(out, "\n  AND dec < %s", number_exact(high_dec_deg).text);
}

void adql_draw(struct text *out, const struct archive_table *table, const struct draw *draw)
{
    struct number_text margin = number_exact(draw->margin_mas);
    append_selection(out, table, "SELECT random_index, ");
    text_printf(out, "WHERE random_index BETWEEN %" PRId64 " AND %" PRId64 "\n", draw->first_index,
                draw->last_index);
    text_printf(out, "  AND %sradial_velocity IS NOT NULL\n", table->rv_prefix);
    if (draw->low > 0)
        text_printf(out, "  AND parallax_error >= %s * (parallax - %s)\n",
                    number_exact(draw->low).text, margin.text);
    text_printf(out, "  AND parallax_error < %s * (parallax + %s)\nORDER BY random_index",
                number_exact(draw->high).text, margin.text);
}

void adql_last_star(struct text *out, const struct archive_table *table)
{
    append_selection(out, table, "SELECT TOP 1 random_index, ");
    text_append(out, "ORDER BY random_index DESC");
}
