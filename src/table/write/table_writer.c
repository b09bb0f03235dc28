#include "table/write/format.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

static const struct table_format *const formats[] = {
    &csv_output,      &ecsv_output,  &fits_output, &votable_output,
    &markdown_output, &latex_output, NULL};

static const struct table_format *format_of(const char *path, struct error *error)
{
    if (strcmp(path, "-") == 0)
        return &csv_output;
    const char *dot = strrchr(path, '.');
    const struct table_format *found = NULL;
    struct text known = {0};
    for (size_t i = 0; formats[i]; i++) {
        for (const char *const *extension = formats[i]->extensions; *extension; extension++) {
            if (dot && strcasecmp(dot, *extension) == 0)
                found = formats[i];
            text_append_item(&known, ", ", *extension);
        }
    }
    if (!found)
        error_set(error, ERROR_USAGE,
                  "cannot tell which format to write from the name '%s'; end it with one of %s, "
                  "or give - for CSV on standard output",
                  path, text_string(&known));
    text_free(&known);
    return found;
}

bool table_writer_check_path(const char *path, struct error *error)
{
    return format_of(path, error) != NULL;
}

bool table_writer_is_csv(const char *path)
{
    return format_of(path, &(struct error){0}) == &csv_output;
}

bool table_writer_is_for_people(const char *path)
{
    const struct table_format *format = format_of(path, &(struct error){0});
    return format == &markdown_output || format == &latex_output;
}

static bool begin(struct table_writer *writer, const char *path, struct error *error)
{
    writer->path = strdup(path);
    writer->misfit = malloc(sizeof *writer->misfit);
    if (!writer->path || !writer->misfit)
        return memory_failure(error);
    atomic_init(writer->misfit, 0);
    writer->format = format_of(path, error);
    writer->file = writer->format ? output_file_open(path, error) : NULL;
    return writer->file && writer->format->begin(writer, error);
}

struct table_writer *table_writer_open(const char *path, const struct table_spec *spec,
                                       struct error *error)
{
    struct table_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        (void)memory_failure(error);
        return NULL;
    }
    writer->spec = spec;
    if (begin(writer, path, error))
        return writer;
    table_writer_free(writer);
    return NULL;
}

static bool suits(const struct table_format *format, const struct column_spec *column,
                  const struct cell *cell)
{
    if (cell->type == CELL_MISSING)
        return true;
    if (column->type == CELL_REAL)
        return cell->type != CELL_TEXT;
    return cell->type == column->type && (!format->holds || format->holds(column, cell));
}

void table_writer_encode(const struct table_writer *writer, const struct cell *row,
                         struct text *out)
{
    for (size_t i = 0; i < writer->spec->column_count; i++) {
        if (!suits(writer->format, &writer->spec->columns[i], &row[i])) {
            atomic_store(writer->misfit, i + 1);
            return;
        }
    }
    writer->format->encode(writer, row, out);
}

static bool check_all_encoded(const struct table_writer *writer, struct error *error)
{
    size_t misfit = atomic_load(writer->misfit);
    return misfit == 0 ||
           failure(error,
                   "cannot write %s: a value of %s does not fit its %s column, which takes %s",
                   writer->path, writer->spec->columns[misfit - 1].name, writer->format->name,
                   writer->format->limits);
}

bool table_writer_write(struct table_writer *writer, const struct text *encoded, size_t row_count,
                        struct error *error)
{
    if (encoded->failed)
        return memory_failure(error);
    if (!check_all_encoded(writer, error))
        return false;
    writer->rows += (int64_t)row_count;
    if (writer->format->write)
        return writer->format->write(writer, encoded, error);
    return output_file_write(writer->file, encoded->bytes, encoded->length, error);
}

static bool rewrite_header(struct table_writer *writer, struct error *error)
{
    if (!writer->format->header || !writer->spec->spare_bytes)
        return true;
    struct text header = {0};
    writer->format->header(writer, 0, &header);
    size_t needed = header.length;
    text_truncate(&header, 0);
    if (needed <= writer->header_size)
        writer->format->header(writer, writer->header_size - needed, &header);
    bool ok = false;
    if (header.failed)
        (void)memory_failure(error);
    else if (header.length != writer->header_size)
        error_set(error, ERROR_FAILED, "cannot write %s: its header has outgrown its place",
                  writer->path);
    else
        ok = output_file_patch(writer->file, 0, header.bytes, header.length, error) ||
             errno == ESPIPE;
    text_free(&header);
    return ok;
}

bool table_writer_commit(struct table_writer *writer, struct error *error)
{
    return check_all_encoded(writer, error) &&
           (!writer->format->end || writer->format->end(writer, error)) &&
           rewrite_header(writer, error) && output_file_commit(writer->file, error);
}

void table_writer_free(struct table_writer *writer)
{
    if (!writer)
        return;
    output_file_free(writer->file);
    text_free(&writer->held);
    text_free(&writer->scratch);
    free(writer->state);
    free(writer->misfit);
    free(writer->path);
    free(writer);
}
