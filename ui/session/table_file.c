#include "ui/session/table_file.h"

#include "base/number.h"
#include "base/output_file.h"
#include "study/browse/column_meaning.h"
#include "table/write/spool.h"
#include "ui/session/flag_key.h"

#include <stdlib.h>
#include <string.h>

struct table_file {
    const char *path;
    struct output_file *csv; /* CSV has no header to wait for, so it is written directly */
    struct spool *spool;     /* for the other formats, from the first row on */
    struct text block;
    int64_t rows;
    bool is_for_people;
    struct flag_key key; /* of a table for people */
};

struct table_file *table_file_open(const char *path, struct error *error)
{
    if (!table_writer_check_path(path, error))
        return NULL;
    struct output_file *output = output_file_open(path, error);
    struct table_file *file = output ? calloc(1, sizeof *file) : NULL;
    if (output && !file)
        (void)memory_failure(error);
    if (file)
        *file =
            (struct table_file){.path = path, .is_for_people = table_writer_is_for_people(path)};
    if (file && table_writer_is_csv(path))
        file->csv = output;
    else
        output_file_free(output);
    return file;
}

bool table_file_is_for_people(const struct table_file *file)
{
    return file && file->is_for_people;
}

/* The column whose words become letters, or −1. */
static int flags_column(const struct table_file *file, const struct result *result)
{
    bool has_ours = file->is_for_people && !result->about.has_user_columns;
    return has_ours ? grid_find_column(&result->data, "flags") : -1;
}

static bool spool_row(struct table_file *file, struct cell *row, int flags, struct error *error)
{
    if (flags < 0 || row[flags].type != CELL_TEXT)
        return spool_add(file->spool, row, error);
    struct cell words = row[flags];
    text_truncate(&file->block, 0);
    flag_key_abbreviate(&file->key, words.text, &file->block);
    row[flags] = cell_text(text_string(&file->block));
    bool ok = file->block.failed ? memory_failure(error) : spool_add(file->spool, row, error);
    row[flags] = words;
    return ok;
}

static bool take_rows(struct table_file *file, struct result *result, bool last,
                      struct error *error)
{
    struct grid *grid = &result->data;
    size_t rows = grid_rows(grid);
    if (grid->failed)
        return memory_failure(error);
    if (!rows && !last)
        return true;
    file->rows += (int64_t)rows;
    if (file->csv) {
        text_truncate(&file->block, 0);
        grid_render(grid, FORMAT_CSV, last, &file->block);
        return file->block.failed
                   ? memory_failure(error)
                   : output_file_write(file->csv, file->block.bytes, file->block.length, error);
    }
    bool ok = file->spool || (file->spool = spool_open(file->path, grid->column_count, error));
    int flags = flags_column(file, result);
    for (size_t row = 0; ok && row < rows; row++)
        ok = spool_row(file, grid->cells + row * grid->column_count, flags, error);
    grid_keep_rows(grid, 0);
    return ok;
}

bool table_file_take(struct table_file *file, struct result *result, struct error *error)
{
    return take_rows(file, result, false, error);
}

/* Puts lines on one line, each with a full stop. */
static void append_as_sentences(struct text *out, const char *lines)
{
    for (size_t length; *(lines += strspn(lines, " \n")); lines += length) {
        length = strcspn(lines, "\n");
        text_printf(out, "%s%.*s%s", out->length ? " " : "", (int)length, lines,
                    strchr(".:;?", lines[length - 1]) ? "" : ".");
    }
}

static bool save_spool(struct table_file *file, const char *name, const struct result *result,
                       const struct progress *progress, struct error *error)
{
    const struct table_about *about = &result->about;
    size_t count = result->data.column_count;
    struct column_spec *columns = calloc(count, sizeof *columns);
    struct column_words *words = calloc(count, sizeof *words);
    bool ok = (columns && words) || memory_failure(error);
    for (size_t i = 0; ok && i < count; i++) {
        const struct grid_column *column = &result->data.columns[i];
        columns[i] = (struct column_spec){.name = column->name,
                                          .unit = column->unit,
                                          .ucd = column->ucd,
                                          .description = column->description,
                                          .type = column->left ? CELL_TEXT : CELL_REAL};
    }
    struct provenance provenance[TABLE_MOST_FACTS + 2];
    size_t facts = 0;
    for (; facts < about->fact_count; facts++)
        provenance[facts] =
            (struct provenance){about->keys[facts], text_string(&about->values[facts])};
    if (file->key.count)
        provenance[facts++] = (struct provenance){"flags", text_string(&file->key.meanings)};
    /* They say what was left out or assumed, and whether the stars are simulated. */
    struct text notes = {0};
    append_as_sentences(&notes, text_string(&result->notes));
    if (notes.length)
        provenance[facts++] = (struct provenance){"notes", notes.bytes};
    if (ok) {
        columns_explain(columns, words, count, !about->has_user_columns);
        spool_measure(file->spool, columns);
        int flags = flags_column(file, result);
        for (size_t i = 1; file->rows && !about->has_user_columns && i < count; i++)
            columns[i].is_blank =
                (columns[i].type == CELL_TEXT || (int)i == flags) && !columns[i].longest_text;
        struct table_spec spec = {name,  columns,      count,       provenance,
                                  facts, about->frame, about->epoch};
        ok = spool_save(file->spool, &spec, progress, error);
    }
    text_free(&notes);
    free(columns);
    free(words);
    return ok;
}

bool table_file_finish(struct table_file *file, const char *name, struct result *result,
                       const struct progress *progress, struct error *error)
{
    if (!result->data.column_count)
        return failure(error, "%s gave no table, so %s was not written", name, file->path);
    if (!take_rows(file, result, true, error) ||
        !(file->csv ? output_file_commit(file->csv, error)
                    : save_spool(file, name, result, progress, error)))
        return false;
    grid_free(&result->data);
    text_free(&result->display);
    text_printf(&result->notes, "Wrote %s to %s.\n", number_counted(file->rows, "row").text,
                file->path);
    return true;
}

void table_file_free(struct table_file *file)
{
    if (!file)
        return;
    output_file_free(file->csv);
    spool_free(file->spool);
    text_free(&file->block);
    flag_key_free(&file->key);
    free(file);
}
