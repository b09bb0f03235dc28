#include "store/catalog_writer.h"

#include "store/database.h"

#include <stdlib.h>

struct catalog_writer {
    struct workspace *workspace;
    const struct table_spec *spec;
    int64_t dataset, rows;
    sqlite3_stmt *insert;
};

static bool create_table(struct catalog_writer *writer, const struct table_spec *spec,
                         enum if_taken if_taken, struct error *error)
{
    static const char *const types[] = {
        [CELL_INTEGER] = " INTEGER", [CELL_REAL] = " REAL", [CELL_TEXT] = " TEXT"};
    struct text columns = {0}, values = {0};
    for (size_t i = 0; i < spec->column_count; i++) {
        text_append_item(&columns, ", ", spec->columns[i].name);
        text_append(&columns, types[spec->columns[i].type]);
        text_append_item(&values, ", ", "?");
    }

    bool is_new;
    if (dataset_claim(writer->workspace, spec->name, "", true, if_taken, &writer->dataset, &is_new,
                      error) &&
        database_execute(writer->workspace, error, "CREATE TABLE dataset_%lld (%s)",
                         (long long)writer->dataset, text_string(&columns)))
        writer->insert =
            database_prepare(writer->workspace, error, "INSERT INTO dataset_%lld VALUES (%s)",
                             (long long)writer->dataset, text_string(&values));
    text_free(&columns);
    text_free(&values);
    return writer->insert;
}

struct catalog_writer *catalog_writer_open(struct workspace *workspace,
                                           const struct table_spec *spec, enum if_taken if_taken,
                                           struct error *error)
{
    struct catalog_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        (void)memory_failure(error);
        return NULL;
    }
    *writer = (struct catalog_writer){.workspace = workspace, .spec = spec};
    if (database_begin(workspace, error) && create_table(writer, spec, if_taken, error))
        return writer;
    catalog_writer_free(writer);
    return NULL;
}

bool catalog_writer_add(struct catalog_writer *writer, const struct cell *row, struct error *error)
{
    for (size_t i = 0; i < writer->spec->column_count; i++)
        if (!database_bind_cell(writer->insert, 1 + (int)i, &row[i]))
            return memory_failure(error);
    writer->rows++;
    return database_run(writer->workspace, writer->insert, error);
}

static bool record_origin(const struct catalog_writer *writer, struct error *error)
{
    const struct table_spec *spec = writer->spec;
    struct text origin = {0};
    for (size_t i = 0; i < spec->provenance_count; i++)
        text_printf(&origin, "%s%s=%s", i ? "; " : "", spec->provenance[i].key,
                    spec->provenance[i].value);
    if (spec->epoch > 0)
        text_printf(&origin, "; epoch=J%g", spec->epoch);
    bool ok = database_execute(writer->workspace, error,
                               "UPDATE datasets SET origin = %Q WHERE id = %lld",
                               text_string(&origin), (long long)writer->dataset);
    text_free(&origin);
    return ok;
}

bool catalog_writer_commit(struct catalog_writer *writer, unsigned releases, struct error *error)
{
    bool ok = record_origin(writer, error) &&
              dataset_grow(writer->workspace, writer->dataset, writer->rows, releases, error);
    return database_end(writer->workspace, ok, error);
}

void catalog_writer_free(struct catalog_writer *writer)
{
    if (!writer)
        return;
    sqlite3_finalize(writer->insert);
    database_roll_back(writer->workspace);
    free(writer);
}
