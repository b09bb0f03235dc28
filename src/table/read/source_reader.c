/* Joins the layers: bytes, a format's table, its matched columns, and ids. */
#include "table/read/source_reader.h"

#include "table/read/bytes/encoding.h"
#include "table/read/bytes/gzip.h"
#include "table/read/decimal.h"
#include "table/read/ids.h"
#include "table/read/masks.h"
#include "table/read/read_limits.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)DECIMAL_PADDING <= (int)STREAM_PADDING, "decimal_parse loads beyond a text");

struct kept_column {
    int column;
    struct text text;
};

struct source_reader {
    struct text label;
    const struct table_format *format;
    struct table table;
    struct binding bindings[ROLE_COUNT];
    const struct value *plain_values[FIELD_COUNT]; /* those that need only parsing, else NULL */
    struct masks masks;
    struct id_history ids;
    struct text name;
    struct kept_column *kept; /* one for each of read_options.keep, as is: */
    struct cell *kept_cells;
    struct read_report report;
    bool met_fill_values, ended;
};

static bool open_table(struct source_reader *reader, struct error *error)
{
    struct table *table = &reader->table;
    if (!gzip_unwrap(&table->stream, error) ||
        !encoding_unwrap(&table->stream, &table->transcoded, error) ||
        !(reader->format = table_format_of(table->stream, error)))
        return false;
    reader->report.format = reader->format->name;
    reader->report.place_word = reader->format->place_word;
    return reader->format->open(table, error);
}

static void find_plain_values(struct source_reader *reader)
{
    for (int role = 0; role < FIELD_COUNT && !reader->table.decimal_comma; role++) {
        const struct binding *binding = &reader->bindings[role];
        if (binding->column != COLUMN_NONE && !binding->converted &&
            source_fields[role].kind == FIELD_REAL)
            reader->plain_values[role] = &reader->table.values[binding->column];
    }
}

static bool prepare(struct source_reader *reader, struct error *error)
{
    struct table *table = &reader->table;
    const struct read_options *options = table->options;
    table->values = calloc(MOST_COLUMNS, sizeof *table->values);
    reader->kept = calloc(options->keep_count + 1, sizeof *reader->kept);
    reader->kept_cells = calloc(options->keep_count + 1, sizeof *reader->kept_cells);
    if (!table->values || !reader->kept || !reader->kept_cells)
        return memory_failure(error);
    if (options->query)
        table_guess_release(table, value_of_text(options->query, strlen(options->query)));
    if (!open_table(reader, error) || !columns_match(table, reader->bindings, error))
        return false;
    find_plain_values(reader);
    for (size_t i = 0; i < options->keep_count; i++)
        if (!columns_find(table, options->keep[i], &reader->kept[i].column, error)) {
            error_locate(error, "--keep");
            return false;
        }
    return masks_find(&reader->masks, table, error);
}

struct source_reader *source_reader_open_stream(const char *label, struct stream *stream,
                                                const struct read_options *options,
                                                struct error *error)
{
    struct source_reader *reader = stream ? calloc(1, sizeof *reader) : NULL;
    if (reader) {
        text_append(&reader->label, label);
        reader->table =
            (struct table){.stream = stream, .options = options, .report = &reader->report};
        if (prepare(reader, error))
            return reader;
        source_reader_close(reader);
    } else if (stream) {
        stream_close(stream);
        (void)memory_failure(error);
    }
    error_locate(error, "%s", label);
    return NULL;
}

struct source_reader *source_reader_open(const char *path, const struct read_options *options,
                                         struct error *error)
{
    return source_reader_open_stream(strcmp(path, "-") == 0 ? "standard input" : path,
                                     stream_open_file(path, options->progress, error), options,
                                     error);
}

struct source_reader *source_reader_open_memory(const char *label, const void *bytes, size_t size,
                                                const struct read_options *options,
                                                struct error *error)
{
    return source_reader_open_stream(
        label, stream_open_memory(bytes, size, options->progress, error), options, error);
}

/* astropy has saved masked values as this number, in single and in double precision. */
static double unless_fill_value(struct source_reader *reader, double number)
{
    bool is_fill_value = fabs(number / 1e20 - 1) < FLT_EPSILON;
    reader->met_fill_values |= is_fill_value;
    return is_fill_value ? NAN : number;
}

