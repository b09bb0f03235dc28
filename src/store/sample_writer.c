#include "store/sample_writer.h"

#include "store/database.h"
#include "store/source_columns.h"

#include <stdlib.h>

#define SMALLEST_GAIA_ID (1LL << 32)

/* SQLite stores rows a quarter faster when one statement brings several. */
enum { MOST_ROWS_AN_INSERT = 16 };

struct sample_writer {
    struct workspace *workspace;
    const struct sample_request *request;
    long long dataset;
    bool is_new;
    sqlite3_stmt *insert;
    int column_count, rows_an_insert, rows_bound;
    int64_t offered, stored, numbers_used;
    unsigned releases;
};

bool sample_has_column(const char *name)
{
    return field_find(name) || sqlite3_stricmp(name, "source_id") == 0 ||
           sqlite3_stricmp(name, "name") == 0 || sqlite3_stricmp(name, "release") == 0;
}

static bool create_table(struct sample_writer *writer, struct error *error)
{
    struct text columns = {0};
    text_append(&columns, "source_id INTEGER NOT NULL, name TEXT, release INTEGER");
    for (int i = 0; i < BASIC_FIELD_COUNT; i++)
        text_printf(&columns, ", %s %s", source_fields[i].name, field_sql_type(&source_fields[i]));
    bool ok = database_execute(writer->workspace, error, "CREATE TABLE dataset_%lld (%s)",
                               writer->dataset, text_string(&columns));
    text_free(&columns);
    return ok;
}

static bool find_numbers_used(struct sample_writer *writer, struct error *error)
{
    sqlite3_stmt *select = database_prepare(
        writer->workspace, error,
        "SELECT max(source_id) FROM dataset_%lld WHERE source_id BETWEEN 0 AND %lld",
        writer->dataset, SMALLEST_GAIA_ID);
    return database_integer(writer->workspace, select, &writer->numbers_used, error);
}

/* Does nothing if the table has the column already. */
static bool add_column(struct workspace *workspace, long long dataset, const char *name,
                       const char *type, struct error *error)
{
    int64_t present;
    sqlite3_stmt *select = database_prepare(
        workspace, error,
        "SELECT 1 FROM pragma_table_info('dataset_%lld') WHERE name = %Q COLLATE NOCASE", dataset,
        name);
    return database_integer(workspace, select, &present, error) &&
           (present ||
            database_execute(workspace, error, "ALTER TABLE dataset_%lld ADD COLUMN \"%w\" %s",
                             dataset, name, type));
}

bool sample_add_later_fields(struct workspace *workspace, int64_t dataset, struct error *error)
{
    bool ok = true;
    for (int i = BASIC_FIELD_COUNT; ok && i < FIELD_COUNT; i++)
        ok = add_column(workspace, dataset, source_fields[i].name,
                        field_sql_type(&source_fields[i]), error);
    return ok;
}

static bool prepare_insert(struct sample_writer *writer, struct error *error)
{
    const struct sample_request *request = writer->request;
    struct text sql = {0};
    bool ok = true;
    source_columns_spell(&sql);
    for (size_t i = 0; ok && i < request->keep_count; i++) {
        ok = add_column(writer->workspace, writer->dataset, request->keep[i], "", error);
        text_append(&sql, ", ");
        text_append_quoted(&sql, request->keep[i], '"');
    }
    int columns = writer->column_count = SOURCE_COLUMN_COUNT + (int)request->keep_count;
    int room = sqlite3_limit(writer->workspace->db, SQLITE_LIMIT_VARIABLE_NUMBER, -1) / columns;
    writer->rows_an_insert = room < MOST_ROWS_AN_INSERT ? 1 : MOST_ROWS_AN_INSERT;
    text_append(&sql, ") VALUES (?");
    for (int i = 1; i < writer->rows_an_insert * columns; i++)
        text_append(&sql, i % columns ? ", ?" : "), (?");
    if (ok && sample_add_later_fields(writer->workspace, writer->dataset, error))
        writer->insert =
            database_prepare(writer->workspace, error, "INSERT OR IGNORE INTO dataset_%lld (%s)",
                             writer->dataset, text_string(&sql));
    text_free(&sql);
    return writer->insert;
}

