#include "store/schema.h"

#include "astro/simulate.h"
#include "base/array.h"
#include "base/embedded.h"
#include "base/list.h"
#include "store/sample_writer.h"
#include "table/read/source_reader.h"

extern const struct embedded_file sample_files[];

/* The tables of format 1. A new workspace starts with them, so it equals a migrated one. */
static const char first_tables[] =
    "CREATE TABLE datasets ("
    " id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE COLLATE NOCASE,"
    " kind TEXT NOT NULL, origin TEXT NOT NULL, row_count INTEGER NOT NULL DEFAULT 0,"
    " releases INTEGER NOT NULL DEFAULT 0, built_in INTEGER NOT NULL DEFAULT 0,"
    " created TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP);"

    "CREATE TABLE state (key TEXT PRIMARY KEY, value) WITHOUT ROWID;"

    "CREATE TABLE monte_carlo ("
    " source_id INTEGER, samples INTEGER, seed INTEGER, kernel TEXT, version INTEGER, inputs BLOB,"
    " moments BLOB NOT NULL, flags INTEGER NOT NULL, redrawn INTEGER NOT NULL,"
    " PRIMARY KEY (source_id, samples, seed, kernel, version, inputs)) WITHOUT ROWID;"

    "CREATE TABLE runs ("
    " id INTEGER PRIMARY KEY AUTOINCREMENT, created TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,"
    " sample TEXT, releases INTEGER, condition TEXT, methods TEXT, reference TEXT, bins TEXT,"
    " per_bin INTEGER, frame TEXT, sun TEXT, corrections TEXT, seed INTEGER, kernel TEXT,"
    " seconds REAL);"

    "CREATE TABLE run_bins ("
    " run INTEGER, bin INTEGER, available INTEGER, used INTEGER, dominated INTEGER,"
    " redrawn INTEGER, PRIMARY KEY (run, bin)) WITHOUT ROWID;"

    "CREATE TABLE run_results ("
    " run INTEGER, bin INTEGER, method TEXT, quantity TEXT,"
    " count INTEGER, mean REAL, p16 REAL, median REAL, p84 REAL,"
    " PRIMARY KEY (run, bin, method, quantity)) WITHOUT ROWID;";

/* What format 2 adds, besides the fields of samples. */
static const char estimates_table[] =
    "estimates (key BLOB PRIMARY KEY, estimate BLOB NOT NULL) WITHOUT ROWID";
static const struct addition {
    const char *table, *columns; /* each "NAME TYPE" */
} additions[] = {
    {"runs", "prior TEXT,axes TEXT,lsr TEXT,potential TEXT,orbit_time REAL,applied TEXT,"
             "outside INTEGER,not_positive INTEGER,notes TEXT"},
    {"run_bins", "median_fraction REAL,unanswered INTEGER"},
    {"run_results", "refused INTEGER,noise REAL"},
};

static bool add_columns(struct workspace *workspace, const struct addition *addition,
                        struct error *error)
{
    const char *rest = addition->columns;
    bool ok = true;
    for (char column[LIST_ITEM_SIZE]; ok && list_next(&rest, ',', column);)
        ok = database_execute(workspace, error, "ALTER TABLE %s ADD COLUMN %s", addition->table,
                              column);
    return ok;
}

