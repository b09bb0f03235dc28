#include "ui/commands/compare/coverage.h"

#include "study/compare/judge.h"
#include "study/compare/pick.h"
#include "ui/commands/compare/bin_columns.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/compare/run_words.h"
#include "ui/commands/describe.h"
#include "ui/commands/recipe.h"
#include "ui/output/prose.h"

enum { TRIALS_MOST = 10000000, METHODS_ACROSS = 4 };

bool call_coverage(struct call *call, struct study *study, struct coverage *coverage,
                   struct error *error)
{
    const struct settings *settings = &call->settings;
    if (!call_axes(call, "r", &coverage->axes, error))
        return false;
    coverage->methods = settings->methods;
    if (setting_is_default(settings, SETTING_METHODS))
        model_drop_methods_beyond(&coverage->methods, COVERAGE_DEFAULT_DRAWS_MOST);
    coverage->bins = settings->bins;
    coverage->per_bin = settings->per_bin;
    coverage->trials = coverage_default_trials(&coverage->axes);
    return call_whole_number(call, "trials", 1, TRIALS_MOST, &coverage->trials, error) &&
           coverage_measure(study, coverage, error);
}

void coverage_describe(const struct call *call, const struct study *study,
                       const struct coverage *coverage, struct text *out)
{
    const struct census *census = &coverage->census;
    text_printf(out, "Truth: %s; corrections %s\n%s per star, for ",
                describe_selection(call, study, census->releases).text,
                applied_describe(&census->applied, study->corrections).text,
                number_counted(coverage->trials, "simulated measurement").text);
    if (coverage->per_bin == PER_BIN_ALL)
        text_append(out, "all stars of each bin");
    else
        text_printf(out, "up to %s per bin", number_counted(coverage->per_bin, "star").text);
    model_describe(study, &coverage->axes, out);
    text_printf(out, "; seed %lld", (long long)study->seed);
}

/* The most trials that the method left unanswered on any axis that it has a formula for. */
static int64_t count_unanswered(const struct coverage *coverage, size_t method)
{
    int64_t most = 0;
    for (size_t k = 0; k < coverage->axes.count; k++) {
        if (!method_covers(coverage->methods.items[method], coverage->axes.items[k]))
            continue;
        int64_t count = 0;
        for (int i = 0; i < coverage->bins.count; i++)
            count += coverage->bin[i].cell[method][k].unanswered;
        most = count > most ? count : most;
    }
    return most;
}

void coverage_caveats(const struct study *study, const struct coverage *coverage, struct text *out)
{
    struct text unanswered = {0};
    bool has_prior = prior_is_set(&study->prior), has_poor_stars = false;
    for (size_t m = 0; m < coverage->methods.count; m++) {
        int64_t count = count_unanswered(coverage, m);
        if (count)
            text_printf(&unanswered, "%s%s for %s", unanswered.length ? ", " : "",
                        number_grouped(count).text, method_name(coverage->methods.items[m]).text);
    }
    if (unanswered.length)
        text_printf(out,
                    "* Trials without an answer, as when the measured parallax is too small: %s. "
                    "The numbers are for the other trials, and so can flatter a method.\n",
                    unanswered.bytes);
    text_free(&unanswered);

    for (int i = 0; i < coverage->bins.count; i++)
        has_poor_stars |= coverage->bin[i].used && coverage->bins.edge[i + 1] > FRACTION_LIMIT;
    if (has_poor_stars && !has_prior)
        text_printf(out, "Above %g a few trials can decide a mean offset: read the median.\n",
                    FRACTION_LIMIT);
    methods_caveats(&coverage->methods, &coverage->axes, has_prior, out);
    if (has_prior)
        text_append(out, "A prior gives 68% only over stars that follow it. These stars need not, "
                         "and a bin of the true fraction is only a part of them.\n");
    describe_unbinned(&coverage->bins, coverage->outside, coverage->not_positive, out);
}

