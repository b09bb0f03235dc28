#include "study/compare/claims.h"

#include "base/array.h"
#include "base/number.h"
#include "study/compare/run_judge.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LINEAR, SECOND, CLOSED, MC3, MC4, MC5, MC6 };
enum { MEANS = QUANTITY_DR, ERRORS = QUANTITY_DSIGMA_R }; /* each is followed by the velocity's */

static const struct paper_counts counts_of_paper = {33812183, 31129169, 31066855};

/* Fewer draws than this hardly ever meet a negative parallax below a fraction of 0.2. */
enum { DRAWS_FOR_REDRAWS = 10000000 };

static const struct accuracy_claim {
    const char *statement;
    int first_method, last_method, pair;
    enum { EXCEEDS, WITHIN } sense;
    double low_fraction, high_fraction; /* edges of CLAIM_BINS */
    double limit;
} accuracy_claims[] = {
    {"Linear means are over 1% off above a parallax fraction of 0.11", LINEAR, LINEAR, MEANS,
     EXCEEDS, 0.11, 0.2, 0.01},
    {"Linear means miss 1% already above 0.10", LINEAR, LINEAR, MEANS, EXCEEDS, 0.1, 0.2, 0.01},
    {"Second-order means are within 0.2% below 0.15", SECOND, SECOND, MEANS, WITHIN, 0, 0.15,
     0.002},
    {"Means from 10,000 samples or more are within 0.2% below 0.15", MC4, MC6, MEANS, WITHIN, 0,
     0.15, 0.002},
    {"Second-order means are within 0.5% up to 0.2", SECOND, SECOND, MEANS, WITHIN, 0, 0.2, 0.005},
    {"Linear and second-order errors are within 10% below 0.15", LINEAR, SECOND, ERRORS, WITHIN, 0,
     0.15, 0.1},
    {"Second-order errors are at most 10% off (the abstract, which gives no range)", SECOND, SECOND,
     ERRORS, WITHIN, 0, 0.2, 0.1},
    {"Errors from 10,000 samples or more are within 1% below 0.15", MC4, MC6, ERRORS, WITHIN, 0,
     0.15, 0.01},
};

/* Adds a sentence to the claim's reason. */
PRINTF_LIKE(2) static void explain(struct claim *claim, const char *format, ...)
{
    char sentence[sizeof claim->reason];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    size_t length = strlen(claim->reason);
    snprintf(claim->reason + length, sizeof claim->reason - length, "%s%.*s", length ? " " : "",
             (int)(sizeof sentence - length), sentence);
}

static bool rule(struct claim *claim, bool holds)
{
    claim->ruling = holds ? CLAIM_HOLDS : CLAIM_FAILS;
    return holds;
}

static bool is_inside(const struct run *run, int bin, double low, double high)
{
    return run->bins.edge[bin] >= low && run->bins.edge[bin + 1] <= high;
}

/* Whether the reference can tell a deviation of this size in a bin from its own. */
static bool can_tell(const struct run *run, int bin, double deviation, int quantity)
{
    return method_is_exact(run->reference) ||
           (!run->reference.analytic && !noise_hides(run->bin[bin].noise[quantity], deviation));
}

static void explain_coarse_reference(const struct run *run, struct claim *claim)
{
    explain(claim, "The reference, %s, is too coarse to test this; use closed or mc7.",
            method_name(run->reference).text);
}

/* The value that is closest to breaking a claim, or that breaks it most. */
struct extreme {
    double value;
    int bin, method, quantity;
};

struct accuracy_finding {
    struct extreme of[2]; /* for positions and for velocities */
    int bins, tested, contrary;
    bool coarse;
};

static bool is_worse(const struct accuracy_claim *test, double value, double than)
{
    return isnan(than) ? !isnan(value) : test->sense == WITHIN ? value > than : value < than;
}

static void examine_bin(const struct run *run, const struct accuracy_claim *test, int bin,
                        struct accuracy_finding *found)
{
    bool has[2] = {false, false}, contrary = false;
    for (int k = 0; k < 2; k++) {
        for (int m = test->first_method; m <= test->last_method; m++) {
            double value = run_judged(run, bin, (size_t)m, test->pair + k, STATISTIC_MEAN);
            if (is_worse(test, value, found->of[k].value))
                found->of[k] = (struct extreme){value, bin, m, test->pair + k};
            has[k] |= !isnan(value);
            contrary |= is_worse(test, value, test->limit);
        }
        found->coarse |= run->bin[bin].summary[test->first_method][test->pair + k].count &&
                         !can_tell(run, bin, test->limit, test->pair + k);
    }
    found->bins++;
    found->tested += has[0] && has[1];
    found->contrary += contrary;
}

/* Twice the standard error of the bin's mean, from the spread of its stars. */
static double sampling_margin(const struct run *run, const struct extreme *at)
{
    const struct summary *summary = &run->bin[at->bin].summary[at->method][at->quantity];
    return (summary->p84 - summary->p16) / sqrt((double)summary->count);
}

