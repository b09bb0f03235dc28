#include "base/list.h"
#include "study/catalog/catalog_folder.h"
#include "ui/commands/catalog/commands.h"
#include "ui/commands/describe.h"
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
    *recipe = catalog_default_recipe(&call->settings.prior);
    recipe->cut.drop_duplicated = call_option(call, "drop-duplicated");
    recipe->cut.keep_incomplete = call_option(call, "keep-incomplete");
    recipe->galactocentric = call_option(call, "galactocentric");
    recipe->sun_text = call->settings.text[SETTING_SUN];
    return call_method(call, "mean", &recipe->mean, error) &&
           call_method(call, "covariance", &recipe->covariance, error) &&
           call_fraction(call, "max-fraction", &recipe->cut.max_fraction, error) &&
           catalog_recipe_check(recipe, &call->settings.prior, error);
}

static bool check_options(const struct call *call, struct error *error)
{
    const char *path = call_option(call, "output"), *folder = call_option(call, "output-dir");
    const char *table = call_option(call, "table");
    if ((path != NULL) + (folder != NULL) + (table != NULL) != 1)
        return usage_failure(error, "say where the catalog goes, with one of -o FILE, --output-dir "
                                    "FOLDER and --table NAME");
    if (call_option(call, "methods") || call_option(call, "frame"))
        return usage_failure(
            error, "choose a catalog's methods with --mean and --covariance. It always has the "
                   "equatorial and Galactic frames; --galactocentric adds the third");
    if (folder && !call->argument_count)
        return usage_failure(error, "--output-dir writes a file for each input file; name some");
    if ((call_option(call, "output-format") && !folder) || (call_option(call, "replace") && !table))
        return usage_failure(error, "--output-format goes with --output-dir, and --replace with "
                                    "--table");
    return !path || call_check_table_path(call, path, error);
}

/* It points into itself, so must not move. */
struct request {
    struct study study;
    struct stream_input input;
    struct shard shard;
    struct phrase selection;
    struct catalog_layout layout;
    struct catalog_account account;
};

static struct catalog_output *open_output(struct call *call, struct request *request,
                                          struct error *error)
{
    const char *path = call_option(call, "output");
    if (path)
        return check_not_an_input(path, &request->input, error)
                   ? catalog_output_to_file(&request->layout, path, error)
                   : NULL;
    if (!(request->study.workspace = session_workspace(call->session, error)))
        return NULL;
    return catalog_output_to_table(&request->layout, call_option(call, "table"),
                                   call_option(call, "replace") ? TAKEN_REPLACE : TAKEN_REFUSE,
                                   error);
}

static bool build(struct call *call, struct request *request, struct error *error)
{
    const char *folder = call_option(call, "output-dir");
    int extension = 0;
    if (folder)
        return call_choice(call, "output-format", &extension, error) &&
               catalog_build_folder(&request->layout, &request->input, request->shard, folder,
                                    extensions[extension], &request->account, error);
    struct catalog_output *output = open_output(call, request, error);
    bool ok = output && catalog_build(&request->layout, &request->input, request->shard, output,
                                      &request->account, error);
    catalog_output_free(output);
    return ok;
}

static void name_output(struct call *call)
{
    const char *path = call_option(call, "output"), *table = call_option(call, "table");
    if (table)
        text_printf(&call->result.notes, "Stored the catalog as the table '%s'.\n", table);
    else if (path && strcmp(path, "-") != 0)
        text_printf(&call->result.notes, "Wrote the catalog to %s.\n", path);
}

static bool run_catalog(struct call *call, struct error *error)
{
    struct request *request = calloc(1, sizeof *request);
    if (!request)
        return memory_failure(error);
    struct stream_input *input = &request->input;
    struct study *study = &request->study;
    struct option_items columns = {0};
    struct catalog_recipe recipe;
    input->paths = call->arguments;
    input->path_count = call->argument_count;
    bool ok = check_options(call, error) && parse_recipe(call, &recipe, error) &&
              parse_shard(call_option(call, "shard"), &request->shard, error) &&
              call_read_options(call, input->paths, input->path_count, &columns, &input->options,
                                error) &&
              (input->path_count ? call_study_of_files : call_study)(call, study, error);
    if (ok) {
        if (!input->path_count)
            request->selection = describe_selection(call, study, study->sample.releases);
        recipe.input_text = request->selection.text;
        catalog_layout_make(study, &recipe, &request->layout);
        ok = build(call, request, error);
    }
    if (ok) {
        catalog_account_describe(&request->account, study, &call->result.notes);
        name_output(call);
    }
    option_items_free(&columns);
    free(request);
    return ok;
}

static const struct option options[] = {
    {"output", "FILE", "A .csv, .ecsv, .fits or .vot file; - is CSV on standard output", VALUE_FILE,
     NULL},
    {"table", "NAME", "A table in the workspace, for sql", VALUE_OTHER, NULL},
    {"replace", NULL, "Replaces the table of that name", VALUE_OTHER, NULL},
    {"output-dir", "FOLDER",
     "One file per input file; files finished with the same settings are skipped", VALUE_FILE,
     NULL},
    {"output-format", "FORMAT", "For --output-dir: fits (the default), csv, ecsv or vot",
     VALUE_OTHER, extensions},
    {"shard", "I/N", "Takes part I of N of the rows, or of the files with --output-dir",
     VALUE_OTHER, NULL},
    {"mean", "METHOD", "For the means; the default is second, or closed under a prior",
     VALUE_METHOD, NULL},
    {"covariance", "METHOD",
     "For the errors and correlations; the default is mc4, or closed under a prior", VALUE_METHOD,
     NULL},
    MAX_FRACTION_OPTION,
    {"drop-duplicated", NULL, "Leaves out sources that Gaia marks as duplicated", VALUE_OTHER,
     NULL},
    {"keep-incomplete", NULL, "Keeps stars without a velocity, and leaves those cells empty",
     VALUE_OTHER, NULL},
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
               "cores. A file appears whole or not at all. Under a prior there is no cut on the "
               "parallax fraction, unless --max-fraction sets one.",
    .examples = "catalog -o catalog.fits\n"
                "catalog --table cartesian --mean closed --covariance closed\n"
                "sql select count(*) from cartesian where abs(z_gal) > 1000\n"
                "catalog -o all.ecsv --prior galaxy --keep-incomplete\n"
                "simulate 1000 -o part1.csv\n"
                "catalog part1.csv --output-dir parts --shard 1/4 --galactocentric\n",
    .options = options,
    .settings = "sample, where, corrections, prior, sun, seed, threads, kernel",
    .argument_kind = VALUE_FILE,
    .run = run_catalog,
};
