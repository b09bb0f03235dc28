#include "table/read/sources/fields.h"

#include "astro/placeholders.h"
#include "astro/units.h"
#include "base/number_padded.h"
#include "table/read/sources/advice.h"
#include "table/read/sources/sexagesimal.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

_Static_assert((int)NUMBER_PADDING <= (int)STREAM_PADDING, "the parser reads beyond a text");

enum { LONGEST_POSITION = 64, HOURS_PER_TURN = 24 };

/* Gaia's velocity keeps the archive's name, or is named as the parallax beside it is. */
static bool velocity_is_external(const struct table *table, const struct binding *bindings)
{
    const struct binding *velocity = &bindings[ROLE_RV];
    if (!is_bound(bindings, ROLE_RV) || velocity->is_gaia)
        return false;
    const char *name = column_name(table, velocity->column);
    if (table->options->purpose == READ_VELOCITIES)
        return true;
    if (velocity->naming == NAMED_BY_ALIAS)
        return bindings[ROLE_PARALLAX].naming == NAMED_AS_ARCHIVE && !strcasestr(name, "dr2") &&
               !strcasestr(name, "radial_velocity");
    return velocity->naming != NAMED_AS_ARCHIVE;
}

static void mark_blank(struct field_reader *reader)
{
    struct table *table = reader->table;
    reader->blank = source_blank();
    bool is_stated = columns_give(table, reader->bindings, ROLE_RV_IS_EXTERNAL);
    if (!is_stated && velocity_is_external(table, reader->bindings)) {
        reader->blank.rv_is_external = 1;
        table_note(table, "took %s as not Gaia's (if it is, give --assume rv_is_external=0)",
                   column_name(table, reader->bindings[ROLE_RV].column));
    }
}

void fields_open(struct field_reader *reader, struct table *table, const struct binding *bindings)
{
    *reader = (struct field_reader){.table = table, .bindings = bindings};
    mark_blank(reader);
    for (int role = 0; role < FIELD_COUNT; role++) {
        const struct binding *binding = &bindings[role];
        if (!is_bound(bindings, role) || role == ROLE_EPOCH)
            continue;
        bool is_plain =
            !table->decimal_comma && !binding->converted && source_fields[role].kind == FIELD_REAL;
        reader->bound[reader->bound_count++] =
            (struct bound_field){role, is_plain ? &table->values[binding->column] : NULL};
    }
    for (int role = ROLE_PARALLAX_OVER_ERROR; role <= ROLE_DEC_SIGN; role++)
        reader->derives |= is_bound(bindings, role);
    /* Hipparcos gives RArad in radians, and VizieR serves the same column in degrees. */
    reader->may_be_radians = is_bound(bindings, ROLE_RA) && !bindings[ROLE_RA].has_unit &&
                             strcasestr(column_name(table, bindings[ROLE_RA].column), "rad") &&
                             !strcasestr(column_name(table, bindings[ROLE_RA].column), "deg");
}

/* In single and in double precision. */
double unless_fill_value(struct table *table, double number)
{
    if (!(fabs(number / 1e20 - 1) < FLT_EPSILON))
        return number;
    table_note(table, "assumed that 1e20, astropy's fill value, means missing");
    return NAN;
}

static bool read_number(struct field_reader *reader, int role, double *number)
{
    struct table *table = reader->table;
    const struct binding *binding = &reader->bindings[role];
    const struct field *field = &source_fields[role];
    if (field->kind == FIELD_BOOLEAN)
        return value_flag(table->values[binding->column], table->decimal_comma, number);
    if (!value_number(table->values[binding->column], table->decimal_comma, number))
        return false;
    *number = unless_fill_value(table, *number);
    if (is_placeholder(field, *number)) {
        reader->placeholders[role]++;
        *number = NAN;
    }
    if (binding->converted)
        *number = (double)(*number * binding->factor);
    if (field->kind == FIELD_INTEGER)
        return isnan(*number) || (fabs(*number) <= INT32_MAX && *number == (int32_t)*number);
    return !isinf(*number);
}

