#include "table/read/ids.h"

#include "table/read/sources/advice.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_DESIGNATION = 48,
    /* A real id this long has at most an even chance of fitting a double; this many in a row are
     * unlikely to be an accident. */
    TELLING_BITS = 60,
    TELLING_COUNT = 5,
    /* Most real ids are multiples of 128, so each final zero has a chance of one in five. */
    TELLING_ZEROS = 4,
};

static const int64_t exact_in_double = INT64_C(1) << 53, exact_in_float = INT64_C(1) << 24;
static const int64_t seventeen_digits = INT64_C(10000000000000000); /* a spreadsheet keeps 15 */

enum id_form { FORM_MISSING, FORM_EXACT, FORM_FLOAT, FORM_OTHER };

struct id {
    enum id_form form;
    int64_t number;
    enum release release; /* if it was written as a designation */
};

/* Python prints a string of bytes as b'...'. */
static struct value without_bytes_mark(struct value value)
{
    bool is_marked = value.type == VALUE_TEXT && value.length > 3 &&
                     value_starts_with(value, "b'") && value.text[value.length - 1] == '\'';
    return is_marked ? value_trimmed(value_of_text(value.text + 2, value.length - 3)) : value;
}

static struct value value_in(const struct table *table, const struct binding *binding)
{
    return without_bytes_mark(bound_value(table, binding, 0));
}

static enum release read_designation(struct value value, int64_t *id)
{
    char text[LONGEST_DESIGNATION];
    if (value.type != VALUE_TEXT || value.length >= sizeof text)
        return RELEASE_UNKNOWN;
    size_t length = 0;
    for (size_t i = 0; i < value.length; i++) /* a no-break space, C2 A0, becomes a plain one */
        if (value.text[i] != '\xc2')
            text[length++] = value.text[i] == '\xa0' ? ' ' : value.text[i];
    text[length] = '\0';
    enum release release = release_from_designation(text, id);
    return *id >= 0 ? release : RELEASE_UNKNOWN;
}

/* Without the ' or ="..." that keep a spreadsheet from rounding it. */
static struct value unprotected(struct value value)
{
    while (value.length && strchr("'=\"", value.text[0]))
        value.text++, value.length--;
    while (value.length && strchr("'\"", value.text[value.length - 1]))
        value.length--;
    return value_of_text(value.text, value.length);
}

/* "12.0" lost nothing on its way through a double. "1.2E+11" may have. */
static bool parse_small_whole(struct value value, int64_t *id)
{
    size_t length = value.length;
    while (length > 0 && value.text[length - 1] == '0')
        length--;
    return length > 0 && strchr(".,", value.text[length - 1]) &&
           number_parse_integer(value.text, length - 1, id) && *id < exact_in_double;
}

static enum id_form read_id(struct value value, int64_t *id, enum release *release)
{
    if (value.type == VALUE_INTEGER) {
        *id = value.integer;
        return FORM_EXACT;
    }
    if (value.type == VALUE_REAL) {
        if (!(fabs(value.real) < (double)exact_in_float) || value.real != rint(value.real))
            return FORM_FLOAT;
        *id = (int64_t)value.real;
        return FORM_EXACT;
    }
    if (value.type == VALUE_TEXT && number_parse_integer(value.text, value.length, id))
        return FORM_EXACT;
    if (value_is_missing(value))
        return FORM_MISSING;
    value = unprotected(value);
    if (number_parse_integer(value.text, value.length, id) || parse_small_whole(value, id) ||
        (*release = read_designation(value, id)) != RELEASE_UNKNOWN)
        return FORM_EXACT;
    double number;
    bool has_mark = memchr(value.text, '.', value.length) ||
                    memchr(value.text, ',', value.length) ||
                    memchr(value.text, 'e', value.length) || memchr(value.text, 'E', value.length);
    return has_mark && (value_number(value, false, &number) || value_number(value, true, &number))
               ? FORM_FLOAT
               : FORM_OTHER;
}

/* A column that is merely called Gaia may hold a magnitude or a flag. */
static bool holds_ids(const struct table *table, const struct binding *binding)
{
    if (binding->column == COLUMN_NONE || binding->chosen || binding->naming != NAMED_VAGUELY)
        return binding->column != COLUMN_NONE;
    struct id id = {0};
    return read_id(value_in(table, binding), &id.number, &id.release) == FORM_EXACT &&
           id.number >= SMALLEST_GAIA_ID;
}

/* The first row shows whether a `designation` column is Gaia's, or another catalogue's. */
static void start(struct id_history *history, struct table *table, const struct binding *bindings,
                  bool designated)
{
    history->started = true;
    bool has_ids = holds_ids(table, &bindings[ROLE_ID]);
    history->has_designations =
        designated || (bindings[ROLE_DESIGNATION].column != COLUMN_NONE &&
                       value_is_missing(value_in(table, &bindings[ROLE_DESIGNATION])));
    table->report->numbered_by_row =
        table->options->number_rows || !(has_ids || history->has_designations);
    if (table->report->numbered_by_row && table->options->purpose == READ_SOURCES &&
        !table->options->number_rows)
        advice_likely_id(table, bindings);
    if (table->report->numbered_by_row)
        table_note(table, "%ssources are numbered by row; these are not Gaia ids",
                   table->options->number_rows ? "" : "no source_id: ");
    else if (!has_ids)
        table_note(table, "no source_id: ids are taken from %s",
                   column_name(table, bindings[ROLE_DESIGNATION].column));
}