static void add_column(struct grid *data, const char *name, const char *ucd, const char *meaning)
{
    grid_column(data, name, false);
    grid_describe(data, "", ucd, meaning);
}

void coverage_tabulate(const struct coverage *coverage, struct grid *data)
{
    grid_bin_columns(data);
    grid_columns(data, "<method,<axis");
    add_column(data, "count", "meta.number", "Trials that the method answered");
    add_column(data, "mean_offset", "stat.mean",
               "Mean of estimate - truth, divided by the truth for a positive axis");
    add_column(data, "median_offset", "stat.median", "Median of the same offsets");
    add_column(data, "within_1", "arith.ratio", "Share of trials with the truth within one error");
    add_column(data, "within_2", "arith.ratio", "Share of trials with the truth within two errors");
    add_column(data, "unanswered", "meta.number", "Trials that the method did not answer");
    for (int i = 0; i < coverage->bins.count; i++) {
        for (size_t m = 0; m < coverage->methods.count; m++) {
            for (size_t k = 0; k < coverage->axes.count; k++) {
                const struct coverage_cell *cell = &coverage->bin[i].cell[m][k];
                grid_bin(data, &coverage->bins, i);
                grid_text(data, method_name(coverage->methods.items[m]).text);
                grid_text(data, coverage->axes.items[k]->name);
                grid_integer(data, cell->count);
                grid_real(data, cell->mean_offset);
                grid_real(data, cell->median_offset);
                grid_real(data, cell->within_1);
                grid_real(data, cell->within_2);
                grid_integer(data, cell->unanswered);
            }
        }
    }
}

typedef void cell_speller(const struct coverage_cell *cell, const struct axis *axis,
                          struct text *out);

static void spell_offset(double offset, struct text *out)
{
    if (fabs(offset) < 1e4)
        text_printf(out, "%+6.*f", fabs(offset) < 10 ? 2 : fabs(offset) < 100, offset);
    else
        text_printf(out, "%+6.0e", offset);
}

static void spell_offsets(const struct coverage_cell *cell, const struct axis *axis,
                          struct text *out)
{
    double scale = axis->positive ? 100 : 1;
    spell_offset(scale * cell->mean_offset, out);
    text_append(out, " ");
    spell_offset(scale * cell->median_offset, out);
}

static void spell_shares(const struct coverage_cell *cell, const struct axis *axis,
                         struct text *out)
{
    (void)axis;
    text_printf(out, "%6.1f %6.1f", 100 * cell->within_1, 100 * cell->within_2);
}

static void display_table(const struct coverage *coverage, const size_t *methods, size_t count,
                          size_t axis, cell_speller *spell, struct text *out)
{
    struct grid grid = {0};
    struct text words = {0};
    grid_columns(&grid, "<fraction,stars");
    for (size_t m = 0; m < count; m++) {
        text_truncate(&words, 0);
        text_printf(&words, "%10s", method_name(coverage->methods.items[methods[m]]).text);
        grid_column(&grid, text_string(&words), true);
    }
    for (int i = 0; i < coverage->bins.count; i++) {
        grid_text(&grid, bins_label(&coverage->bins, i).text);
        grid_integer(&grid, coverage->bin[i].used);
        for (size_t m = 0; m < count; m++) {
            const struct coverage_cell *cell = &coverage->bin[i].cell[methods[m]][axis];
            text_truncate(&words, 0);
            if (cell->count)
                spell(cell, coverage->axes.items[axis], &words);
            else
                text_printf(&words, "%6s %6s", "-", "-");
            grid_printf(&grid, "%s%s", text_string(&words), cell->unanswered ? "*" : " ");
        }
    }
    grid_print(&grid, out);
    text_free(&words);
}