static void reject_field(struct table *table, const struct binding *binding, enum field_kind kind)
{
    static const char *const expected[] = {[FIELD_REAL] = "a number",
                                           [FIELD_INTEGER] = "a whole number",
                                           [FIELD_BOOLEAN] = "true or false"};
    double number;
    bool other_mark = kind == FIELD_REAL && table->values[binding->column].type == VALUE_TEXT &&
                      !binding->converted &&
                      value_number(table->values[binding->column], !table->decimal_comma, &number);
    char reason[TALLY_REASON_SIZE];
    snprintf(reason, sizeof reason, "where %.64s %s%s", column_name(table, binding->column),
             other_mark ? "may have a decimal mark or a thousands mark" : "is not ",
             other_mark ? "" : expected[kind]);
    table_reject(table, reason);
}

/* READ_END means that the row was rejected. */
static enum read_status read_sexagesimal(struct field_reader *reader, int role, double *degrees,
                                         struct error *error)
{
    struct table *table = reader->table;
    const struct binding *binding = &reader->bindings[role];
    struct text text = {0};
    value_string(table->values[binding->column], &text);
    enum sexagesimal_unit unit;
    bool is_read =
        text.length < LONGEST_POSITION && sexagesimal_parse(text_string(&text), degrees, &unit);
    /* A spreadsheet takes 14:29:42.9 for a time, and saves it as 29:42.9. */
    const char *colon = strchr(text_string(&text), ':');
    bool is_cut = colon && !strchr(colon + 1, ':');
    text_free(&text);
    if (!is_read || is_cut) {
        if (is_read)
            table_reject(table, "with only two parts of a sexagesimal position, as a spreadsheet "
                                "leaves it");
        else
            reject_field(table, binding, FIELD_REAL);
        return READ_END;
    }
    reader->met_sexagesimal = true;
    bool in_degrees = role == ROLE_DEC || (binding->has_unit && !binding->converted);
    if (unit == SEXAGESIMAL_DEGREES || (unit == SEXAGESIMAL_UNSTATED && in_degrees))
        return READ_ROW;
    if (fabs(*degrees) > HOURS_PER_TURN) {
        const char *name = column_name(table, binding->column);
        error_set(error, ERROR_FAILED,
                  "%s %lld: %s is sexagesimal and above 24, so it is not in hours. If the column "
                  "is in degrees, name it '%s [d:m:s]'",
                  table->report->place_word, (long long)table->place, name, name);
        return READ_FAILED;
    }
    *degrees *= DEGREES_PER_HOUR;
    return READ_ROW;
}

/* For a value that is no number. READ_END means that the row was rejected. */
static enum read_status read_otherwise(struct field_reader *reader, int role, double *number,
                                       struct error *error)
{
    if (role == ROLE_RA || role == ROLE_DEC)
        return read_sexagesimal(reader, role, number, error);
    if (role != ROLE_RV && role != ROLE_RV_ERROR) {
        reject_field(reader->table, &reader->bindings[role], source_fields[role].kind);
        return READ_END;
    }
    /* Lists have remarks such as "SB2" here, and the star still has a position. */
    if (reader->first_unreadable_place == 0)
        reader->first_unreadable_place = reader->table->place;
    reader->unreadable_velocities++;
    *number = NAN;
    return READ_ROW;
}

/* NaN unless the role has a column, with a number in this row. */
static double other_number(const struct field_reader *reader, int role)
{
    const struct binding *binding = &reader->bindings[role];
    double number;
    if (!value_number(bound_value(reader->table, reader->bindings, role),
                      reader->table->decimal_comma, &number))
        return NAN;
    return binding->converted ? (double)(number * binding->factor) : number;
}

/* The ellipse's major axis points `angle` east of north. Its covariance is
 * major² u uᵀ + minor² v vᵀ, with u = (sin, cos) and v = (cos, −sin) in (east, north). */
static void derive_from_ellipse(const struct field_reader *reader, int major_role, enum input east,
                                struct source *source)
{
    double major = other_number(reader, major_role), minor = other_number(reader, major_role + 1);
    double angle = other_number(reader, major_role + 2);
    if (!(major >= 0 && minor >= 0) || (isnan(angle) && major != minor))
        return;
    angle = isnan(angle) ? 0 : angle;
    /* Exact for the usual ellipse, which lies along the axes. */
    bool is_across = fabs(fmod(angle, 180)) == 90;
    double sine = is_across ? 1 : sin(angle * RADIANS_PER_DEGREE);
    double cosine = is_across ? 0 : cos(angle * RADIANS_PER_DEGREE);
    double *sigma = &source->error[east];
    sigma[0] = hypot(major * sine, minor * cosine);
    sigma[1] = hypot(major * cosine, minor * sine);
    double covariance = (major * major - minor * minor) * sine * cosine;
    source->correlation[correlation_index((int)east, (int)east + 1)] =
        covariance == 0 ? 0 : covariance / (sigma[0] * sigma[1]);
}

