#include "ui/commands/compare/run_words.h"

#include "base/number.h"
#include "study/compare/pick.h"
#include "study/compare/run_judge.h"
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
    text_printf(out, "\nReference %s; %s frame; seed %lld; ", method_name(run->reference).text,
                run->frame, (long long)run->seed);
    if (run->per_bin == PER_BIN_ALL)
        text_append(out, "all stars of each bin");
    else
        text_printf(out, "up to %s per bin", number_counted(run->per_bin, "star").text);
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
    call_record(call, "frame", "%s", run->frame);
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

static void note_dominated(const struct run *run, struct bin_list *bins, struct text *out)
{
    static const char *const remedies[] = {
        [REMEDY_CLOSED] = "--reference closed is steady.",
        [REMEDY_QUANTILES] = "More draws will not help.",
        [REMEDY_PRIOR] = "Above 0.2 no reference is reliable without a prior: try --prior galaxy.",
    };
    text_printf(out,
                "* One draw near zero parallax dominates %s's variance for some stars in %s. "
                "There, errors are judged by their median. %s\n",
                method_name(run->reference).text, list_words(bins),
                remedies[remedy_for_dominated(run->bins.edge[bins->last + 1], true)]);
}

static void note_bins(const struct run *run, struct text *out)
{
    struct bin_list sparse = {.run = run}, unanswered = {.run = run}, dominated = {.run = run};
    for (int i = 0; i < run->finished_bins; i++) {
        const struct run_bin *bin = &run->bin[i];
        if (bin->used < (run->per_bin == PER_BIN_ALL ? 1 : run->per_bin))
            list_bin(&sparse, i, bin->used);
        if (bin->unanswered)
            list_bin(&unanswered, i, bin->unanswered);
        if (bin->dominated)
            list_bin(&dominated, i, bin->dominated);
    }
    if (sparse.count)
        text_printf(out, "Short of stars: %s.\n", list_words(&sparse));
    if (unanswered.count)
        text_printf(out,
                    "The reference, %s, has no result for stars in %s, so no method is judged "
                    "there. With --prior galaxy, closed and Monte Carlo cover any parallax.\n",
                    method_name(run->reference).text, list_words(&unanswered));
    if (dominated.count)
        note_dominated(run, &dominated, out);
    text_free(&sparse.each);
    text_free(&unanswered.each);
    text_free(&dominated.each);
}

static void note_reference(const struct run *run, struct text *out)
{
    struct accuracy noise = {0, 0};
    for (int i = 0; i < run->finished_bins; i++) {
        struct accuracy of_bin = run_noise(run, i);
        if (!run->bin[i].dominated)
            noise.mean = fmax(noise.mean, of_bin.mean);
        noise.error = fmax(noise.error, of_bin.error);
    }
    if (reference_is_too_noisy(noise, run_limits(run)))
        text_printf(out,
                    "The reference's own noise is up to %.2g%% in means and %.2g%% in errors. "
                    "Deviations of that size measure %s, not the methods.\n",
                    100 * noise.mean, 100 * noise.error, method_name(run->reference).text);
    if (run->reference.analytic && !method_is_exact(run->reference))
        text_printf(out, "The reference, %s, is itself an approximation.\n",
                    method_name(run->reference).text);
}

void run_input_caveats(const struct run *run, struct text *out)
{
    if (run->what_if.length && !run->keeps_reference)
        text_append(out, "--with changed the reference too, so this does not show what the change "
                         "itself does. For that, use compare --keep-reference.\n");
    describe_unbinned(&run->bins, run->outside, run->not_positive, out);
}

void run_caveats(const struct run *run, struct text *out)
{
    run_input_caveats(run, out);
    if (!*run->applied && run_judged_quantity(run, QUANTITY_DR) != QUANTITY_DR)
        text_append(out, "This run measured means from the Galactic centre only, so they are not "
                         "judged. Run compare again to judge them from the Sun.\n");
    note_bins(run, out);
    note_reference(run, out);
}