struct sample_writer *sample_writer_open(struct workspace *workspace,
                                         const struct sample_request *request, struct error *error)
{
    struct sample_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        (void)memory_failure(error);
        return NULL;
    }
    *writer = (struct sample_writer){.workspace = workspace, .request = request};
    int64_t dataset = 0;
    bool ok = database_begin(workspace, error) &&
              dataset_claim(workspace, request->name, request->origin, false, request->if_taken,
                            &dataset, &writer->is_new, error);
    writer->dataset = dataset;
    if (ok && (writer->is_new ? create_table(writer, error) : find_numbers_used(writer, error)) &&
        prepare_insert(writer, error))
        return writer;
    sample_writer_free(writer);
    return NULL;
}

int64_t sample_writer_numbers_used(const struct sample_writer *writer)
{
    return writer->numbers_used;
}

/* The statement's spare rows get no source_id, for which SQLite ignores them. */
static bool insert_bound_rows(struct sample_writer *writer, struct error *error)
{
    for (int row = writer->rows_bound; row < writer->rows_an_insert; row++)
        sqlite3_bind_null(writer->insert, 1 + row * writer->column_count + COLUMN_ID);
    writer->rows_bound = 0;
    if (!database_run(writer->workspace, writer->insert, error))
        return false;
    writer->stored += sqlite3_changes(writer->workspace->db);
    return true;
}

bool sample_writer_add(struct sample_writer *writer, const struct source *source, const char *name,
                       const struct cell *kept, struct error *error)
{
    sqlite3_stmt *insert = writer->insert;
    int first = 1 + writer->rows_bound++ * writer->column_count;
    sqlite3_bind_int64(insert, first + COLUMN_ID, source->id);
    sqlite3_bind_int(insert, first + COLUMN_RELEASE, (int)source->release);
    for (int i = 0; i < FIELD_COUNT; i++) /* NaN binds as NULL */
        sqlite3_bind_double(insert, first + COLUMN_FIRST_FIELD + i,
                            source_get(source, &source_fields[i]));
    bool ok =
        sqlite3_bind_text(insert, first + COLUMN_NAME, name, -1, SQLITE_TRANSIENT) == SQLITE_OK;
    for (size_t i = 0; i < writer->request->keep_count; i++)
        ok &= database_bind_cell(insert, first + SOURCE_COLUMN_COUNT + (int)i, &kept[i]);
    if (!ok)
        return memory_failure(error);

    writer->offered++;
    writer->releases |= 1U << source->release;
    if (source->id > writer->numbers_used && source->id < SMALLEST_GAIA_ID)
        writer->numbers_used = source->id;
    return writer->rows_bound < writer->rows_an_insert || insert_bound_rows(writer, error);
}

static bool create_index(struct sample_writer *writer, struct error *error)
{
    return database_execute(writer->workspace, error,
                            "CREATE UNIQUE INDEX dataset_%lld_ids ON dataset_%lld (source_id)",
                            writer->dataset, writer->dataset);
}

/* One sort at the end keeps loading linear; an index kept up row by row would not. Repeats are
 * rare, so they are looked for only once the index has met one. */
static bool index_ids(struct sample_writer *writer, struct error *error)
{
    if (create_index(writer, error))
        return true;
    if (sqlite3_errcode(writer->workspace->db) != SQLITE_CONSTRAINT ||
        !database_execute(writer->workspace, error,
                          "DELETE FROM dataset_%lld WHERE _rowid_ IN (SELECT place FROM (SELECT"
                          " _rowid_ AS place, row_number() OVER (PARTITION BY source_id ORDER BY"
                          " _rowid_) AS copy FROM dataset_%lld) WHERE copy > 1)",
                          writer->dataset, writer->dataset))
        return false;
    writer->stored -= sqlite3_changes(writer->workspace->db);
    return create_index(writer, error);
}

bool sample_writer_commit(struct sample_writer *writer, struct sample_outcome *outcome,
                          struct error *error)
{
    bool ok =
        insert_bound_rows(writer, error) && (!writer->is_new || index_ids(writer, error)) &&
        dataset_grow(writer->workspace, writer->dataset, writer->stored, writer->releases, error);
    *outcome = (struct sample_outcome){writer->stored, writer->offered - writer->stored};
    return database_end(writer->workspace, ok, error);
}

void sample_writer_free(struct sample_writer *writer)
{
    if (!writer)
        return;
    sqlite3_finalize(writer->insert);
    database_roll_back(writer->workspace);
    free(writer);
}
