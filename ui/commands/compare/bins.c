#include "base/array.h"
#include "study/compare/pick.h"
#include "ui/commands/compare/bin_columns.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/describe.h"
#include "ui/output/prose.h"

static const char full_bar[] = "########################################";

static void add_count(struct grid *shown, const char *label, int64_t count, int64_t fullest)
{
    grid_text(shown, label);
    grid_text(shown, number_grouped(count).text);
    grid_printf(shown, "%.*s", (int)ceil((sizeof full_bar - 1) * (double)count / (double)fullest),
                full_bar);
}

/* The rows add up to the whole selection. */
static void display_bins(const struct bins *bins, const struct pick *pick, struct text *out)
{
    const struct {
        const char *label;
        int64_t count;
    } rest[] = {{"other fractions", pick->outside},
                {"parallax <= 0", pick->not_positive},
                {"unusable", pick_unusable(pick)}};
    int64_t fullest = 1;
    for (int i = 0; i < bins->count; i++)
        fullest = pick->bin[i].available > fullest ? pick->bin[i].available : fullest;
    for (size_t i = 0; i < COUNT_OF(rest); i++)
        fullest = rest[i].count > fullest ? rest[i].count : fullest;

    struct grid shown = {0};
    grid_columns(&shown, "bin,<fraction,stars,<");
    for (int i = 0; i < bins->count; i++) {
        grid_integer(&shown, i + 1);
        add_count(&shown, bins_label(bins, i).text, pick->bin[i].available, fullest);
    }
    for (size_t i = 0; i < COUNT_OF(rest); i++) {
        if (!rest[i].count)
            continue;
        grid_text(&shown, "none");
        add_count(&shown, rest[i].label, rest[i].count, fullest);
    }
    grid_print(&shown, out);
}

static void report(struct call *call, const struct study *study, const struct pick *pick)
{
    const struct bins *bins = &call->settings.bins;
    struct result *result = &call->result;
    grid_bin_columns(&result->data);
    grid_column(&result->data, "count", false);
    grid_describe(&result->data, "", "meta.number", "Stars in the bin");
    for (int i = 0; i < bins->count; i++) {
        grid_bin(&result->data, bins, i);
        grid_integer(&result->data, pick->bin[i].available);
    }
    call_record_stars(call, study, &pick->census);

    prose_paragraph(&result->display, "%s by parallax_error/parallax, in %s; corrections %s%s%s",
                    number_counted(census_total(&pick->census), "source").text,
                    describe_selection(call, study, pick->census.releases).text,
                    applied_describe(&pick->census.applied, study->corrections).text,
                    prior_is_set(&study->prior) ? "; prior " : "",
                    prior_is_set(&study->prior) ? prior_name(&study->prior) : "");
    display_bins(bins, pick, &result->display);
    if (result->format != FORMAT_TABLE)
        describe_unbinned(bins, pick->outside, pick->not_positive, &result->notes);
    pick_describe_unusable(pick, &result->notes);
    note_if_simulated(call, pick->census.releases);
}

static bool run_bins(struct call *call, struct error *error)
{
    struct study study;
    struct pick pick = {0};
    bool ok = call_study(call, &study, error) &&
              pick_stars(&study, &call->settings.bins, 0, &pick, error);
    if (ok)
        report(call, &study, &pick);
    pick_free(&pick);
    return ok;
}

const struct command bins_command = {
    .name = "bins",
    .arguments = "",
    .summary = "Count the stars in each bin",
    .details =
        "Stars are binned by their parallax fraction, parallax_error/parallax, after "
        "corrections. Those that fall in no bin are counted too: in the table, or in a "
        "note with csv and json. A zero or negative parallax is in no bin, even under a prior.",
    .examples = "bins\nbins --bins 0,0.01,0.1,1 --where \"ruwe < 1.4\"\n",
    .settings = "sample, where, corrections, prior, bins, format",
    .run = run_bins,
};
