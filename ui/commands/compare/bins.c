#include "study/compare/pick.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

static void show_bins(struct call *call, const struct study *study, const struct pick *pick)
{
    const struct bins *bins = &call->settings.bins;
    struct result *result = &call->result;
    struct grid shown = {0};
    double fullest = 1;
    for (int i = 0; i < bins->count; i++)
        fullest = fmax(fullest, (double)pick->bin[i].available);
    grid_columns(&result->data, "bin_low,bin_high,count");
    grid_columns(&shown, "bin,<fraction,stars,<");
    for (int i = 0; i < bins->count; i++) {
        int64_t count = pick->bin[i].available;
        grid_real(&result->data, bins->edge[i]);
        grid_real(&result->data, bins->edge[i + 1]);
        grid_integer(&result->data, count);
        grid_integer(&shown, i + 1);
        grid_text(&shown, bins_label(bins, i).text);
        grid_text(&shown, number_grouped(count).text);
        grid_printf(&shown, "%.*s", (int)ceil(40 * (double)count / fullest),
                    "########################################");
    }
    unsigned releases = pick->census.releases;
    prose_paragraph(&result->display, "Stars by parallax_error/parallax in %s; corrections %s",
                    describe_selection(call, study, releases).text,
                    describe_corrections(corrections_spell(study->corrections), releases));
    grid_print(&shown, &result->display);
}

static bool run_bins(struct call *call, struct error *error)
{
    struct study study;
    struct pick pick = {0};
    if (!call_study(call, &study, error) ||
        !pick_stars(&study, &call->settings.bins, 0, &pick, error))
        return false;
    show_bins(call, &study, &pick);
    if (pick.outside)
        text_printf(&call->result.notes, "%s outside the bins\n",
                    number_grouped(pick.outside).text);
    census_describe_defects(&pick.census, &call->result.notes);
    note_if_simulated(call, pick.census.releases);
    pick_free(&pick);
    return true;
}

const struct command bins_command = {
    .name = "bins",
    .arguments = "",
    .summary = "Count the stars in each bin",
    .details = "Bins are of the parallax fraction, parallax_error/parallax, after corrections.",
    .examples = "bins\nbins --bins 0,0.01,0.1,1 --where \"ruwe < 1.4\"\n",
    .settings = "sample, where, corrections, bins, format",
    .run = run_bins,
};
