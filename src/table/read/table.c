#include "table/read/table.h"

#include "base/array.h"
#include "table/read/read_limits.h"

#include <string.h>

enum { NOTE_WIDTH = 72 }; /* leaves room for a prefix in 80 columns */

void *table_new_state(struct table *table, size_t size, struct error *error)
{
    if (!(table->state = calloc(1, size)))
        (void)memory_failure(error);
    return table->state;
}

void column_describe(struct text *description, struct value text)
{
    text.length = text.length < LONGEST_DESCRIPTION ? text.length : LONGEST_DESCRIPTION;
    value_string(text, description);
}

void column_declare(struct column *column, struct value key, struct value text)
{
    struct text *declared = value_is(key, "name")          ? &column->name
                            : value_is(key, "unit")        ? &column->unit
                            : value_is(key, "ucd")         ? &column->ucd
                            : value_is(key, "description") ? &column->description
                                                           : NULL;
    if (declared)
        column_describe(declared, text);
}

void coordinates_declare(struct coordinates *coordinates, struct value key, struct value text)
{
    char *declared = NULL;
    if (value_is(key, "frame") || value_is(key, "radesys") || value_is(key, "radecsys"))
        declared = coordinates->frame;
    else if (value_is(key, "equinox"))
        declared = coordinates->equinox;
    /* In capitals, EPOCH comes from FITS, where it is the old word for the equinox. */
    else if ((value_is(key, "epoch") && !value_starts_with(key, "EPOCH")) ||
             value_is(key, "ref_epoch") || value_is(key, "ref_epoc") || value_is(key, "refepoch") ||
             value_is(key, "obstime"))
        declared = coordinates->epoch;
    text = value_trimmed(text);
    if (!declared || value_is_missing(text))
        return;
    memset(declared, 0, COORDINATES_TEXT_SIZE);
    memcpy(declared, text.text,
           text.length < COORDINATES_TEXT_SIZE ? text.length : COORDINATES_TEXT_SIZE - 1);
}

bool coordinates_are_declared(const struct coordinates *coordinates)
{
    return coordinates->frame[0] || coordinates->equinox[0] || coordinates->epoch[0];
}

struct column *table_add_column(struct table *table, struct value name, struct error *error)
{
    if (table->column_count == MOST_COLUMNS) {
        too_wide_failure(error);
        return NULL;
    }
    struct column *columns = array_reserve(table->columns, &table->column_capacity,
                                           table->column_count + 1, sizeof *columns);
    if (!columns) {
        (void)memory_failure(error);
        return NULL;
    }
    table->columns = columns;
    struct column *column = &columns[table->column_count++];
    *column = (struct column){0};
    column_describe(&column->name, name);
    return column;
}

void table_drop_columns(struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        text_free(&table->columns[i].name);
        text_free(&table->columns[i].unit);
        text_free(&table->columns[i].ucd);
        text_free(&table->columns[i].description);
    }
    free(table->columns);
    table->columns = NULL;
    table->column_count = table->column_capacity = 0;
}

void table_place_texts(struct table *table, size_t count, struct text *texts)
{
    text_append_bytes(texts, (char[STREAM_PADDING]){0}, STREAM_PADDING);
    table->out_of_memory |= texts->failed;
    const char *at = text_string(texts);
    for (size_t i = 0; i < count; i++)
        if (texts->failed) {
            table->values[i].type = VALUE_MISSING;
        } else if (table->values[i].type == VALUE_TEXT) {
            table->values[i].text = at;
            at += table->values[i].length;
        }
}

bool table_check_width(struct table *table, size_t count, size_t width)
{
    if (count != width)
        table_reject(table, count < width ? "with fewer fields than the header"
                                          : "with more fields than the header");
    return count == width;
}

void table_reject(struct table *table, const char *reason)
{
    table->report->rows++;
    tally_add(&table->report->rejected, reason, table->place);
}

void table_forget_rows(struct table *table)
{
    table->report->rows = 0;
    table->report->rejected.count = 0;
}

void table_note(struct table *table, const char *format, ...)
{
    struct text note = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&note, format, arguments);
    va_end(arguments);
    text_append(&note, "\n");
    if (!strstr(text_string(&table->report->notes), text_string(&note)))
        text_append(&table->report->notes, text_string(&note));
    text_free(&note);
}

void table_note_list(struct table *table, const char *title, const struct text *items)
{
    struct text line = {0};
    for (const char *item = text_string(items); *item;) {
        int length = (int)strcspn(item, "\n");
        if (line.length && line.length + strlen(", ") + (size_t)length > NOTE_WIDTH) {
            table_note(table, "%s", text_string(&line));
            text_truncate(&line, 0);
        }
        text_printf(&line, "%s%s %.*s", line.length ? "" : title, line.length ? "," : ":", length,
                    item);
        item += length + (item[length] == '\n');
    }
    if (line.length)
        table_note(table, "%s", text_string(&line));
    text_free(&line);
}

/* In any case, and also with _ for /, as in the names that VizieR gives FITS extensions. */
static bool mentions(struct value text, const char *name)
{
    size_t length = strlen(name);
    for (size_t start = 0; start + length <= text.length; start++) {
        const char *at = text.text + start;
        size_t i = 0;
        while (i < length && ((at[i] | ' ') == (name[i] | ' ') || (at[i] == '_' && name[i] == '/')))
            i++;
        if (i == length)
            return true;
    }
    return false;
}

void table_guess_release(struct table *table, struct value text)
{
    static const struct {
        const char *name;
        enum release release;
    } catalogues[] = {
        {"I/355/gaiadr3", RELEASE_DR3},       {"I/350/gaiaedr3", RELEASE_DR3},
        {"I/345/gaia2", RELEASE_DR2},         {"I/337/tgas", RELEASE_DR1},
        {"gaiadr3.gaia_source", RELEASE_DR3}, {"gaiaedr3.gaia_source", RELEASE_DR3},
        {"gaiadr2.gaia_source", RELEASE_DR2}, {"gaiadr1.tgas_source", RELEASE_DR1},
    };
    enum release named = RELEASE_UNKNOWN;
    for (size_t i = 0; i < COUNT_OF(catalogues); i++) {
        if (!mentions(text, catalogues[i].name))
            continue;
        if (named != RELEASE_UNKNOWN && named != catalogues[i].release)
            return;
        named = catalogues[i].release;
    }
    if (named != RELEASE_UNKNOWN)
        table->release = named;
}

bool truncated_failure(const char *where, struct error *error)
{
    return failure(error, "the file is truncated: it ends %s; fetch or copy it again", where);
}

bool too_long_failure(const char *what, int limit_bytes, struct error *error)
{
    return failure(error, "%s is longer than the limit of %d MiB; is this a table of sources?",
                   what, limit_bytes / MEBIBYTE);
}

bool second_table_failure(struct error *error)
{
    return failure(
        error, "a second table starts here, with other columns or units; give each its own file");
}

bool too_wide_failure(struct error *error)
{
    return failure(error, "there are more than %s columns, the limit; select fewer",
                   number_grouped(MOST_COLUMNS).text);
}

bool too_deep_failure(struct error *error)
{
    return failure(error, "nesting is deeper than the limit of %d; is this a table of sources?",
                   DEEPEST_NESTING);
}
