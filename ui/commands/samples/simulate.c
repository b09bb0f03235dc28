#include "astro/simulate.h"

#include "base/array.h"
#include "base/parallel.h"
#include "study/samples/source_table.h"
#include "ui/commands/samples/commands.h"
#include "ui/commands/samples/files.h"
#include "ui/output/prose.h"

#include <string.h>

enum { PIECE_ROWS = 256, WAVE_PIECES = 32 };

static int64_t piece_rows(int64_t first_id, int64_t count)
{
    int64_t left = count - first_id + 1;
    return left < 0 ? 0 : left < PIECE_ROWS ? left : PIECE_ROWS;
}

/* Rows that are made side by side, a piece per task, and then written in order. */
struct wave {
    const struct settings *settings;
    struct table_writer *writer;
    int64_t start, count; /* the wave's first id, and the table's rows */
    struct text *pieces;
};

static void simulate_piece(void *context, size_t piece, int worker)
{
    (void)worker;
    const struct wave *wave = context;
    int64_t first = wave->start + (int64_t)piece * PIECE_ROWS;
    text_truncate(&wave->pieces[piece], 0);
    for (int64_t id = first; id < first + piece_rows(first, wave->count); id++) {
        struct source source = simulate_source(id, wave->settings->seed, &wave->settings->bins);
        struct source_table_row row;
        source_table_row(&source, &row);
        table_writer_encode(wave->writer, row.cells, &wave->pieces[piece]);
    }
}

static bool write_stars(const struct call *call, int64_t count, struct table_writer *writer,
                        struct error *error)
{
    struct text pieces[WAVE_PIECES] = {0};
    bool ok = true;
    for (int64_t start = 1; ok && start <= count; start += PIECE_ROWS * WAVE_PIECES) {
        struct wave wave = {&call->settings, writer, start, count, pieces};
        parallel_for(WAVE_PIECES, call->settings.threads, simulate_piece, &wave);
        for (int i = 0; ok && i < WAVE_PIECES; i++)
            ok = table_writer_write(writer, &pieces[i],
                                    (size_t)piece_rows(start + i * PIECE_ROWS, count), error);
        ok = ok &&
             progress_report(call->progress, "simulating", (double)start, (double)count, error);
    }
    for (int i = 0; i < WAVE_PIECES; i++)
        text_free(&pieces[i]);
    return ok;
}

static bool run_simulate(struct call *call, struct error *error)
{
    const char *path = call_option(call, "output") ? call_option(call, "output") : "-";
    int64_t count;
    if (!parse_whole_number(call->arguments[0], 1, 4000000000, &count, error) ||
        !call_check_table_path(call, path, error))
        return false;

    struct column_spec columns[SOURCE_TABLE_COLUMNS];
    source_table_columns(columns);
    const struct provenance provenance[] = {
        {"origin", "simulated by gaiaprop " GAIAPROP_VERSION "; these are not Gaia's stars"},
        {"seed", call->settings.text[SETTING_SEED]},
    };
    struct table_spec spec = {"simulated", columns, SOURCE_TABLE_BASIC_COLUMNS, provenance,
                              COUNT_OF(provenance)};
    struct table_writer *writer = table_writer_open(path, &spec, error);
    bool ok =
        writer && write_stars(call, count, writer, error) && table_writer_commit(writer, error);
    table_writer_free(writer);
    if (ok && strcmp(path, "-") != 0)
        text_printf(&call->result.notes, "Wrote %s to %s\n",
                    number_counted(count, "simulated star").text, path);
    return ok;
}

static const struct option options[] = {
    {"output", "FILE", "Where to write: .csv, .ecsv, .fits or .vot; by default, standard output",
     VALUE_FILE, NULL},
    {0},
};

const struct command simulate_command = {
    .name = "simulate",
    .arguments = "COUNT",
    .least = 1,
    .most = 1,
    .summary = "Write simulated stars as an archive-style table",
    .details = "The stars come from a model of the Galaxy's disc, and have errors like Gaia's. "
               "Each bin gets the same number. Their ids count from 1, and their designations mark "
               "them as simulated.",
    .examples = "simulate 3\n"
                "simulate 1000 --bins 5:0:0.5 --seed 2 -o wide.fits\n",
    .options = options,
    .settings = "bins, seed, threads",
    .run = run_simulate,
};