static void display_tables(const struct coverage *coverage, size_t axis, cell_speller *spell,
                           struct text *out)
{
    size_t methods[METHODS_MOST], count = 0;
    for (size_t m = 0; m < coverage->methods.count; m++)
        if (method_covers(coverage->methods.items[m], coverage->axes.items[axis]))
            methods[count++] = m;
    for (size_t first = 0; first < count; first += METHODS_ACROSS)
        display_table(coverage, methods + first,
                      count - first < METHODS_ACROSS ? count - first : METHODS_ACROSS, axis, spell,
                      out);
}

/* The caveats follow the first table, so that both fit the first screen. */
static void display_axis(const struct coverage *coverage, size_t index, const struct text *caveats,
                         struct text *out)
{
    const struct axis *axis = coverage->axes.items[index];
    const char *unit = axis->positive ? "percent" : axis->unit;
    prose_paragraph(out,
                    "\n%s: mean and median offset from the truth%s%s, by true parallax fraction",
                    axis->name, *unit ? " in " : "", unit);
    display_tables(coverage, index, spell_offsets, out);
    if (index == 0 && caveats->length)
        prose_wrap(out, caveats->bytes, PAGE_WIDTH);
    prose_paragraph(out,
                    "\n%s: percent of trials with the truth within 1 and 2 errors (ideal: %.1f, "
                    "%.1f)",
                    axis->name, 100 * GAUSSIAN_WITHIN_1, 100 * GAUSSIAN_WITHIN_2);
    display_tables(coverage, index, spell_shares, out);
}

static void report(struct call *call, const struct study *study, const struct coverage *coverage)
{
    struct result *result = &call->result;
    struct text settings = {0}, caveats = {0};
    coverage_tabulate(coverage, &result->data);
    coverage_describe(call, study, coverage, &settings);
    coverage_caveats(study, coverage, &caveats);
    prose_paragraph(&result->display, "%s", text_string(&settings));
    for (size_t k = 0; k < coverage->axes.count; k++)
        display_axis(coverage, k, &caveats, &result->display);
    if (result->format != FORMAT_TABLE)
        text_append(&result->notes, text_string(&caveats));

    call_record_axes(call, &coverage->axes);
    call_record_stars(call, study, &coverage->census);
    call_record(call, "trials", "%lld", (long long)coverage->trials);
    call_record(call, "seed", "%lld", (long long)study->seed);
    note_if_simulated(call, coverage->census.releases);
    text_free(&settings);
    text_free(&caveats);
}

static bool run_coverage(struct call *call, struct error *error)
{
    struct study study;
    struct coverage coverage = {0};
    bool ok = call_study(call, &study, error) && call_coverage(call, &study, &coverage, error);
    if (ok)
        report(call, &study, &coverage);
    coverage_free(&coverage);
    return ok;
}

static const struct option options[] = {
    AXES_OPTION("The axes to test; the default is r"),
    TRIALS_OPTION,
    WITH_OPTION,
    {0},
};

const struct command coverage_command = {
    .name = "coverage",
    .arguments = "",
    .summary = "Test each method against the truth, bin by bin",
    .details = "Takes each star's corrected values as the truth, simulates new measurements from "
               "its covariance, and applies each method to them. For each bin of the true parallax "
               "fraction, it gives the offset of the estimates from the truth, and how often the "
               "truth lies within one and two quoted errors.\n\n"
               "The offset is (estimate - truth)/truth for r, vt and other positive axes, and "
               "otherwise estimate - truth in the axis's unit. In csv, count is the number of "
               "trials that the method answered, and unanswered is the number of the others. The "
               "default methods stop at mc3.",
    .examples = "coverage\n"
                "coverage --axes uvw --methods linear,closed --trials 20\n"
                "coverage --prior galaxy --with fraction=0.5 --bins 0.4,0.6 --methods closed\n",
    .options = options,
    .settings = "sample, where, methods, bins, per-bin, corrections, prior, frame, sun, lsr, "
                "potential, orbit-time, seed, threads, kernel, format",
    .run = run_coverage,
};
