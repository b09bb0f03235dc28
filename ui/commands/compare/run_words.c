#include "ui/commands/compare/run_words.h"

#include "base/list.h"
#include "base/number.h"
#include "study/compare/pick.h"
#include "study/compare/run_judge.h"
#include "study/model.h"
#include "ui/commands/describe.h"

#include <string.h>

/* A format 1 run recorded only the corrections that were asked for. */
static void append_corrections(const struct run *run, struct text *out)
{
    if (*run->applied)
        text_append(out, run->applied);
    else if (run->releases == 1U << RELEASE_SIMULATED || strcmp(run->corrections, "none") == 0)
        text_append(out, "none");
    else
        text_printf(out, "%s requested (counts not recorded)", run->corrections);
}

static void append_model(const struct run *run, struct text *out)
{
    struct study study = {.galaxy = run->galaxy};
    struct axis_list axes = run->axes.count ? run->axes : axis_list_of_outputs(STATE_COUNT);
    int frame = list_find(frame_names, run->frame);
    study.frame.kind = frame < 0 ? FRAME_EQUATORIAL : (enum frame_kind)frame;
    if (run->axes.count) {
        text_append(out, "; axes ");
        axis_list_spell(&axes, out);
    }
    if (*run->prior)
        text_printf(out, "; prior %s", run->prior);
    model_describe(&study, &axes, out);
}

void run_describe(const struct run *run, struct text *out)
{
    text_printf(out, "Sample %s%s%s%s", describe_sample(run->sample, run->releases).text,
                run->where.length ? ", where " : "", text_string(&run->where),
                text_string(&run->what_if));
    if (run->what_if.length)
        text_append(out, run->keeps_reference ? " in the methods only"
                                              : " in the methods and the reference");
    text_append(out, "; corrections ");
    append_corrections(run, out);
    text_printf(out, "\nReference %s", method_name(run->reference).text);
    append_model(run, out);
    text_printf(out, "; seed %lld; ", (long long)run->seed);
    if (run->per_bin == PER_BIN_ALL)
        text_append(out, "all stars of each bin");
    else
        text_printf(out, "up to %s per bin", number_counted(run->per_bin, "star").text);
}

/* A deviation of the means, with its unit. */
static void append_mean_deviation(const struct run *run, int digits, double value, struct text *out)
{
    if (run->axes.count)
        text_printf(out, "%.*g sigma", digits, value);
    else
        text_printf(out, "%.*g%%", digits, 100 * value);
}

void run_describe_limits(const struct run *run, struct text *out)
{
    struct accuracy limits = run_limits(run);
    text_append(out, "means within ");
    append_mean_deviation(run, 6, limits.mean, out);
    text_printf(out, " and errors within %g%%", 100 * limits.error);
}

static void record_model(struct call *call, const struct run *run)
{
    struct run_model model = run_model(run);
    struct axis_needs needs = axis_list_needs(&run->axes);
    bool has_frame = needs.frame || !run->axes.count;
    if (*run->prior)
        call_record(call, "prior", "%s", run->prior);
    if (has_frame)
        call_record(call, "frame", "%s", run->frame);
    if (needs.sun || (has_frame && strcmp(run->frame, frame_names[FRAME_GALACTOCENTRIC]) == 0))
        call_record(call, "sun", "%s", text_string(&run->sun));
    if (needs.lsr)
        call_record(call, "lsr", "%s", text_string(&model.lsr));
    if (needs.potential)
        call_record(call, "potential", "%s", model.potential);
    if (needs.integrates)
        call_record(call, "orbit_time", "%g", model.orbit_time_myr);
    run_model_free(&model);
}

void run_record(struct call *call, const struct run *run)
{
    struct text releases = {0}, corrections = {0};
    releases_spell(run->releases, &releases);
    append_corrections(run, &corrections);
    call_record(call, "sample", "%s", run->sample);
    call_record(call, "release", "%s", text_string(&releases));
    if (run->where.length)
        call_record(call, "where", "%s", run->where.bytes);
    if (run->what_if.length)
        call_record(call, "changes", "%s in the methods %s", run->what_if.bytes + strlen(", "),
                    run->keeps_reference ? "only" : "and the reference");
    call_record(call, "corrections", "%s", text_string(&corrections));
    call_record(call, "reference", "%s", method_name(run->reference).text);
    record_model(call, run);
    call_record(call, "seed", "%lld", (long long)run->seed);
    text_free(&releases);
    text_free(&corrections);
}