static bool read_field(struct source_reader *reader, const struct binding *binding,
                       enum field_kind kind, double *number)
{
    const struct table *table = &reader->table;
    if (binding->column == COLUMN_NONE) {
        *number = NAN;
        return true;
    }
    const struct value *value = &table->values[binding->column];
    if (kind == FIELD_BOOLEAN)
        return value_flag(*value, table->decimal_comma, number);
    if (!value_number(*value, table->decimal_comma, number))
        return false;
    *number = unless_fill_value(reader, *number);
    if (binding->converted)
        *number = (double)(*number * binding->factor);
    if (kind == FIELD_INTEGER)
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

/* False if the row is rejected. */
static bool read_fields(struct source_reader *reader, struct source *source)
{
    for (int role = 0; role < FIELD_COUNT; role++) {
        const struct field *field = &source_fields[role];
        const struct binding *binding = &reader->bindings[role];
        double *number = source_field(source, field);
        const struct value *plain = reader->plain_values[role];
        if (plain && plain->type == VALUE_TEXT && decimal_parse(plain->text, plain->length, number))
            continue;
        if (!read_field(reader, binding, field->kind, number)) {
            reject_field(&reader->table, binding, field->kind);
            return false;
        }
    }
    return true;
}

/* NULL if the value is missing. */
static const char *read_text(struct table *table, int column, struct text *text)
{
    if (column == COLUMN_NONE || value_is_missing(table->values[column]))
        return NULL;
    if (value_string(table->values[column], text))
        table_note(table, "assumed Windows-1252 for text that is not UTF-8");
    table->out_of_memory |= text->failed;
    return text_string(text);
}

static void read_extras(struct source_reader *reader, struct source_row *row)
{
    struct table *table = &reader->table;
    row->name = read_text(table, reader->bindings[ROLE_NAME].column, &reader->name);
    for (size_t i = 0; i < table->options->keep_count; i++) {
        struct kept_column *kept = &reader->kept[i];
        struct cell *cell = &reader->kept_cells[i];
        if (table->columns[kept->column].is_text ||
            !value_numeric_cell(table->values[kept->column], table->decimal_comma, cell))
            *cell = cell_text(read_text(table, kept->column, &kept->text));
        else if (cell->type == CELL_REAL)
            *cell = cell_real(unless_fill_value(reader, cell->real));
    }
    row->kept = reader->kept_cells;
    row->place = table->place;
}

static bool conclude(struct source_reader *reader, struct error *error)
{
    const struct read_report *report = &reader->report;
    reader->ended = true;
    if (reader->table.out_of_memory)
        return memory_failure(error);
    if (reader->met_fill_values)
        table_note(&reader->table, "assumed that 1e20, astropy's fill value, means missing");
    ids_conclude(&reader->ids, &reader->table, reader->bindings);
    if (report->rows == 0 || tally_total(&report->rejected) < report->rows)
        return true;
    struct text reasons = {0};
    tally_describe(&report->rejected, report->place_word, &reasons);
    text_truncate(&reasons, reasons.length - 1);
    error_set(error, ERROR_FAILED, "no row could be read:\n%s", text_string(&reasons));
    text_free(&reasons);
    return false;
}

static enum read_status next_source(struct source_reader *reader, struct source_row *row,
                                    struct error *error)
{
    struct table *table = &reader->table;
    enum read_status status;
    while ((status = reader->format->next(table, error)) == READ_ROW) {
        masks_apply(&reader->masks, table);
        enum id_status id = ids_read(&reader->ids, table, reader->bindings, &row->source, error);
        if (id == ID_FAILED)
            return READ_FAILED;
        if (id == ID_FOUND && read_fields(reader, &row->source)) {
            read_extras(reader, row);
            reader->report.rows++;
            table->stream->unattended = 0;
            return READ_ROW;
        }
    }
    return status == READ_END && stream_drain(table->stream, error) && conclude(reader, error)
               ? READ_END
               : READ_FAILED;
}

enum read_status source_reader_next(struct source_reader *reader, struct source_row *row,
                                    struct error *error)
{
    enum read_status status = reader->ended ? READ_END : next_source(reader, row, error);
    if (status == READ_FAILED)
        error_locate(error, "%s", text_string(&reader->label));
    return status;
}

double source_reader_share_read(const struct source_reader *reader)
{
    return stream_share_read(reader->table.stream);
}

const struct read_report *source_reader_report(const struct source_reader *reader)
{
    return &reader->report;
}

void source_reader_close(struct source_reader *reader)
{
    if (!reader)
        return;
    struct table *table = &reader->table;
    if (table->state)
        reader->format->close(table->state);
    for (size_t i = 0; reader->kept && i < table->options->keep_count; i++)
        text_free(&reader->kept[i].text);
    table_drop_columns(table);
    stream_close(table->stream);
    free(table->values);
    free(reader->masks.items);
    free(reader->kept);
    free(reader->kept_cells);
    text_free(&reader->name);
    text_free(&reader->label);
    text_free(&reader->report.notes);
    free(reader);
}
