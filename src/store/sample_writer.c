#include "store/sample_writer.h"

#include "store/database.h"
#include "store/kept_columns.h"
#include "store/source_columns.h"

#include <stdlib.h>

/* SQLite stores rows a quarter faster when one statement brings several. */
enum { MOST_ROWS_PER_INSERT = 16 };

struct sample_writer {
    struct workspace *workspace;
    long long dataset;
    bool is_new;
    sqlite3_stmt *insert, *update;
    int column_count, rows_per_insert, rows_bound;
    size_t *kept_cells; /* for each further column, which of a row's kept cells it takes */
    int64_t offered, stored, numbers_used, last_old_place;
    unsigned releases;
};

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

static bool look_at_old_rows(struct sample_writer *writer, struct error *error)
{
    struct workspace *workspace = writer->workspace;
    return database_integer(workspace,
                            database_prepare(workspace, error,
                                             "SELECT max(source_id) FROM dataset_%lld"
                                             " WHERE source_id BETWEEN 0 AND %lld",
                                             writer->dataset, (long long)SMALLEST_GAIA_ID),
                            &writer->numbers_used, error) &&
           database_integer(workspace,
                            database_prepare(workspace, error,
                                             "SELECT max(_rowid_) FROM dataset_%lld",
                                             writer->dataset),
                            &writer->last_old_place, error);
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

struct sample_writer *sample_writer_open(struct workspace *workspace,
                                         const struct sample_request *request, struct error *error)
{
    struct sample_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        (void)memory_failure(error);
        return NULL;
    }
    *writer = (struct sample_writer){.workspace = workspace};
    int64_t dataset = 0;
    bool ok = database_begin(workspace, error) &&
              dataset_claim(workspace, request->name, request->origin, false, request->if_taken,
                            &dataset, &writer->is_new, error);
    writer->dataset = dataset;
    if (ok && (writer->is_new ? create_table(writer, error) : look_at_old_rows(writer, error)))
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
    if (!writer->rows_bound)
        return true;
    for (int row = writer->rows_bound; row < writer->rows_per_insert; row++)
        sqlite3_bind_null(writer->insert, 1 + row * writer->column_count + COLUMN_ID);
    writer->rows_bound = 0;
    if (!database_run(writer->workspace, writer->insert, error))
        return false;
    writer->stored += sqlite3_changes(writer->workspace->db);
    return true;
}

static bool prepare_insert(struct sample_writer *writer, struct text *columns, struct error *error)
{
    int count = writer->column_count;
    int room = sqlite3_limit(writer->workspace->db, SQLITE_LIMIT_VARIABLE_NUMBER, -1) / count;
    writer->rows_per_insert = room < MOST_ROWS_PER_INSERT ? 1 : MOST_ROWS_PER_INSERT;
    text_append(columns, ") VALUES (?");
    for (int i = 1; i < writer->rows_per_insert * count; i++)
        text_append(columns, i % count ? ", ?" : "), (?");
    sqlite3_finalize(writer->insert);
    writer->insert =
        database_prepare(writer->workspace, error, "INSERT OR IGNORE INTO dataset_%lld (%s)",
                         writer->dataset, text_string(columns));
    return writer->insert;
}

bool sample_writer_set_columns(struct sample_writer *writer, const char *const *names, size_t count,
                               struct error *error)
{
    free(writer->kept_cells);
    if (!(writer->kept_cells = calloc(count + 1, sizeof *writer->kept_cells)))
        return memory_failure(error);
    bool ok = insert_bound_rows(writer, error);
    struct text columns = {0};
    source_columns_spell(&columns);
    writer->column_count = SOURCE_COLUMN_COUNT;
    for (size_t i = 0; ok && i < count; i++) {
        if (!names[i])
            continue;
        ok = add_column(writer->workspace, writer->dataset, names[i], "", error);
        text_append(&columns, ", ");
        text_append_quoted(&columns, names[i], '"');
        writer->kept_cells[writer->column_count++ - SOURCE_COLUMN_COUNT] = i;
    }
    ok = ok && sample_add_later_fields(writer->workspace, writer->dataset, error) &&
         prepare_insert(writer, &columns, error);
    text_free(&columns);
    return ok;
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
    for (int i = SOURCE_COLUMN_COUNT; i < writer->column_count; i++)
        ok &= database_bind_cell(insert, first + i,
                                 &kept[writer->kept_cells[i - SOURCE_COLUMN_COUNT]]);
    if (!ok)
        return memory_failure(error);