static enum id_status refuse_float(const struct table *table, const struct binding *binding,
                                   struct error *error)
{
    struct text shown = {0};
    value_string(value_in(table, binding), &shown);
    error_set(error, ERROR_FAILED,
              "column %s holds %s: the ids went through a floating-point number, as in a "
              "spreadsheet, and lost digits. No designation restores them. Export the ids again as "
              "integers or text, or use --number-rows to number the sources by row",
              column_name(table, binding->column), text_string(&shown));
    error_locate(error, "%s %lld", table->report->place_word, (long long)table->place);
    text_free(&shown);
    return ID_FAILED;
}

/* A double keeps 53 bits of an id, and a spreadsheet or a printed double 15 to 17 digits. */
static bool may_be_rounded(int64_t id)
{
    if (id < exact_in_double)
        return false;
    int lost_bits = 64 - __builtin_clzll((uint64_t)id) - DBL_MANT_DIG;
    return id % (INT64_C(1) << lost_bits) == 0 || id % 100 == 0;
}

/* Whether the two agree in the 15 digits that even a spreadsheet keeps. */
static bool differ_by_rounding(int64_t id, int64_t designated)
{
    return id >= 0 && designated >= 0 && llabs(id - designated) <= designated / 100000000000000;
}

/* Lets the designation's number stand for the id, unless the user chose a column that disagrees. */
static void prefer_designation(struct id_history *history, bool chosen, int64_t designated,
                               struct id *id)
{
    bool differs = id->form == FORM_EXACT && id->number != designated;
    if (id->form == FORM_FLOAT || (differs && differ_by_rounding(id->number, designated)))
        history->mended++;
    else if (differs && chosen)
        return;
    else
        history->overruled += differs;
    id->form = FORM_EXACT;
    id->number = designated;
}

/* Gathers the signs that ids which no designation confirms have been rounded. */
static void weigh_roundness(struct id_history *history, int64_t id)
{
    if (id >> TELLING_BITS)
        ++*(may_be_rounded(id) ? &history->round_ids : &history->uneven_ids);
    if (id < seventeen_digits)
        return;
    history->has_full_digits |= id % 100 != 0;
    for (; id % 10 == 0; id /= 10)
        history->final_zeros++;
}

/* Why an id that no designation confirms cannot be used, or NULL. */
static const char *fault_of(struct id_history *history, const struct id *id)
{
    history->has_gaps |= id->form == FORM_MISSING;
    if (id->form == FORM_MISSING)
        return "with no source_id";
    if (id->form == FORM_OTHER || id->number < 0)
        return "with a source_id that is not a whole number (--number-rows ignores ids)";
    if (id->form == FORM_FLOAT || (history->mended && may_be_rounded(id->number)))
        return "with a source_id that went through a float, and no designation (--number-rows "
               "ignores ids)";
    weigh_roundness(history, id->number);
    return NULL;
}

enum id_status ids_read(struct id_history *history, struct table *table,
                        const struct binding bindings[ROLE_COUNT], struct source *source,
                        struct error *error)
{
    int64_t designated = 0;
    enum release release =
        read_designation(value_in(table, &bindings[ROLE_DESIGNATION]), &designated);
    if (!history->started)
        start(history, table, bindings, release != RELEASE_UNKNOWN);

    struct id id = {0};
    id.form = read_id(value_in(table, &bindings[ROLE_ID]), &id.number, &id.release);
    const char *fault = NULL;
    if (table->report->numbered_by_row)
        id.number = table->options->numbers_used + table->report->rows + 1;
    else if (release != RELEASE_UNKNOWN)
        prefer_designation(history, bindings[ROLE_ID].chosen, designated, &id);
    else if (id.form == FORM_FLOAT && !history->has_designations)
        return refuse_float(table, &bindings[ROLE_ID], error);
    else
        fault = fault_of(history, &id);
    if (fault) {
        table_reject(table, fault);
        return ID_REJECTED;
    }
    source->id = id.number;
    source->release = release != RELEASE_UNKNOWN ? release : id.release;
    return ID_FOUND;
}

void ids_conclude(const struct id_history *history, struct table *table,
                  const struct binding bindings[ROLE_COUNT])
{
    if (history->has_gaps && table->options->purpose == READ_SOURCES)
        advise(table, "To keep the rows that have no source_id, give --number-rows.");
    if (bindings[ROLE_ID].column == COLUMN_NONE)
        return;
    const char *name = column_name(table, bindings[ROLE_ID].column);
    if (history->mended)
        table_note(table, "%s went through a float: %s taken from the designation", name,
                   number_grouped(history->mended).text);
    if (history->overruled)
        table_note(table, "%s is another source's: %s taken from the designation", name,
                   number_grouped(history->overruled).text);
    if ((history->round_ids >= TELLING_COUNT && history->uneven_ids == 0) ||
        (history->final_zeros >= TELLING_ZEROS && !history->has_full_digits))
        table_note(table, "%s may have gone through a float: every long id is round", name);
}
