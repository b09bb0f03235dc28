/* Joins the layers: bytes, a format's table, its matched columns, and ids. */
#include "table/read/source_reader.h"

#include "table/read/bytes/encoding.h"
#include "table/read/bytes/gzip.h"
#include "table/read/ids.h"
#include "table/read/masks.h"
#include "table/read/read_limits.h"
#include "table/read/sources/advice.h"
#include "table/read/sources/fields.h"
#include "table/read/sources/kept.h"
#include "table/read/sources/origin.h"

#include <stdlib.h>
#include <string.h>

struct source_reader {
    struct text label;
    const struct table_format *format;
    struct table table;
    struct binding bindings[ROLE_COUNT];
    struct masks masks;
    struct id_history ids;
    struct origin origin;
    struct field_reader fields;
    struct kept kept;
    struct read_report report;
    enum release gaia_release; /* of the last source with a Gaia id; else RELEASE_OTHER */
    int64_t rows_in_full;
    bool ended;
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

static bool prepare(struct source_reader *reader, struct error *error)
{
    struct table *table = &reader->table;
    const struct read_options *options = table->options;
    table->values = calloc(MOST_COLUMNS, sizeof *table->values);
    if (!table->values)
        return memory_failure(error);
    if (options->query)
        table_guess_release(table, value_of_text(options->query, strlen(options->query)));
    struct binding *bindings = reader->bindings;
    if (!open_table(reader, error) || !columns_match(table, bindings, error) ||
        !origin_open(&reader->origin, table, bindings, error) ||
        !kept_open(&reader->kept, table, bindings, error))
        return false;
    reader->gaia_release = RELEASE_OTHER;
    fields_open(&reader->fields, table, bindings);
    advice_on_columns(table, bindings);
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

static bool conclude(struct source_reader *reader, struct error *error)
{
    const struct read_report *report = &reader->report;
    reader->ended = true;
    if (reader->table.out_of_memory)
        return memory_failure(error);
    if (!fields_conclude(&reader->fields, error))
        return false;
    origin_conclude(&reader->origin, &reader->table);
    ids_conclude(&reader->ids, &reader->table, reader->bindings);
    advice_on_download(&reader->table, reader->bindings, reader->gaia_release);
    if (report->rows == 0 || tally_total(&report->rejected) < report->rows)
        return true;
    struct text reasons = {0};
    tally_describe(&report->rejected, report->place_word, &reasons);
    text_truncate(&reasons, reasons.length - 1);
    error_set(error, ERROR_FAILED, "no row could be read:\n%s", text_string(&reasons));
    text_free(&reasons);
    return false;
}

/* The first rows are always read in full, since they show how ids and positions are written. So is
 * every row of a file in which a later one could still change that judgement. A row that stays in
 * the sieve is looked at twice, so the sieve is only for files in which many fall through. */
static void set_sieve(struct source_reader *reader)
{
    enum { ROWS_READ_IN_FULL = 1000 };
    struct table *table = &reader->table;
    const struct binding *bindings = reader->bindings;
    const struct field_reader *fields = &reader->fields;
    table->sieve.is_on =
        table->options->skips_without_rv && ++reader->rows_in_full >= ROWS_READ_IN_FULL &&
        fields->velocities < reader->report.rows * 3 / 4 && reader->masks.count == 0 &&
        !fields->met_sexagesimal && !fields->may_be_radians && is_bound(bindings, ROLE_RA) &&
        is_bound(bindings, ROLE_RV);
    table->sieve.filled = (size_t)bindings[ROLE_RA].column;
    table->sieve.missing = (size_t)bindings[ROLE_RV].column;
}

static enum read_status hand_on(struct source_reader *reader, struct source_row *row)
{
    row->place = reader->table.place;
    reader->report.rows++;
    reader->table.stream->unattended = 0;
    return READ_ROW;
}

static enum read_status next_source(struct source_reader *reader, struct source_row *row,
                                    struct error *error)
{
    struct table *table = &reader->table;
    enum read_status status;
    while ((status = reader->format->next(table, error)) == READ_ROW) {
        masks_apply(&reader->masks, table);
        if (table->sieve.is_on && value_is_missing(table->values[table->sieve.missing])) {
            row->source.value[INPUT_RV] = NAN;
            return hand_on(reader, row);
        }
        enum id_status id = ids_read(&reader->ids, table, reader->bindings, &row->source, error);
        if (id == ID_FAILED)
            return READ_FAILED;
        status = id == ID_FOUND ? fields_read(&reader->fields, &row->source, error) : READ_END;
        if (status == READ_FAILED)
            return READ_FAILED;
        if (status == READ_ROW) {
            origin_read(&reader->origin, table, reader->bindings, &row->source);
            if (row->source.id >= SMALLEST_GAIA_ID)
                reader->gaia_release = row->source.release;
            kept_read(&reader->kept, table, row);
            set_sieve(reader);
            return hand_on(reader, row);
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

const char *const *source_reader_kept_names(const struct source_reader *reader, size_t *count)
{
    *count = reader->kept.count;
    return (const char *const *)reader->kept.names;
}

double source_reader_share_read(const struct source_reader *reader)
{
    return stream_share_read(reader->table.stream);
}

bool source_reader_report_progress(const struct source_reader *reader,
                                   const struct progress *progress, const char *task,
                                   struct error *error)
{
    double share = source_reader_share_read(reader);
    return isnan(share) ? progress_report(progress, task, (double)reader->report.rows, 0, error)
                        : progress_report(progress, task, share, 1, error);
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
    kept_close(&reader->kept);
    table_drop_columns(table);
    stream_close(table->stream);
    free(table->values);
    free(reader->masks.items);
    text_free(&reader->label);
    text_free(&reader->report.notes);
    text_free(&reader->report.advice);
    free(reader);
}