/* The sign has a column of its own, or stands before the degrees, which may be -00. */
static double declination_from_parts(const struct field_reader *reader)
{
    struct value sign = bound_value(reader->table, reader->bindings, ROLE_DEC_SIGN);
    struct value whole = bound_value(reader->table, reader->bindings, ROLE_DEC_DEGREES);
    double degrees = other_number(reader, ROLE_DEC_DEGREES);
    bool is_south = value_is(sign, "-") || value_is(sign, "\u2212") || signbit(degrees) ||
                    (whole.type == VALUE_TEXT && value_starts_with(whole, "-"));
    return (is_south ? -1 : 1) * sexagesimal_sum(fabs(degrees),
                                                 other_number(reader, ROLE_DEC_MINUTES),
                                                 other_number(reader, ROLE_DEC_SECONDS));
}

static void derive_fields(const struct field_reader *reader, struct source *source)
{
    const struct binding *bindings = reader->bindings;
    if (!is_bound(bindings, ROLE_RA))
        source->value[INPUT_RA] =
            DEGREES_PER_HOUR * sexagesimal_sum(other_number(reader, ROLE_RA_HOURS),
                                               other_number(reader, ROLE_RA_MINUTES),
                                               other_number(reader, ROLE_RA_SECONDS));
    if (!is_bound(bindings, ROLE_DEC))
        source->value[INPUT_DEC] = declination_from_parts(reader);
    if (!is_bound(bindings, ROLE_PARALLAX_ERROR)) {
        double ratio = other_number(reader, ROLE_PARALLAX_OVER_ERROR);
        double sigma = source->value[INPUT_PARALLAX] / ratio;
        source->error[INPUT_PARALLAX] = isfinite(sigma) && sigma != 0 ? fabs(sigma) : NAN;
    }
    if (!is_bound(bindings, ROLE_RA_ERROR))
        derive_from_ellipse(reader, ROLE_POSITION_MAJOR, INPUT_RA, source);
    if (!is_bound(bindings, ROLE_PMRA_ERROR))
        derive_from_ellipse(reader, ROLE_PM_MAJOR, INPUT_PMRA, source);
}

/* A value and its error go together, and count as one. `counted` is the count before this row. */
static void drop_false_motion(struct field_reader *reader, enum input input, int role,
                              int64_t counted, struct source *source)
{
    int64_t *counts = &reader->placeholders[role];
    if (counts[0] == counted && counts[1] == 0 &&
        !is_false_motion(input, source->value[input], source->error[input]))
        return;
    source->value[input] = source->error[input] = NAN;
    counts[0] = counted + 1;
    counts[1] = 0;
}

static void apply_options(struct field_reader *reader, struct source *source)
{
    const struct read_options *options = reader->table->options;
    for (size_t i = 0; i < options->assumption_count; i++) {
        const struct assumption *assumption = &options->assumptions[i];
        int measured = value_role((int)(assumption->field - source_fields));
        double *number = source_field(source, assumption->field);
        if (!isnan(*number) ||
            (measured != ROLE_NONE && isnan(source_get(source, &source_fields[measured]))))
            continue;
        *number = assumption->value;
        if (measured != ROLE_NONE)
            source->error_is_assumed = 1;
        reader->assumed[i]++;
    }
    if (options->parallax_is_corrected)
        source->parallax_is_corrected = 1;
    if (options->pm_is_corrected)
        source->pm_is_corrected = 1;
    if (options->rv_is_corrected)
        source->rv_is_corrected = 1;
    if (isnan(source->value[INPUT_RV]))
        source->rv_is_external = NAN;
}

enum read_status fields_read(struct field_reader *reader, struct source *source,
                             struct error *error)
{
    reader->blank.id = source->id;
    reader->blank.release = source->release;
    *source = reader->blank;
    int64_t pmra_count = reader->placeholders[ROLE_PMRA], rv_count = reader->placeholders[ROLE_RV];
    int64_t pmdec_count = reader->placeholders[ROLE_PMDEC];

