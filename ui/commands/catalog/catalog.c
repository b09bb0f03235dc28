#include "base/list.h"
#include "study/compare/paper.h"
#include "ui/commands/catalog/catalog_order.h"
#include "ui/commands/catalog/commands.h"
#include "ui/commands/plot/plot_kinds.h"
#include "ui/commands/samples/files.h"

#include <stdlib.h>
#include <string.h>

static const char *const extensions[] = {"fits", "csv", "ecsv", "vot", NULL};

/* Share 0 is share N, so that job arrays may count from either. */
static bool parse_shard(const char *text, struct shard *shard, struct error *error)
{
    double part[2] = {1, 1};
    if (text && (list_parse_numbers(text, '/', part, 2) != 2 || part[0] != floor(part[0]) ||
                 part[1] != floor(part[1]) || part[0] < 0 || part[0] > part[1] || part[1] < 1 ||
                 part[1] > 1e9))
        return usage_failure(error, "--shard: '%s' is not I/N with I from 1 to N, as in 3/16",
                             text);
    shard->count = (int64_t)part[1];
    shard->index = ((int64_t)part[0] + shard->count - 1) % shard->count;
    return true;
}

static bool parse_recipe(const struct call *call, struct catalog_recipe *recipe,
                         struct error *error)
{
    *recipe = paper_recipe(&call->settings.galaxy.sun);
    recipe->drop_duplicated = call_option(call, "drop-duplicated");
    recipe->galactocentric = call_option(call, "galactocentric");
    return call_method(call, "mean", &recipe->mean, error) &&
           call_method(call, "covariance", &recipe->covariance, error) &&
           call_fraction(call, "max-fraction", &recipe->max_fraction, error);
}

static bool check_options(const struct call *call, struct error *error)
{
    const char *path = call_option(call, "output"), *folder = call_option(call, "output-dir");
    const char *table = call_option(call, "table");
    if ((path != NULL) + (folder != NULL) + (table != NULL) != 1)
        return usage_failure(error, "say where the catalog goes, with one of -o FILE, --output-dir "
                                    "FOLDER and --table NAME");
    if (call_option(call, "methods") || call_option(call, "frame"))
        return usage_failure(error, "a catalog's methods are --mean and --covariance, and it has "
                                    "both heliocentric frames, to which --galactocentric adds");
    if (folder && !call->argument_count)
        return usage_failure(error, "--output-dir writes a file for each input file; name some");
    if ((call_option(call, "output-format") && !folder) || (call_option(call, "replace") && !table))
        return usage_failure(error, "--output-format goes with --output-dir, and --replace with "
                                    "--table");
    return !path || call_check_table_path(call, path, error);
}

static bool deliver(struct call *call, struct catalog_order *order, struct error *error)
{
    const char *path = call_option(call, "output"), *table = call_option(call, "table");
    int extension = 0;
    if (path)
        return check_not_an_input(path, &order->input, error) &&
               catalog_order_to_file(order, &order->input, order->shard, path, error);
    if (table)
        return (order->study.workspace = session_workspace(call->session, error)) &&
               catalog_order_to_table(order, table,
                                      call_option(call, "replace") ? TAKEN_REPLACE : TAKEN_REFUSE,
                                      error);
    return call_choice(call, "output-format", &extension, error) &&
           catalog_order_to_folder(order, call_option(call, "output-dir"), extensions[extension],
                                   error);
}

static bool run_catalog(struct call *call, struct error *error)
{
    struct catalog_order *order = calloc(1, sizeof *order);
    if (!order)
        return memory_failure(error);
    struct stream_input *input = &order->input;
    struct option_items columns = {0};
    struct catalog_recipe recipe;
    input->paths = call->arguments;
    input->path_count = call->argument_count;
    bool ok = check_options(call, error) && parse_recipe(call, &recipe, error) &&
              parse_shard(call_option(call, "shard"), &order->shard, error) &&
              call_read_options(call, input->paths, input->path_count, &columns, &input->options,
                                error) &&
              (input->path_count ? call_study_of_files : call_study)(call, &order->study, error);
    if (ok) {
        catalog_order_describe(order, call, &recipe);
        ok = deliver(call, order, error);
    }
    if (ok) {
        catalog_account_describe(&order->account, &call->result.notes);
        census_describe_releases(&order->account.census, &call->result.notes);
    }
    option_items_free(&columns);
    catalog_order_free(order);
    free(order);
    return ok;
}

static const struct option options[] = {
    {"output", "FILE", "A .csv, .ecsv, .fits or .vot file; - is CSV on standard output", VALUE_FILE,
     NULL},
    {"table", "NAME", "A table in the workspace, for sql", VALUE_OTHER, NULL},
    {"replace", NULL, "Replaces the table of that name", VALUE_OTHER, NULL},
    {"output-dir", "FOLDER",
     "A file for each input, skipping those finished with the same settings", VALUE_FILE, NULL},
    {"output-format", "FORMAT", "For --output-dir: fits (the default), csv, ecsv or vot",
     VALUE_OTHER, extensions},
    {"shard", "I/N", "Share I of N: of the files with --output-dir, and else of the rows",
     VALUE_OTHER, NULL},
    {"mean", "METHOD", "For the means; the default is second", VALUE_METHOD, NULL},
    {"covariance", "METHOD", "For the errors and correlations; the default is mc4", VALUE_METHOD,
     NULL},
    MAX_FRACTION_OPTION,
    {"drop-duplicated", NULL, "Leaves out sources that Gaia marks as duplicated", VALUE_OTHER,
     NULL},
    {"galactocentric", NULL, "Adds that frame's columns at the end", VALUE_OTHER, NULL},
    READ_OPTIONS,
    {0},
};

const struct command catalog_command = {
    .name = "catalog",
    .arguments = "[FILE...]",
    .most = ANY_COUNT,
    .summary = "Build the Cartesian catalog: the paper's Table 1",
    .details = "For each star with a radial velocity that passes the cut: r, vt, and the state "
               "with its errors and correlations in the equatorial and Galactic frames. It reads "
               "the current sample, or streams files without the workspace, in order and on all "
               "cores. A file appears whole or not at all.",
    .examples = "catalog -o catalog.fits\n"
                "catalog --table cartesian --mean closed --covariance closed\n"
                "sql select count(*) from cartesian where abs(z_gal) > 1000\n"
                "simulate 1000 -o part1.csv\n"
                "catalog part1.csv --output-dir parts --shard 1/4 --galactocentric\n",
    .options = options,
    .settings = "sample, where, corrections, sun, seed, threads, kernel",
    .argument_kind = VALUE_FILE,
    .run = run_catalog,
};
