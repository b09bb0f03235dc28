#include "study/dynamics/pair_list.h"

#include "table/read/bytes/encoding.h"
#include "table/read/bytes/gzip.h"
#include "table/read/formats/delimited.h"
#include "table/read/read_limits.h"

#include <stdlib.h>
#include <strings.h>

struct reading {
    struct table table;
    const struct pair_list_visitor *visitor;
    size_t columns[2];
    struct text texts[2];
    int64_t pairs;
};

static bool choose_columns(struct reading *reading, struct error *error)
{
    const struct table *table = &reading->table;
    size_t found = 0;
    for (size_t i = 0; i < table->column_count; i++)
        if (strncasecmp(text_string(&table->columns[i].name), "source_id", 9) == 0 && found++ < 2)
            reading->columns[found - 1] = i;
    if (found != 2 && table->column_count != 2)
        return failure(error, "a list of pairs needs just two columns, or else a header in which "
                              "two names begin with source_id, as source_id1 and source_id2 do");
    for (size_t i = 0; i < 2; i++) {
        reading->columns[i] = found == 2 ? reading->columns[i] : i;
        table->columns[reading->columns[i]].wanted = true;
    }
    return true;
}

/* Whether the value is a number that is not written as a whole one. */
static bool is_float(struct value value)
{
    int64_t id;
    double number;
    if (value.type != VALUE_TEXT)
        return value.type == VALUE_REAL;
    return !number_parse_integer(value.text, value.length, &id) &&
           value_number(value, false, &number) && !isnan(number);
}

static bool take_row(struct reading *reading, struct error *error)
{
    const struct table *table = &reading->table;
    for (int i = 0; i < 2; i++) {
        struct value value = value_trimmed(table->values[reading->columns[i]]);
        value_string(value, &reading->texts[i]);
        if (is_float(value))
            return failure(error,
                           "%s %lld: the id %s is a floating-point number, which may have lost "
                           "digits; save the ids as integers or as text",
                           table->report->place_word, (long long)table->place,
                           text_string(&reading->texts[i]));
    }
    reading->pairs++;
    return reading->visitor->visit(reading->visitor->context, text_string(&reading->texts[0]),
                                   text_string(&reading->texts[1]), table->place, error);
}

static char find_delimiter(struct value line)
{
    for (const char *delimiter = ",;|"; *delimiter; delimiter++)
        if (memchr(line.text, *delimiter, line.length))
            return *delimiter;
    return memchr(line.text, '\t', line.length) ? '\t' : ' ';
}

/* The first line names the columns, unless it holds an id. */
static bool adopt_first_line(struct reading *reading, size_t count, bool *is_header,
                             struct error *error)
{
    struct table *table = &reading->table;
    *is_header = !row_has_number(table, count);
    for (size_t i = 0; i < count; i++) {
        *is_header &= !value_starts_with(value_trimmed(table->values[i]), "Gaia ");
        if (!table_add_column(table, table->values[i], error))
            return false;
    }
    return choose_columns(reading, error);
}

/* The reader of delimited text finds its header by Gaia's column names, which a list lacks. */
static bool read_text(struct reading *reading, struct error *error)
{
    struct table *table = &reading->table;
    char delimiter = 0;
    for (struct line line; line_peek(table->stream, 0, &line, error);
         table->stream->at += line.full_length) {
        if (!line.full_length)
            return true;
        table->place++;
        struct value text = value_of_text(table->stream->at, line.length);
        if (!value_trimmed(text).length || line_is_comment(text.text, text.length))
            continue;
        bool is_first = !delimiter, is_header = false;
        if (is_first)
            delimiter = find_delimiter(value_trimmed(text));
        struct split split = split_row(text.text, text.length, delimiter, table->values);
        if (is_first && !adopt_first_line(reading, split.count, &is_header, error))
            return false;
        if (split.end != SPLIT_AT_TEXT_END || split.count != table->column_count)
            return failure(error, "line %lld does not have the %zu fields of the first; correct it",
                           (long long)table->place, table->column_count);
        if (!is_header && !take_row(reading, error))
            return false;
    }
    return false;
}

static bool read_structured(struct reading *reading, const struct table_format *format,
                            struct error *error)
{
    struct table *table = &reading->table;
    enum read_status status =
        format->open(table, error) && choose_columns(reading, error) ? READ_ROW : READ_FAILED;
    while (status == READ_ROW && (status = format->next(table, error)) == READ_ROW)
        status = take_row(reading, error) ? READ_ROW : READ_FAILED;
    if (table->state)
        format->close(table->state);
    if (status == READ_END && tally_total(&table->report->rejected))
        return failure(error, "%s could not be read; save the list again",
                       number_counted(tally_total(&table->report->rejected), "row").text);
    return status == READ_END;
}

static bool read_any(struct reading *reading, struct error *error)
{
    struct table *table = &reading->table;
    const struct table_format *format = NULL;
    if (!table->values)
        return memory_failure(error);
    if (!gzip_unwrap(&table->stream, error) ||
        !encoding_unwrap(&table->stream, &table->transcoded, error) ||
        !(format = table_format_of(table->stream, error)))
        return false;
    table->report->place_word = format->place_word;
    bool is_text = format == &delimited_format || format == &ecsv_format;
    return (is_text ? read_text(reading, error) : read_structured(reading, format, error)) &&
           stream_drain(table->stream, error) &&
           (reading->pairs || failure(error, "it lists no pair; give two ids on each line"));
}

bool pair_list_read(const char *path, const struct progress *progress,
                    const struct pair_list_visitor *visitor, struct error *error)
{
    struct read_options options = {.progress = progress};
    struct read_report report = {0};
    struct reading reading = {
        .table = {.stream = stream_open_file(path, progress, error),
                  .options = &options,
                  .report = &report,
                  .values = calloc(MOST_COLUMNS, sizeof(struct value))},
        .visitor = visitor,
    };
    bool ok = reading.table.stream && read_any(&reading, error);
    if (!ok && error->kind != ERROR_INTERRUPTED)
        error_locate(error, "%s", strcmp(path, "-") == 0 ? "standard input" : path);
    table_drop_columns(&reading.table);
    stream_close(reading.table.stream);
    free(reading.table.values);
    text_free(&report.notes);
    text_free(&reading.texts[0]);
    text_free(&reading.texts[1]);
    return ok;
}