    writer->offered++;
    writer->releases |= 1U << source->release;
    if (source->id > writer->numbers_used && source->id < SMALLEST_GAIA_ID)
        writer->numbers_used = source->id;
    return writer->rows_bound < writer->rows_per_insert || insert_bound_rows(writer, error);
}

bool sample_writer_copy(struct sample_writer *writer, const struct dataset *sample,
                        struct error *error)
{
    struct workspace *workspace = writer->workspace;
    struct kept_columns *kept = kept_columns_open(workspace, sample, error);
    bool ok = kept;
    struct text columns = {0};
    source_columns_spell(&columns);
    for (size_t i = 0; ok && i < kept_columns_count(kept); i++) {
        const char *name = kept_columns_name(kept, i);
        ok = add_column(workspace, writer->dataset, name, "", error);
        text_append(&columns, ", ");
        text_append_quoted(&columns, name, '"');
    }
    ok = ok && sample_add_later_fields(workspace, writer->dataset, error) &&
         database_execute(
             workspace, error,
             "INSERT INTO dataset_%lld (%s) SELECT %s FROM dataset_%lld ORDER BY _rowid_",
             writer->dataset, text_string(&columns), text_string(&columns), (long long)sample->id);
    writer->offered += sqlite3_changes(workspace->db);
    writer->stored += sqlite3_changes(workspace->db);
    writer->releases |= sample->releases;
    kept_columns_close(kept);
    text_free(&columns);
    return ok;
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

/* A release may have come only with rows that were left out. */
static bool find_releases(struct sample_writer *writer, struct error *error)
{
    int64_t releases;
    sqlite3_stmt *select =
        database_prepare(writer->workspace, error,
                         "SELECT sum(DISTINCT 1 << release) FROM dataset_%lld", writer->dataset);
    if (!database_integer(writer->workspace, select, &releases, error))
        return false;
    writer->releases = (unsigned)releases;
    return true;
}

bool sample_writer_finish(struct sample_writer *writer, struct sample_outcome *outcome,
                          struct error *error)
{
    bool ok = insert_bound_rows(writer, error) && (!writer->is_new || index_ids(writer, error));
    *outcome = (struct sample_outcome){writer->stored, writer->offered - writer->stored,
                                       writer->dataset, writer->last_old_place};
    return ok && (!outcome->repeated || find_releases(writer, error));
}

bool sample_writer_set_velocity(struct sample_writer *writer, int64_t id,
                                const struct velocity *velocity, struct error *error)
{
    /* error_is_assumed may stand for another error too, so it is never cleared. */
    if (!writer->update &&
        !(writer->update = database_prepare(
              writer->workspace, error,
              "UPDATE dataset_%lld SET radial_velocity = ?, radial_velocity_error = ?,"
              " rv_is_external = ?, rv_is_corrected = ?,"
              " error_is_assumed = coalesce(nullif(?, 0), error_is_assumed) WHERE source_id = ?",
              writer->dataset)))
        return false;
    sqlite3_bind_double(writer->update, 1, velocity->kms);
    sqlite3_bind_double(writer->update, 2, velocity->sigma_kms);
    sqlite3_bind_int(writer->update, 3, velocity->is_external);
    sqlite3_bind_int(writer->update, 4, velocity->is_corrected);
    sqlite3_bind_int(writer->update, 5, velocity->error_is_assumed);
    sqlite3_bind_int64(writer->update, 6, id);
    return database_run(writer->workspace, writer->update, error);
}

bool sample_writer_commit(struct sample_writer *writer, struct error *error)
{
    return database_end(
        writer->workspace,
        dataset_grow(writer->workspace, writer->dataset, writer->stored, writer->releases, error),
        error);
}

void sample_writer_free(struct sample_writer *writer)
{
    if (!writer)
        return;
    sqlite3_finalize(writer->insert);
    sqlite3_finalize(writer->update);
    database_roll_back(writer->workspace);
    free(writer->kept_cells);
    free(writer);
}
