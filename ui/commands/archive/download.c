#include "archive/download.h"
#include "archive/id_list.h"
#include "archive/slices.h"
#include "base/array.h"
#include "base/list.h"
#include "base/number.h"
#include "ui/commands/archive/commands.h"
#include "ui/commands/samples/files.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

/* A request, with the memory that it points into. Start from {0}. */
struct order {
    struct download_request request;
    struct id_list ids;
    struct text name; /* of the sample, where there is no --as */
    struct text origin;
};

static bool order_per_bin(const struct call *call, struct order *order, struct error *error)
{
    const struct settings *settings = &call->settings;
    order->request.kind = DOWNLOAD_PER_BIN;
    order->request.quota = (struct quota){.bins = &settings->bins,
                                          .per_bin = settings->per_bin,
                                          .corrections = settings->corrections};
    text_append(&order->name, "gaia");
    text_printf(&order->origin, "%s per bin from %s", number_grouped(settings->per_bin).text,
                order->request.table.name);
    return settings->per_bin <= DOWNLOAD_MOST_STARS / settings->bins.count ||
           usage_failure(error,
                         "a download holds at most %s stars; lower --per-bin, or load the "
                         "archive's bulk files",
                         number_grouped(DOWNLOAD_MOST_STARS).text);
}

static bool read_id_arguments(const struct call *call, struct order *order, struct error *error)
{
    for (size_t i = 0; i < call->argument_count; i++)
        if (!id_list_add(&order->ids, call->arguments[i], &order->request.table, error))
            return false;
    text_printf(&order->name, "gaia_%" PRId64, order->ids.ids[0]);
    return true;
}

static bool read_id_file(struct call *call, const char *path, struct order *order,
                         struct error *error)
{
    struct option_items columns = {0};
    struct read_options options;
    bool ok =
        call_read_options(call, &path, 1, &columns, &options, error) &&
        id_list_read(&order->ids, path, options, &order->request.table, &call->result.notes, error);
    option_items_free(&columns);
    text_append(&order->name, "gaia_");
    append_file_stem(&order->name, path);
    return ok;
}

/* `path` is NULL when the ids are the command's arguments. */
static bool order_ids(struct call *call, const char *path, struct order *order, struct error *error)
{
    if (!(path ? read_id_file(call, path, order, error) : read_id_arguments(call, order, error)))
        return false;
    id_list_make_unique(&order->ids);
    struct download_request *request = &order->request;
    request->kind = DOWNLOAD_IDS;
    request->ids = order->ids.ids;
    request->id_count = order->ids.count;
    text_printf(&order->origin, "%s of %s", number_counted((int64_t)request->id_count, "id").text,
                request->table.name);
    return true;
}

static bool order_cone(const char *cone, struct order *order, struct error *error)
{
    order->request.kind = DOWNLOAD_CONE;
    text_append(&order->name, "cone");
    text_printf(&order->origin, "cone %s of %s", cone, order->request.table.name);
    return cone_parse(cone, &order->request.cone, error);
}

static bool order_adql(const char *adql, struct order *order, struct error *error)
{
    order->request.kind = DOWNLOAD_ADQL;
    order->request.adql = adql;
    text_append(&order->name, "query");
    text_append(&order->origin, "an ADQL query");
    return *adql || usage_failure(error, "--adql is empty; give a query in quotes");
}

/* For a query that we write ourselves, only the options that find a file's ids have an effect. */
static bool check_read_options(const struct call *call, bool has_id_file, struct error *error)
{
    static const struct option read_options[] = {READ_OPTIONS};
    static const char *const for_ids[] = {"column", "pattern", "release", NULL};
    for (size_t i = 0; i < COUNT_OF(read_options); i++) {
        const char *name = read_options[i].name;
        bool finds_ids = list_find(for_ids, name) >= 0;
        if (call_option(call, name) && !(has_id_file && finds_ids))
            return usage_failure(error, "--%s works only with --adql%s", name,
                                 finds_ids ? " or --ids-from" : "");
    }
    return true;
}