static void explain_extreme(const struct run *run, const struct accuracy_claim *test,
                            const struct accuracy_finding *found, struct claim *claim)
{
    int worse = is_worse(test, found->of[1].value, found->of[0].value);
    const struct extreme *at = &found->of[worse], *other = &found->of[!worse];
    int64_t stars = run->bin[at->bin].summary[at->method][at->quantity].count;
    if (found->contrary) {
        explain(claim, "It fails in %d of %d bins, most at %s, where %s's %s is %.3g%% (%s of %s).",
                found->contrary, found->bins, bins_label(&run->bins, at->bin).text,
                method_name(run->methods.items[at->method]).text, quantity_names[at->quantity],
                100 * at->value, run_is_unsteady(run, at->bin, at->quantity) ? "median" : "mean",
                number_counted(stars, "star").text);
        if (!isnan(other->value) && !is_worse(test, other->value, test->limit))
            explain(claim, "It holds for %s.", quantity_names[other->quantity]);
    }
    if (fabs(at->value - test->limit) < sampling_margin(run, at))
        explain(claim, "The margin is under two standard errors, so other stars could reverse it.");
}

static void describe_extremes(const struct accuracy_claim *test,
                              const struct accuracy_finding *found, struct claim *claim)
{
    struct text words = {0};
    for (int k = 0; k < 2; k++)
        if (!isnan(found->of[k].value))
            text_printf(&words, "%s%s %s %.3g%%", words.length ? " and " : "",
                        quantity_names[test->pair + k],
                        test->sense == WITHIN ? "at most" : "at least", 100 * found->of[k].value);
    snprintf(claim->measured, sizeof claim->measured, "%s, in the bins from %g to %g",
             text_string(&words), test->low_fraction, test->high_fraction);
    text_free(&words);
}

static void judge_accuracy(const struct run *run, const struct accuracy_claim *test,
                           struct claim *claim)
{
    struct accuracy_finding found = {.of = {{.value = NAN}, {.value = NAN}}};
    for (int i = 0; i < run->bins.count; i++)
        if (is_inside(run, i, test->low_fraction, test->high_fraction))
            examine_bin(run, test, i, &found);
    claim->statement = test->statement;
    if (found.coarse) {
        explain_coarse_reference(run, claim);
    } else if (isnan(found.of[0].value) && isnan(found.of[1].value)) {
        explain(claim, "The sample has no stars in those bins.");
    } else {
        describe_extremes(test, &found, claim);
        if (found.contrary || found.tested == found.bins) {
            rule(claim, !found.contrary);
            explain_extreme(run, test, &found, claim);
        } else {
            explain(claim,
                    "Nothing contradicts it, but %d of %d bins have no star with a velocity.",
                    found.bins - found.tested, found.bins);
        }
    }
}

static void judge_second_against_mc4(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    const double small_fraction = 0.1;
    struct extreme worst = {.value = NAN};
    claim->statement = "At small parallax fractions, second order gives better means than MC4";
    for (int i = 0; i < run->bins.count && is_inside(run, i, 0, small_fraction); i++) {
        for (int q = MEANS; q < MEANS + 2; q++) {
            double of_mc4 = run_judged(run, i, MC4, q, STATISTIC_MEAN);
            double ratio = run_judged(run, i, SECOND, q, STATISTIC_MEAN) / of_mc4;
            if (run->bin[i].summary[MC4][q].count && !can_tell(run, i, of_mc4, q)) {
                explain_coarse_reference(run, claim);
                return;
            }
            if (!isnan(ratio) && !(ratio <= worst.value))
                worst = (struct extreme){ratio, i, SECOND, q};
        }
    }
    if (isnan(worst.value)) {
        explain(claim, "The sample has no stars below %g.", small_fraction);
        return;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "below %g, second order's dr and dv are at most %.2g times MC4's", small_fraction,
             worst.value);
    if (!rule(claim, worst.value < 1))
        explain(claim, "MC4 has the smaller %s at %s (%s).", quantity_names[worst.quantity],
                bins_label(&run->bins, worst.bin).text,
                number_counted(run->bin[worst.bin].used, "star").text);
}

static double seconds_of(const struct evidence *evidence, int method)
{
    return evidence->timing->time[method].seconds.median;
}

/* "About" means within a factor of two. */
static void rule_about(struct claim *claim, double measured, double claimed)
{
    if (!rule(claim, measured > claimed / 2 && measured < claimed * 2))
        explain(claim, "That is %.2g times the claimed value.", measured / claimed);
}

static void judge_proportion(const struct evidence *evidence, struct claim *claim)
{
    double ratio = seconds_of(evidence, MC6) / seconds_of(evidence, MC4);
    claim->statement = "Monte Carlo's time is proportional to its samples";
    snprintf(claim->measured, sizeof claim->measured, "MC6 takes %.0f times as long as MC4", ratio);
    rule_about(claim, ratio, 100);
}