/* A list of bins, each with a count of stars. Neighbours are folded together once there are more
 * than a line can hold. */
struct bin_list {
    const struct run *run;
    struct text each;
    int count, first, last;
    int64_t stars;
};

enum { BINS_NAMED_MOST = 4 };

static void list_bin(struct bin_list *list, int bin, int64_t stars)
{
    text_printf(&list->each, "%s%s (%s)", list->count ? ", " : "",
                bins_label(&list->run->bins, bin).text, number_grouped(stars).text);
    list->first = list->count++ ? list->first : bin;
    list->last = bin;
    list->stars += stars;
}

static const char *list_words(struct bin_list *list)
{
    if (list->count > BINS_NAMED_MOST) {
        const double *edge = list->run->bins.edge;
        text_truncate(&list->each, 0);
        text_printf(&list->each, "%d bins between %g and %g (%s in all)", list->count,
                    edge[list->first], edge[list->last + 1],
                    number_counted(list->stars, "star").text);
    }
    return text_string(&list->each);
}

#define NEEDS_PRIOR "Above 0.2 no reference is reliable without a prior."

static const char *const remedies[] = {
    [REMEDY_CLOSED] = "--reference closed avoids this.",
    [REMEDY_QUANTILES] = "More draws will not help.",
    [REMEDY_PRIOR] = "Try --prior galaxy.",
};

/* Ends a caveat's line. Its remedy goes on that line, unless advice is kept apart. */
static void end_with_remedy(const char *remedy, struct text *out, struct text *advice)
{
    text_append(out, advice == out ? " " : "\n");
    text_printf(advice, "%s\n", remedy);
}

static void note_dominated(const struct run *run, struct bin_list *bins, struct text *out,
                           struct text *advice)
{
    bool closed_covers = !axis_list_needs(&run->axes).mapped;
    double fraction = *run->prior ? 0 : run->bins.edge[bins->last + 1];
    text_printf(out,
                "* One draw%s dominates %s's variance for some stars in %s. There, %s judged by "
                "the median.",
                *run->prior ? "" : " near zero parallax", method_name(run->reference).text,
                list_words(bins), run->axes.count ? "methods are" : "errors are");
    enum remedy remedy = remedy_for_dominated(fraction, closed_covers);
    text_append(out, remedy == REMEDY_PRIOR ? " " NEEDS_PRIOR : "");
    end_with_remedy(remedies[remedy], out, advice);
}

static void note_empty_bins(const struct run *run, struct text *out)
{
    struct text ranges = {0};
    int count = 0;
    for (int first = 0, end; first < run->finished_bins; first = end + 1) {
        for (end = first; end < run->finished_bins && !run->bin[end].used;)
            end++;
        if (end > first && ++count <= BINS_NAMED_MOST)
            text_printf(&ranges, "%s%g to %g", count > 1 ? ", " : "", run->bins.edge[first],
                        run->bins.edge[end]);
    }
    if (count > BINS_NAMED_MOST)
        text_printf(&ranges, " and %d more", count - BINS_NAMED_MOST);
    if (count)
        text_printf(out, "Not tested, for lack of stars: parallax fractions of %s.\n",
                    text_string(&ranges));
    text_free(&ranges);
}