static bool take_order(struct call *call, struct order *order, struct error *error)
{
    const char *cone = call_option(call, "cone"), *adql = call_option(call, "adql");
    const char *table = call_option(call, "table"), *id_file = call_option(call, "ids-from");
    bool per_bin = call_option(call, "per-bin");
    if (per_bin + (call->argument_count > 0) + !!id_file + !!cone + !!adql != 1)
        return usage_failure(
            error, "give one of --per-bin COUNT, ids, --ids-from FILE, --cone RA,DEC,RADIUS or "
                   "--adql QUERY; download --per-bin 1000 gets the paper's sample");
    if (adql)
        return table ? usage_failure(error, "an --adql query names its own table; drop --table")
                     : order_adql(adql, order, error);
    if (!check_read_options(call, id_file, error))
        return false;
    if (!archive_table_parse(table ? table : ADQL_DEFAULT_TABLE, &order->request.table, error))
        return false;
    if (cone)
        return order_cone(cone, order, error);
    return per_bin ? order_per_bin(call, order, error) : order_ids(call, id_file, order, error);
}

static bool print_query(struct call *call, const struct download_request *request)
{
    struct result *result = &call->result;
    download_first_query(request, &result->display);
    grid_columns(&result->data, "query");
    grid_text(&result->data, text_string(&result->display));
    text_append(&result->display, "\n");
    if (request->kind == DOWNLOAD_PER_BIN)
        text_append(&result->notes, "This is the first slice of random_index; more follow until "
                                    "the bins are full.\n");
    return true;
}

static void warn_at_once(void *context, const char *message)
{
    struct call *call = context;
    struct error ignored; /* a cancellation is noticed at the next progress report */
    text_printf(&call->result.notes, "%s\n", message);
    call_flush(call, true, &ignored);
}

static struct tap *open_archive(struct call *call, struct error *error)
{
    const char *url = call_option(call, "archive");
    const char *url_set = getenv("GAIAPROP_ARCHIVE");
    const char *pause_set = getenv("GAIAPROP_RETRY_SECONDS");
    double pause_seconds = 1;
    if (pause_set && *pause_set &&
        (!list_parse_numbers(pause_set, ',', &pause_seconds, 1) || pause_seconds < 0.001 ||
         pause_seconds > 60)) {
        (void)usage_failure(error, "GAIAPROP_RETRY_SECONDS is '%s'; set it from 0.001 to 60",
                            pause_set);
        return NULL;
    }
    if (!url)
        url = url_set && *url_set ? url_set : TAP_DEFAULT_ARCHIVE;
    return tap_open(url, pause_seconds, (struct tap_listener){warn_at_once, call}, error);
}

static struct ingest *open_sample(struct call *call, const struct sample_request *sample,
                                  struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    return workspace ? ingest_open(workspace, sample, call->settings.corrections, call->progress,
                                   &call->result.notes, error)
                     : NULL;
}

/* Reports a name clash before the download starts, without keeping the workspace locked. */
static bool check_storable(struct call *call, const struct sample_request *sample,
                           struct error *error)
{
    struct ingest *ingest = open_sample(call, sample, error);
    bool ok = ingest;
    ingest_free(ingest);
    return ok;
}

static bool store_table(struct call *call, const struct sample_request *sample,
                        const struct text *table, const char *archive, struct error *error)
{
    /* The read options, and the notes on matched columns, apply only to a user's own query. */
    bool own_query = call_option(call, "adql");
    struct option_items columns = {0};
    struct read_options options = {.progress = call->progress};
    struct source_reader *reader = NULL;
    struct ingest *ingest = NULL;
    if ((!own_query || call_read_options(call, NULL, 0, &columns, &options, error)) &&
        (ingest = open_sample(call, sample, error))) {
        options.numbers_used = ingest_numbers_used(ingest);
        options.query = call_option(call, "adql");
        reader = source_reader_open_memory(archive, table->bytes, table->length, &options, error);
    }
    bool ok = reader && ingest_table(ingest, reader, own_query ? archive : NULL, error) &&
              call_store_sample(call, ingest, sample, error);
    if (ok && own_query && source_reader_report(reader)->rows == JOB_MOST_ROWS)
        text_printf(
            &call->result.notes,
            "Exactly %s rows arrived, which is the limit for anonymous users: more may match.\n",
            number_grouped(JOB_MOST_ROWS).text);
    source_reader_close(reader);
    ingest_free(ingest);
    option_items_free(&columns);
    return ok;
}

