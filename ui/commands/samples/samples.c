/* The commands that keep the workspace in order. */
#include "store/cache.h"
#include "ui/commands/describe.h"
#include "ui/commands/samples/commands.h"
#include "ui/output/prose.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void add_dataset(const struct dataset *dataset, bool current, struct grid *data,
                        struct grid *shown)
{
    struct text releases = {0};
    releases_spell(dataset->releases, &releases);
    grid_text(data, dataset->name);
    grid_text(data, dataset->is_catalog ? "catalog" : "sample");
    grid_integer(data, dataset->row_count);
    grid_text(data, text_string(&releases));
    grid_integer(data, current);
    grid_text(data, dataset->created);
    grid_text(data, dataset->origin);

    grid_text(shown, current ? "*" : "");
    grid_text(shown, dataset->name);
    grid_text(shown, number_grouped(dataset->row_count).text);
    grid_text(shown, text_string(&releases));
    const char *slash = dataset->built_in ? NULL : strrchr(dataset->origin, '/');
    grid_text(shown, dataset->is_catalog ? "a catalog, for sql"
                     : slash && slash[1] ? slash + 1
                                         : dataset->origin);
    text_free(&releases);
}

static bool run_samples(struct call *call, struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    struct dataset *datasets;
    size_t count;
    if (!workspace || !datasets_list(workspace, &datasets, &count, error))
        return false;
    const char *chosen = call->settings.sample;
    struct grid shown = {0};
    grid_columns(&call->result.data, "name,kind,sources,release,current,created,origin");
    grid_columns(&shown, ",<name,sources,<release,<from");
    for (size_t i = 0; i < count; i++)
        add_dataset(&datasets[i],
                    chosen ? strcasecmp(chosen, datasets[i].name) == 0 : datasets[i].is_current,
                    &call->result.data, &shown);
    grid_print(&shown, &call->result.display);
    free(datasets);
    return true;
}

const struct command samples_command = {
    .name = "samples",
    .arguments = "",
    .summary = "List the workspace's samples and catalogs",
    .details = "An asterisk marks the current sample. Two samples are built in: 'demo' has 10,000 "
               "simulated stars, and 'stars' has three real ones from Gaia DR3.",
    .examples = "samples\n",
    .settings = "format",
    .run = run_samples,
};

static bool run_use(struct call *call, struct error *error)
{
    const char *name = call_joined(call, 0, false);
    struct workspace *workspace = session_workspace(call->session, error);
    struct dataset sample;
    if (!workspace || !sample_find(workspace, name, &sample, error))
        return false;
    bool lasts = !workspace_is_read_only(workspace);
    if ((lasts && !sample_use(workspace, name, error)) ||
        !session_set(call->session, SETTING_SAMPLE, lasts ? NULL : name, error))
        return false;
    text_printf(&call->result.notes, "The current sample is %s, with %s%s.\n",
                describe_sample(sample.name, sample.releases).text,
                number_counted(sample.row_count, "source").text,
                lasts ? "" : ", until gaiaprop ends: the workspace is read-only");
    return true;
}

const struct command use_command = {
    .name = "use",
    .arguments = "NAME",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Make a sample the current one",
    .details = "The workspace remembers the choice. --sample NAME chooses for one command only.",
    .examples = "use stars\nuse demo\n",
    .argument_kind = VALUE_SAMPLE,
    .run = run_use,
};

static bool run_drop(struct call *call, struct error *error)
{
    const char *name = call->arguments[0], *chosen = call->session->settings[SETTING_SAMPLE];
    struct workspace *workspace = session_workspace(call->session, error);
    if (!workspace || !dataset_drop(workspace, name, error))
        return false;
    text_printf(&call->result.notes, "Dropped '%s'.\n", name);
    return !chosen || strcasecmp(chosen, name) != 0 ||
           session_set(call->session, SETTING_SAMPLE, NULL, error);
}

const struct command drop_command = {
    .name = "drop",
    .arguments = "NAME",
    .least = 1,
    .most = 1,
    .summary = "Delete a sample or a catalog",
    .details =
        "Past runs and cached results stay. If you drop the current sample, demo takes its place.",
    .examples = "simulate 100 -o few.csv\nload few.csv\ndrop few\n",
    .argument_kind = VALUE_SAMPLE,
    .run = run_drop,
};

static bool run_cache(struct call *call, struct error *error)
{
    struct workspace *workspace = session_workspace(call->session, error);
    int64_t results;
    if (!workspace || (call_option(call, "clear") && !cache_clear(workspace, error)) ||
        !cache_count(workspace, &results, error))
        return false;
    grid_columns(&call->result.data, "workspace,results");
    grid_text(&call->result.data, workspace_path(workspace));
    grid_integer(&call->result.data, results);
    prose_paragraph(&call->result.display, "%s holds %s.", workspace_path(workspace),
                    number_counted(results, "Monte Carlo result").text);
    return true;
}

static const struct option cache_options[] = {
    {"clear", NULL, "Deletes all cached results", VALUE_OTHER, NULL},
    {0},
};

const struct command cache_command = {
    .name = "cache",
    .arguments = "",
    .summary = "Count or clear the cached Monte Carlo results",
    .details =
        "A result is used again only for the same source, corrected inputs, number of draws, "
        "seed, kernel and algorithm, so clearing is never needed for correctness.",
    .examples = "cache\ncache --clear\n",
    .options = cache_options,
    .settings = "format",
    .run = run_cache,
};