static void note_bins(const struct run *run, struct text *out, struct text *advice)
{
    struct bin_list sparse = {.run = run}, unanswered = {.run = run}, dominated = {.run = run};
    bool too_poor = false;
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        too_poor |= !*run->prior && bin->used &&
                    fmax(run->bins.edge[i], bin->median_fraction) >= FRACTION_LIMIT;
        if (bin->used && run->per_bin != PER_BIN_ALL && bin->used < run->per_bin)
            list_bin(&sparse, i, bin->used);
        if (bin->unanswered)
            list_bin(&unanswered, i, bin->unanswered);
        if (bin->dominated)
            list_bin(&dominated, i, bin->dominated);
    }
    note_empty_bins(run, out);
    if (sparse.count)
        text_printf(out, "Fewer than %s stars each in %s.\n", number_grouped(run->per_bin).text,
                    list_words(&sparse));
    if (unanswered.count) {
        text_printf(out,
                    "The reference, %s, has no result for stars in %s, so no method is judged "
                    "there.",
                    method_name(run->reference).text, list_words(&unanswered));
        end_with_remedy(*run->prior
                            ? "Under a prior, closed and Monte Carlo cover any parallax."
                            : "With --prior galaxy, closed and Monte Carlo cover any parallax.",
                        out, advice);
    }
    if (dominated.count) {
        note_dominated(run, &dominated, out, advice);
    } else if (too_poor && !unanswered.count) {
        text_append(out, NEEDS_PRIOR);
        end_with_remedy(remedies[REMEDY_PRIOR], out, advice);
    }
    text_free(&sparse.each);
    text_free(&unanswered.each);
    text_free(&dominated.each);
}

static void note_reference(const struct run *run, struct text *out)
{
    struct accuracy noise = {0, 0};
    struct bin_list noisy = {.run = run};
    for (int i = 0; i < run->finished_bins; i++) {
        struct accuracy of_bin = run_noise(run, i);
        if (run->bin[i].dominated || isnan(of_bin.error) ||
            !reference_is_too_noisy(of_bin, run_limits(run)))
            continue;
        list_bin(&noisy, i, run->bin[i].used);
        noise = (struct accuracy){fmax(noise.mean, of_bin.mean), fmax(noise.error, of_bin.error)};
    }
    if (noisy.count) {
        text_printf(out, "In %s, the reference's own noise is up to ", list_words(&noisy));
        append_mean_deviation(run, 2, noise.mean, out);
        text_printf(out,
                    " in means and %.2g%% in errors. Deviations of that size measure %s, not the "
                    "methods.\n",
                    100 * noise.error, method_name(run->reference).text);
    }
    text_free(&noisy.each);
    if (run->reference.analytic && !method_is_exact(run->reference))
        text_printf(out, "The reference, %s, is itself an approximation.\n",
                    method_name(run->reference).text);
}

void methods_caveats(const struct method_list *methods, const struct axis_list *axes,
                     bool under_prior, struct text *out)
{
    struct text ignoring = {0};
    for (size_t m = 0; m < methods->count; m++) {
        struct method_name name = method_name(methods->items[m]);
        struct text lacking = {0};
        if (under_prior && !method_honours_prior(methods->items[m]))
            text_append_item(&ignoring, ", ", name.text);
        for (size_t k = 0; k < axes->count; k++)
            if (!method_covers(methods->items[m], axes->items[k]))
                text_append_item(&lacking, ", ", axes->items[k]->name);
        if (lacking.length)
            text_printf(out, "%s has no formula for %s.\n", name.text, lacking.bytes);
        text_free(&lacking);
    }
    if (ignoring.length)
        text_printf(out, "These methods ignore the prior, and use 1/parallax: %s.\n",
                    ignoring.bytes);
    text_free(&ignoring);
}

void run_input_caveats(const struct run *run, struct text *out)
{
    struct method_list all = run->methods;
    method_list_add(&all, run->reference);
    methods_caveats(&all, &run->axes, *run->prior, out);
    if (run->what_if.length && !run->keeps_reference)
        text_append(out, "--with changed the reference too, so this does not show what the change "
                         "itself does. For that, use compare --keep-reference.\n");
    describe_unbinned(&run->bins, run->outside, run->not_positive, out);
}

void run_caveats_apart(const struct run *run, struct text *out, struct text *advice)
{
    run_input_caveats(run, out);
    if (!*run->applied && run_judged_quantity(run, QUANTITY_DR) != QUANTITY_DR)
        text_append(out, "This run measured means from the Galactic centre only, so they are not "
                         "judged. Run compare again to judge them from the Sun.\n");
    note_bins(run, out, advice);
    note_reference(run, out);
}

void run_caveats(const struct run *run, struct text *out)
{
    run_caveats_apart(run, out, out);
}
