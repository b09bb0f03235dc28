#include "ui/commands/samples/commands.h"
#include "ui/commands/samples/files.h"

static bool load_files(struct call *call, const struct sample_request *request,
                       struct read_options *options, struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    struct ingest *ingest = workspace ? ingest_open(workspace, request, call->settings.corrections,
                                                    call->progress, &call->result.notes, error)
                                      : NULL;
    bool ok = ingest;
    for (size_t i = 0; ok && i < call->argument_count; i++) {
        const char *path = call->arguments[i];
        options->numbers_used = ingest_numbers_used(ingest);
        struct source_reader *reader = source_reader_open(path, options, error);
        ok = reader && ingest_table(ingest, reader, path, error);
        source_reader_close(reader);
    }
    ok = ok && call_store_sample(call, ingest, request, error);
    ingest_free(ingest);
    return ok;
}

static bool run_load(struct call *call, struct error *error)
{
    struct option_items columns = {0}, keep = {0};
    struct text name = {0}, origin = {0};
    append_file_stem(&name, call->arguments[0]);
    if (sample_is_built_in(text_string(&name))) /* as a file called stars.csv would be */
        text_append(&name, "_loaded");
    text_append(&origin, call->arguments[0]);
    if (call->argument_count > 1)
        text_printf(&origin, " and %zu more", call->argument_count - 1);

    struct sample_request request;
    struct read_options options;
    bool ok =
        call_sample_request(call, text_string(&name), text_string(&origin), &request, error) &&
        call_read_options(call, call->arguments, call->argument_count, &columns, &options, error) &&
        call_items(call, "keep", &keep, error);
    if (ok) {
        options.keep = (const char *const *)keep.items;
        options.keep_count = keep.count;
        ok = load_files(call, &request, &options, error);
    }
    option_items_free(&columns);
    option_items_free(&keep);
    text_free(&name);
    text_free(&origin);
    return ok;
}

static const struct option options[] = {
    STORE_OPTIONS,
    READ_OPTIONS,
    {"keep", "COLUMNS", "Further columns to store, for where and sql", VALUE_OTHER, NULL},
    {0},
};

const struct command load_command = {
    .name = "load",
    .arguments = "FILE...",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Store Gaia sources from files as the current sample",
    .details = "Reads CSV and other text tables, ECSV, VOTable, FITS and JSON, gzipped or not; - "
               "is standard input. Only ra, dec, parallax and its error are required. The sample "
               "is named after the first file. It is stored whole or not at all, and a repeated "
               "source_id is stored once. The report says how many stars have positions and "
               "velocities, which corrections apply, what was assumed, and how to fix any problem.",
    .examples = "simulate 500 -o simulated.csv\n"
                "load simulated.csv\n"
                "load simulated.csv --as mine --keep designation\n",
    .options = options,
    .settings = "corrections",
    .argument_kind = VALUE_FILE,
    .run = run_load,
};
