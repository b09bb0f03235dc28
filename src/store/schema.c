#include "store/schema.h"

#include "astro/simulate.h"
#include "base/embedded.h"
#include "store/sample_writer.h"
#include "table/read/source_reader.h"

extern const struct embedded_file sample_files[];

static const char tables[] =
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
    bool ok = writer && fill(writer, error) && sample_writer_commit(writer, &outcome, error);
    sample_writer_free(writer);
    return ok;
}

bool schema_create(struct workspace *workspace, struct error *error)
{
    return database_execute(workspace, error,
                            "PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY;"
                            "PRAGMA synchronous = OFF;"
                            "PRAGMA application_id = %d; PRAGMA user_version = %d; %s",
                            WORKSPACE_APPLICATION_ID, WORKSPACE_FORMAT, tables) &&
           add_sample(workspace, STARS_SAMPLE, "built in: Gaia DR3 (ESA/Gaia/DPAC)",
                      add_named_stars, error) &&
           add_sample(workspace, DEMO_SAMPLE, "built in: simulated", add_demo_stars, error) &&
           database_execute(workspace, error,
                            "PRAGMA synchronous = FULL; UPDATE datasets SET built_in = 1;"
                            "PRAGMA journal_mode = WAL");
}
