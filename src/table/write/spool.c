#include "table/write/spool.h"

#include "base/number.h"
#include "base/output_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In the file, a row is its size in bytes, then for each cell a byte for its type and its value. */
struct spool {
    char *path;
    FILE *file;
    size_t column_count;
    int64_t rows;
    struct text bytes; /* of one row */
    struct seen {
        bool integer, huge_integer, real, text;
        size_t longest_text;
    } seen[];
};

struct spool *spool_open(const char *path, size_t column_count, struct error *error)
{
    struct spool *spool = calloc(1, sizeof *spool + column_count * sizeof *spool->seen);
    if (!spool || !(spool->path = strdup(path))) {
        free(spool);
        (void)memory_failure(error);
        return NULL;
    }
    spool->column_count = column_count;
    struct text name = {0};
    text_printf(&name, "%s.XXXXXX", path);
    int descriptor = name.failed ? -1 : mkostemp(name.bytes, O_CLOEXEC);
    if (descriptor >= 0) {
        unlink(name.bytes);
        if (!(spool->file = fdopen(descriptor, "w+")))
            close(descriptor);
    }
    if (!spool->file) {
        output_failure(spool->path, error);
        spool_free(spool);
        spool = NULL;
    }
    text_free(&name);
    return spool;
}

bool spool_add(struct spool *spool, const struct cell *row, struct error *error)
{
    struct text *bytes = &spool->bytes;
    text_truncate(bytes, 0);
    for (size_t i = 0; i < spool->column_count; i++) {
        const struct cell *cell = &row[i];
        struct seen *seen = &spool->seen[i];
        text_append_bytes(bytes, &(char){(char)cell->type}, 1);
        if (cell->type == CELL_TEXT) {
            size_t length = strlen(cell->text);
            seen->text = true;
            seen->longest_text = length > seen->longest_text ? length : seen->longest_text;
            text_append_bytes(bytes, cell->text, length + 1);
        } else if (cell->type != CELL_MISSING) {
            seen->real |= cell->type == CELL_REAL;
            seen->integer |= cell->type == CELL_INTEGER;
            seen->huge_integer |= cell->type == CELL_INTEGER && fabs(cell_number(cell)) >= 0x1p53;
            text_append_bytes(bytes, &cell->integer, sizeof cell->integer);
        }
    }
    if (bytes->failed)
        return memory_failure(error);
    spool->rows++;
    return (fwrite(&bytes->length, sizeof bytes->length, 1, spool->file) == 1 &&
            fwrite(bytes->bytes, bytes->length, 1, spool->file) == 1) ||
           output_failure(spool->path, error);
}

void spool_measure(const struct spool *spool, struct column_spec *columns)
{
    for (size_t i = 0; i < spool->column_count; i++) {
        const struct seen *seen = &spool->seen[i];
        bool has_number = seen->real || seen->integer;
        if (seen->text || (seen->real && seen->huge_integer)) /* a double would round an id */
            columns[i].type = CELL_TEXT;
        else if (has_number)
            columns[i].type = seen->real ? CELL_REAL : CELL_INTEGER;
        columns[i].longest_text = has_number && seen->longest_text < NUMBER_TEXT_SIZE
                                      ? NUMBER_TEXT_SIZE
                                      : seen->longest_text;
    }
}

/* A number in a column of text is spelled out in `digits`. */
static bool read_row(struct spool *spool, const struct column_spec *columns, struct cell *row,
                     struct number_text *digits, struct error *error)
{
    size_t size = 0;
    text_truncate(&spool->bytes, 0);
    char *at =
        fread(&size, sizeof size, 1, spool->file) == 1 ? text_extend(&spool->bytes, size) : NULL;
    if (!at || fread(at, size, 1, spool->file) != 1)
        return output_failure(spool->path, error);
    for (size_t i = 0; i < spool->column_count; i++) {
        struct cell *cell = &row[i];
        *cell = (struct cell){.type = (unsigned char)*at++};
        if (cell->type == CELL_TEXT) {
            cell->text = at;
            at += strlen(at) + 1;
        } else if (cell->type != CELL_MISSING) {
            memcpy(&cell->integer, at, sizeof cell->integer);
            at += sizeof cell->integer;
            if (columns[i].type == CELL_TEXT) {
                digits[i] = cell->type == CELL_REAL ? number_exact(cell->real)
                                                    : number_integer(cell->integer);
                *cell = cell_text(digits[i].text);
            }
        }
    }
    return true;
}

bool spool_save(struct spool *spool, const struct table_spec *spec, const struct progress *progress,
                struct error *error)
{
    enum { BLOCK_BYTES = 1 << 18 };
    if (fflush(spool->file) != 0 || fseek(spool->file, 0, SEEK_SET) != 0)
        return output_failure(spool->path, error);
    struct cell *row = calloc(spool->column_count, sizeof *row);
    struct number_text *digits = calloc(spool->column_count, sizeof *digits);
    struct table_writer *writer = NULL;
    struct text block = {0};
    bool ok = ((row && digits) || memory_failure(error)) &&
              (writer = table_writer_open(spool->path, spec, error));
    for (int64_t done = 0, written = 0; ok && done < spool->rows;) {
        if (!(ok = read_row(spool, spec->columns, row, digits, error)))
            break;
        table_writer_encode(writer, row, &block);
        if (++done == spool->rows || block.length > BLOCK_BYTES) {
            ok = table_writer_write(writer, &block, (size_t)(done - written), error) &&
                 progress_report(progress, "writing", (double)done, (double)spool->rows, error);
            written = done;
            text_truncate(&block, 0);
        }
    }
    ok = ok && table_writer_commit(writer, error);
    table_writer_free(writer);
    text_free(&block);
    free(digits);
    free(row);
    return ok;
}

void spool_free(struct spool *spool)
{
    if (!spool)
        return;
    if (spool->file)
        fclose(spool->file);
    text_free(&spool->bytes);
    free(spool->path);
    free(spool);
}
