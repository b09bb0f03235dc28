#include "archive/download.h"
#include "archive/slices.h"
#include "base/list.h"
#include "base/number.h"
#include "ui/commands/archive/commands.h"
#include "ui/commands/samples/files.h"

#include <inttypes.h>
#include <stdlib.h>

/* A request, with the memory that it points into. Start from {0}. */
struct order {
    struct download_request request;
    int64_t *ids;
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
    text_printf(&order->origin, "%s a bin of %s", number_grouped(settings->per_bin).text,
                order->request.table.name);
    return settings->per_bin <= DOWNLOAD_MOST_STARS / settings->bins.count ||
           usage_failure(error,
                         "a download holds at most %s stars; lower --per-bin, or load the "
                         "archive's bulk files",
                         number_grouped(DOWNLOAD_MOST_STARS).text);
}

static bool order_ids(const struct call *call, struct order *order, struct error *error)
{
    struct download_request *request = &order->request;
    request->kind = DOWNLOAD_IDS;
    request->id_count = call->argument_count;
    request->ids = order->ids = calloc(request->id_count, sizeof *order->ids);
    if (!order->ids)
        return memory_failure(error);
    for (size_t i = 0; i < request->id_count; i++)
        if (!source_id_parse(call->arguments[i], &request->table, &order->ids[i], error))
            return false;
    text_printf(&order->name, "gaia_%" PRId64, order->ids[0]);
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

static bool take_order(const struct call *call, struct order *order, struct error *error)
{
    const char *cone = call_option(call, "cone"), *adql = call_option(call, "adql");
    const char *table = call_option(call, "table");
    bool per_bin = call_option(call, "per-bin");
    if (per_bin + (call->argument_count > 0) + (cone != NULL) + (adql != NULL) != 1)
        return usage_failure(error,
                             "give one of --per-bin COUNT, ids, --cone RA,DEC,RADIUS or "
                             "--adql QUERY; download --per-bin 1000 gets the paper's sample");
    if (adql)
        return table ? usage_failure(error, "an --adql query names its own table; drop --table")
                     : order_adql(adql, order, error);
    if (call_option(call, "column") || call_option(call, "number-rows"))
        return usage_failure(error, "--column and --number-rows go with --adql only");
    if (!archive_table_parse(table ? table : ADQL_DEFAULT_TABLE, &order->request.table, error))
        return false;
    if (cone)
        return order_cone(cone, order, error);
    return per_bin ? order_per_bin(call, order, error) : order_ids(call, order, error);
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

static struct tap *open_archive(const struct call *call, struct error *error)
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
        url = url_set && *url_set ? url_set : TAP_DEFAULT_URL;
    return tap_open(url, pause_seconds, error);
}

static struct ingest *open_sample(struct call *call, const struct sample_request *sample,
                                  struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    return workspace ? ingest_open(workspace, sample, call->settings.corrections, call->progress, &call->result.notes, error)
                     : NULL;
}

/* Finds a name that is taken before the wait, yet keeps no lock on the workspace during it. */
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
    /* Only a user's own query has columns whose matching is news. */
    bool own_query = call_option(call, "adql");
    struct option_items columns = {0};
    struct read_options options;
    struct source_reader *reader = NULL;
    struct ingest *ingest = NULL;
    if (call_read_options(call, NULL, 0, &columns, &options, error) &&
        (ingest = open_sample(call, sample, error))) {
        options.numbers_used = ingest_numbers_used(ingest);
        options.query = call_option(call, "adql");
        reader = source_reader_open_memory(archive, table->bytes, table->length, &options, error);
    }
    bool ok = reader && ingest_table(ingest, reader, own_query ? archive : NULL, error) &&
              call_store_sample(call, ingest, sample, error);
    if (ok && own_query && source_reader_report(reader)->rows == JOB_MOST_ROWS)
        text_printf(&call->result.notes,
                    "Exactly %s rows came, the limit for anonymous callers: more may match.\n",
                    number_grouped(JOB_MOST_ROWS).text);
    source_reader_close(reader);
    ingest_free(ingest);
    option_items_free(&columns);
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
    bool ok =
        call_sample_request(call, text_string(&order->name), text_string(&order->origin), &sample,
                            error) &&
        check_storable(call, &sample, error) &&
        download_run(tap, &order->request, &table, &call->result.notes, call->progress, error) &&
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
    free(order.ids);
    text_free(&order.name);
    text_free(&order.origin);
    return ok;
}

static const struct option options[] = {
    {"cone", "RA,DEC,RADIUS", "Every source in a circle on the sky; in degrees", VALUE_OTHER, NULL},
    {"adql", "QUERY", "The rows of your own query", VALUE_OTHER, NULL},
    {"table", "NAME", "The release's source table; " ADQL_DEFAULT_TABLE " by default", VALUE_OTHER,
     (const char *const[]){ADQL_DEFAULT_TABLE, "gaiaedr3.gaia_source", "gaiadr2.gaia_source",
                           NULL}},
    {"archive", "URL", "A TAP service; else $GAIAPROP_ARCHIVE, else ESA's", VALUE_OTHER, NULL},
    {"print-query", NULL, "Only prints the query", VALUE_OTHER, NULL},
    STORE_OPTIONS,
    READ_OPTIONS,
    {0},
};

const struct command download_command = {
    .name = "download",
    .arguments = "[ID...]",
    .most = ANY_COUNT,
    .summary = "Store sources from the Gaia archive as the current sample",
    .details = "Give ids, --cone, --adql or --per-bin. download --per-bin 1000 draws a sample like "
               "the paper's: real stars with radial velocities, in the order of random_index, "
               "binned after corrections. It is stored whole or not at all. This command has been "
               "tested against a stand-in only, never against the live archive.",
    .examples = "download --per-bin 1000 --print-query\n"
                "download 4472832130942575872 --print-query\n"
                "download --cone 132.85,11.81,0.5 --table gaiadr2.gaia_source --print-query\n",
    .options = options,
    .settings = "per-bin, bins, corrections, format",
    .run = run_download,
};