/* gaiaprop's own time is given for interest. It can neither confirm nor refute these claims. */
static void explain_python(struct claim *claim)
{
    explain(claim, "The paper timed its own Python program, which gaiaprop does not run.");
}

static void describe_cost(const struct evidence *evidence, int method, struct claim *claim)
{
    snprintf(claim->measured, sizeof claim->measured, "in gaiaprop, %s against %s, or %.3g times",
             number_duration(seconds_of(evidence, method)).text,
             number_duration(seconds_of(evidence, SECOND)).text,
             seconds_of(evidence, method) / seconds_of(evidence, SECOND));
    explain_python(claim);
}

static void judge_mc4_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "MC4 costs about ten times as much as second order";
    describe_cost(evidence, MC4, claim);
}

static void judge_mc3_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "MC3 costs about as much as second order";
    describe_cost(evidence, MC3, claim);
}

static void judge_row_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "A catalog row takes 6.5 ms";
    if (!isnan(evidence->catalog_row_seconds))
        snprintf(claim->measured, sizeof claim->measured, "in gaiaprop, %s",
                 number_duration(evidence->catalog_row_seconds).text);
    explain_python(claim);
}

static bool needs_whole_release(const struct evidence *evidence, struct claim *claim)
{
    bool lacks = evidence->counts.with_velocity != counts_of_paper.with_velocity;
    if (lacks)
        explain(claim, "It needs every Gaia DR3 source that has a radial velocity.");
    return lacks;
}

static bool needs_mc7(const struct run *run, struct claim *claim)
{
    bool lacks = run->reference.samples < DRAWS_FOR_REDRAWS;
    if (lacks)
        explain(claim, "Such draws are so rare that the reference must be mc7.");
    return lacks;
}

static void judge_negative_draws(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    double stars = 0, affected = 0, mc4_draws = (double)run->methods.items[MC4].samples;
    claim->statement = "About 0.001% of the stars meet a negative parallax among their samples";
    if (needs_mc7(run, claim))
        return;
    for (const struct run_bin *bin = run->bin; bin < run->bin + run->bins.count; bin++) {
        double draws = (double)bin->used * (double)run->reference.samples;
        stars += (double)bin->available;
        if (draws > 0)
            affected += (double)bin->available * mc4_draws * (double)bin->redrawn / draws;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "%.2g%% of this sample for MC4, from the reference's rate of redraws in each bin",
             100 * affected / stars);
    if (!needs_whole_release(evidence, claim))
        rule_about(claim, affected / stars, 1e-5);
}

/* The closed form redraws nothing. A smaller bias than the one claimed is no objection. */
static void judge_redraw_bias(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    const double claimed = 1e-4;
    double dr = run_judged(run, run->bins.count - 1, CLOSED, QUANTITY_DR, STATISTIC_MEAN);
    claim->statement = "Redrawing those samples biases a result by only about 0.01%";
    if (needs_mc7(run, claim))
        return;
    if (isnan(dr)) {
        explain(claim, "The sample has no stars in the last bin.");
        return;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "in the last bin, mean positions lie %.2g%% from the closed form's, noise included",
             100 * dr);
    rule_about(claim, fmax(dr, claimed), claimed);
}

static void judge_star_count(const struct evidence *evidence, struct claim *claim)
{
    const struct paper_counts *counts = &evidence->counts;
    int64_t in_catalog = counts->in_catalog - counts_of_paper.in_catalog;
    int64_t not_duplicated = counts->not_duplicated - counts_of_paper.not_duplicated;
    claim->statement = "Of 33,812,183 sources with radial velocities, 31,129,169 pass the cut, "
                       "and 31,066,855 of those are not duplicated";
    snprintf(claim->measured, sizeof claim->measured, "%s, %s and %s in this sample",
             number_grouped(counts->with_velocity).text, number_grouped(counts->in_catalog).text,
             number_grouped(counts->not_duplicated).text);
    if (!needs_whole_release(evidence, claim) && !rule(claim, !in_catalog && !not_duplicated))
        explain(claim, "The last two counts differ by %+lld and %+lld.", (long long)in_catalog,
                (long long)not_duplicated);
}

void claims_judge(const struct evidence *evidence, struct claim claims[CLAIM_COUNT])
{
    static void (*const others[])(const struct evidence *, struct claim *) = {
        judge_second_against_mc4, judge_proportion,     judge_mc4_cost,    judge_mc3_cost,
        judge_row_cost,           judge_negative_draws, judge_redraw_bias, judge_star_count,
    };
    _Static_assert(COUNT_OF(accuracy_claims) + COUNT_OF(others) == CLAIM_COUNT, "a claim each");
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        claims[i] = (struct claim){.ruling = CLAIM_UNTESTED};
        if (i < COUNT_OF(accuracy_claims))
            judge_accuracy(evidence->run, &accuracy_claims[i], &claims[i]);
        else
            others[i - COUNT_OF(accuracy_claims)](evidence, &claims[i]);
    }
}