static volatile sig_atomic_t ending_signal;

static void note_ending_signal(int number)
{
    ending_signal = number;
}

static bool report_unless_ending(void *context, const char *task, double done, double total)
{
    const struct call *call = context;
    struct error ignored;
    return !ending_signal && progress_report(call->progress, task, done, total, &ignored);
}

/* Delays SIGTERM and SIGHUP until the job has been aborted, so that it does not keep running on the
 * server. A signal that is already handled or ignored is left alone. */
static bool fetch(struct call *call, struct tap *tap, const struct download_request *request,
                  struct text *table, struct error *error)
{
    static const int signals[] = {SIGTERM, SIGHUP};
    struct sigaction before[COUNT_OF(signals)];
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], NULL, &before[i]);
        if (before[i].sa_handler == SIG_DFL)
            sigaction(signals[i], &(struct sigaction){.sa_handler = note_ending_signal}, NULL);
    }
    const struct progress progress = {report_unless_ending, call};
    bool ok = download_run(tap, request, table, &call->result.notes, &progress, error);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (before[i].sa_handler == SIG_DFL)
            sigaction(signals[i], &before[i], NULL);
    if (ending_signal)
        raise(ending_signal);
    return ok;
}

static bool fetch_and_store(struct call *call, struct order *order, struct error *error)
{
    struct tap *tap = open_archive(call, error);
    if (!tap)
        return false;
    text_printf(&order->origin, " at %s", tap_name(tap));
    struct sample_request sample;
    struct text table = {0};
    bool ok = call_sample_request(call, text_string(&order->name), text_string(&order->origin),
                                  &sample, error) &&
              check_storable(call, &sample, error) &&
              fetch(call, tap, &order->request, &table, error) &&
              store_table(call, &sample, &table, tap_name(tap), error);
    text_free(&table);
    tap_close(tap);
    return ok;
}

static bool run_download(struct call *call, struct error *error)
{
    struct order order = {0};
    bool ok = take_order(call, &order, error) &&
              (call_option(call, "print-query") ? print_query(call, &order.request)
                                                : fetch_and_store(call, &order, error));
    free(order.ids.ids);
    text_free(&order.name);
    text_free(&order.origin);
    return ok;
}

static const struct option options[] = {
    {"ids-from", "FILE", "The sources whose ids are in this table or list", VALUE_FILE, NULL},
    {"cone", "RA,DEC,RADIUS", "Every source in a circle on the sky, in degrees", VALUE_OTHER, NULL},
    {"adql", "QUERY", "The rows of your own query", VALUE_OTHER, NULL},
    {"table", "NAME", "The release's source table; " ADQL_DEFAULT_TABLE " by default", VALUE_OTHER,
     (const char *const[]){ADQL_DEFAULT_TABLE, "gaiaedr3.gaia_source", "gaiadr2.gaia_source",
                           "gaiadr4.gaia_source", NULL}},
    {"archive", "URL", "esa, ari, aip or a TAP address; by default $GAIAPROP_ARCHIVE or esa",
     VALUE_OTHER, (const char *const[]){"esa", "ari", "aip", NULL}},
    {"print-query", NULL, "Prints the query without sending it", VALUE_OTHER, NULL},
    STORE_OPTIONS,
    READ_OPTIONS,
    {0},
};

const struct command download_command = {
    .name = "download",
    .arguments = "[ID...]",
    .most = ANY_COUNT,
    .summary = "Store sources from the Gaia archive as the current sample",
    .details =
        "Give ids, --ids-from, --cone, --adql or --per-bin. download --per-bin 1000 gets a "
        "sample like the paper's: real stars with radial velocities, in the order of "
        "random_index, binned after corrections. A download that fails stores nothing. If "
        "ESA's queue is stuck, use a mirror: --archive ari or --archive aip. This command has "
        "been tested against local TAP servers, but not against the live archives.",
    .examples = "download --per-bin 1000 --print-query\n"
                "download 4472832130942575872 --print-query\n"
                "download --cone 132.85,11.81,0.5 --table gaiadr2.gaia_source --print-query\n",
    .options = options,
    .settings = "per-bin, bins, corrections, format",
    .run = run_download,
};