    for (int i = 0; i < reader->bound_count; i++) {
        int role = reader->bound[i].role;
        const struct value *plain = reader->bound[i].plain;
        double *number = source_field(source, &source_fields[role]);
        bool is_ordinary =
            plain && plain->type == VALUE_TEXT &&
            number_parse_padded(plain->text, plain->length, number) &&
            fabs(*number) < (role == ROLE_RA ? LARGEST_RA_DEG : SMALLEST_PLACEHOLDER);
        if (is_ordinary || read_number(reader, role, number))
            continue;
        enum read_status status = read_otherwise(reader, role, number, error);
        if (status != READ_ROW)
            return status;
    }
    if (reader->derives)
        derive_fields(reader, source);

    if (fabs(source->value[INPUT_RA]) > LARGEST_RA_DEG) {
        reader->placeholders[ROLE_RA]++;
        source->value[INPUT_RA] = NAN;
    }
    if (fabs(source->value[INPUT_RA]) > 2 * M_PI || fabs(source->value[INPUT_DEC]) > M_PI / 2)
        reader->may_be_radians = false;
    reader->velocities += !isnan(source->value[INPUT_RV]);
    reader->velocities_too_fast += fabs(source->value[INPUT_RV]) > FASTEST_KMS;
    drop_false_motion(reader, INPUT_PMRA, ROLE_PMRA, pmra_count, source);
    drop_false_motion(reader, INPUT_PMDEC, ROLE_PMDEC, pmdec_count, source);
    drop_false_motion(reader, INPUT_RV, ROLE_RV, rv_count, source);
    apply_options(reader, source);
    return READ_ROW;
}

static void note_placeholders(const struct field_reader *reader)
{
    struct text counts = {0};
    for (int role = 0; role < FIELD_COUNT; role++)
        if (reader->placeholders[role])
            text_printf(&counts, "%s in %s\n", number_grouped(reader->placeholders[role]).text,
                        role_name(role));
    table_note_list(reader->table, "placeholders taken as missing", &counts);
    text_free(&counts);
    /* The slow ones of such a column would be taken for km/s. */
    if (2 * reader->velocities_too_fast > reader->velocities &&
        !reader->bindings[ROLE_RV].has_unit) {
        const char *name = column_name(reader->table, reader->bindings[ROLE_RV].column);
        advise(reader->table,
               "Warning: most values of %s are above %g km/s. If they are in m/s, all are misread: "
               "name the column '%s [m/s]'.",
               name, FASTEST_KMS, name);
    }
    if (reader->unreadable_velocities)
        table_note(reader->table, "radial velocity taken as missing: %s with text, from %s %lld",
                   number_counted(reader->unreadable_velocities, "cell").text,
                   reader->table->report->place_word, (long long)reader->first_unreadable_place);
}

static void note_derivations(const struct field_reader *reader)
{
    struct table *table = reader->table;
    const struct binding *bindings = reader->bindings;
    if (reader->met_sexagesimal || is_bound(bindings, ROLE_RA_HOURS))
        table_note(table, "converted sexagesimal positions to degrees");
    if (is_bound(bindings, ROLE_PARALLAX_OVER_ERROR) && !is_bound(bindings, ROLE_PARALLAX_ERROR))
        table_note(table, "derived parallax_error from %s",
                   column_name(table, bindings[ROLE_PARALLAX_OVER_ERROR].column));
    if (is_bound(bindings, ROLE_POSITION_MAJOR) || is_bound(bindings, ROLE_PM_MAJOR))
        table_note(table, "converted error ellipses to errors and correlations");
    for (size_t i = 0; i < table->options->assumption_count; i++) {
        const struct assumption *assumption = &table->options->assumptions[i];
        table_note(table, "assumed %s = %s for %s that had none", assumption->field->name,
                   number_exact(assumption->value).text,
                   number_counted(reader->assumed[i], "row").text);
    }
}

bool fields_conclude(struct field_reader *reader, struct error *error)
{
    const struct table *table = reader->table;
    note_placeholders(reader);
    note_derivations(reader);
    if (!reader->may_be_radians || table->report->rows == tally_total(&table->report->rejected))
        return true;
    const char *name = column_name(table, reader->bindings[ROLE_RA].column);
    return failure(error,
                   "column %s has no unit, and its values could be radians or degrees. Name it "
                   "'%s [rad]' or '%s [deg]', and the declination likewise",
                   name, name, name);
}