static bool extend_tables(struct workspace *workspace, struct error *error)
{
    struct dataset *datasets;
    size_t count;
    bool ok = datasets_list(workspace, &datasets, &count, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = datasets[i].is_catalog || sample_add_later_fields(workspace, datasets[i].id, error);
    free(datasets);
    for (size_t i = 0; ok && i < COUNT_OF(additions); i++)
        ok = add_columns(workspace, &additions[i], error);
    return ok && database_execute(workspace, error, "CREATE TABLE %s; PRAGMA user_version = %d",
                                  estimates_table, WORKSPACE_FORMAT);
}

/* A temporary view hides the table of the same name. */
static bool imitate_columns(struct workspace *workspace, const struct addition *addition,
                            struct error *error)
{
    struct text nulls = {0};
    const char *rest = addition->columns;
    for (char column[LIST_ITEM_SIZE]; list_next(&rest, ',', column);)
        text_printf(&nulls, ", NULL AS %.*s", (int)strcspn(column, " "), column);
    bool ok = database_execute(workspace, error, "CREATE TEMP VIEW %s AS SELECT *%s FROM main.%s",
                               addition->table, text_string(&nulls), addition->table);
    text_free(&nulls);
    return ok;
}

static bool imitate_tables(struct workspace *workspace, struct error *error)
{
    workspace->is_outdated = true;
    bool ok = database_execute(workspace, error, "CREATE TEMP TABLE %s", estimates_table);
    for (size_t i = 0; ok && i < COUNT_OF(additions); i++)
        ok = imitate_columns(workspace, &additions[i], error);
    return ok;
}

bool schema_upgrade(struct workspace *workspace, struct error *error)
{
    if (workspace->read_only)
        return imitate_tables(workspace, error);
    /* Another program may have done it while this one waited for the lock. */
    int64_t format;
    bool ok = database_begin(workspace, error) &&
              database_integer(workspace, database_prepare(workspace, error, "PRAGMA user_version"),
                               &format, error) &&
              (format >= WORKSPACE_FORMAT || extend_tables(workspace, error));
    if (database_end(workspace, ok, error))
        return true;
    error_locate(error, "cannot upgrade to format %d, so nothing was changed", WORKSPACE_FORMAT);
    return false;
}

static bool add_named_stars(struct sample_writer *writer, struct error *error)
{
    const char *name = "named_stars.csv", *text = embedded_find(sample_files, name);
    struct read_options options = {0};
    struct source_reader *reader =
        source_reader_open_memory(name, text, strlen(text), &options, error);
    enum read_status status = reader ? READ_ROW : READ_FAILED;
    struct source_row row;
    while (status == READ_ROW && (status = source_reader_next(reader, &row, error)) == READ_ROW) {
        row.source.release = RELEASE_DR3;
        if (!sample_writer_add(writer, &row.source, row.name, NULL, error))
            status = READ_FAILED;
    }
    source_reader_close(reader);
    return status == READ_END;
}

static bool add_demo_stars(struct sample_writer *writer, struct error *error)
{
    struct bins bins;
    bool ok = bins_parse("10:0:0.2", &bins, error);
    for (int64_t id = 1; ok && id <= 10000; id++) {
        struct source source = simulate_source(id, 1, &bins);
        ok = sample_writer_add(writer, &source, NULL, NULL, error);
    }
    return ok;
}

static bool add_sample(struct workspace *workspace, const char *name, const char *origin,
                       bool (*fill)(struct sample_writer *, struct error *), struct error *error)
{
    struct sample_request request = {.name = name, .origin = origin};
    struct sample_writer *writer = sample_writer_open(workspace, &request, error);
    struct sample_outcome outcome;
    bool ok = writer && sample_writer_set_columns(writer, NULL, 0, error) && fill(writer, error) &&
              sample_writer_finish(writer, &outcome, error) && sample_writer_commit(writer, error);
    sample_writer_free(writer);
    return ok;
}

bool schema_create(struct workspace *workspace, struct error *error)
{
    return database_execute(workspace, error,
                            "PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY;"
                            "PRAGMA synchronous = OFF;"
                            "PRAGMA application_id = %d; %s",
                            WORKSPACE_APPLICATION_ID, first_tables) &&
           extend_tables(workspace, error) &&
           add_sample(workspace, STARS_SAMPLE, "built in: Gaia DR3 (ESA/Gaia/DPAC)",
                      add_named_stars, error) &&
           add_sample(workspace, DEMO_SAMPLE, "built in: simulated", add_demo_stars, error) &&
           database_execute(workspace, error,
                            "PRAGMA synchronous = FULL; UPDATE datasets SET built_in = 1;"
                            "PRAGMA journal_mode = WAL");
}
