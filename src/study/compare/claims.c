#include "study/compare/claims.h"

#include "base/array.h"
#include "base/number.h"

#include <stdio.h>

enum { LINEAR, SECOND, CLOSED, MC3, MC4, MC5, MC6 };
enum { MEANS = QUANTITY_DR, ERRORS = QUANTITY_DSIGMA_R }; /* each is followed by the velocity's */

static const char no_stars[] = "The sample has no stars with radial velocities in those bins.";
static const char coarse[] = "The reference is too coarse: it takes closed, or mc6 at least.";
static const char in_python[] =
    "The paper timed Python, where the interpreter's overhead is most of a cheap method's cost.";

/* The paper plots a bin's mean at its centre, so a bin counts if its centre is inside the range. */
static const struct accuracy_claim {
    const char *statement;
    int first_method, last_method, pair;
    enum { EXCEEDS, WITHIN } sense;
    double above_fraction, below_fraction;
    double limit;
    const char *if_it_fails;
} accuracy_claims[] = {
    {"Linear means are over 1% off above a parallax fraction of 0.11", LINEAR, LINEAR, MEANS,
     EXCEEDS, 0.11, 0.2, 0.01,
     "Only the transverse velocity goes as 1/parallax, so large radial velocities dilute dv."},
    {"Linear means miss 1% already above 0.10", LINEAR, LINEAR, MEANS, EXCEEDS, 0.1, 0.2, 0.01,
     "Positions do, at about f^2. Only the transverse velocity goes as 1/parallax, so the radial "
     "velocities dilute dv."},
    {"Second-order means are within 0.2% below 0.15", SECOND, SECOND, MEANS, WITHIN, 0, 0.15, 0.002,
     "The reference's own noise counts too, and is large for slow stars with poor radial "
     "velocities."},
    {"Means from 10,000 samples or more are within 0.2% below 0.15", MC4, MC6, MEANS, WITHIN, 0,
     0.15, 0.002,
     "A mean's noise is its error over sqrt(N), so a star whose velocity error is over a fifth of "
     "its speed misses 0.2% with MC4."},
    {"Second-order means are within 0.5% up to 0.2", SECOND, SECOND, MEANS, WITHIN, 0, 0.2, 0.005,
     "The terms left out, 3 f^4 + 15 f^6 + ..., pass 0.5% at f = 0.193."},
    {"Linear and second-order errors are within 10% below 0.15", LINEAR, SECOND, ERRORS, WITHIN, 0,
     0.15, 0.1, "The reference's own noise counts too."},
    {"Second-order errors are at most 10% off (the abstract, which gives no range)", SECOND, SECOND,
     ERRORS, WITHIN, 0, 0.2, 0.1,
     "Second order keeps only 2 f^4 of the variance's 8 f^4, which costs 10% near f = 0.17. The "
     "paper's text limits the claim to 0.15."},
    {"Errors from 10,000 samples or more are within 1% below 0.15", MC4, MC6, ERRORS, WITHIN, 0,
     0.15, 0.01,
     "MC4's errors have a noise of 0.7% or more, which a bin of few stars does not average out."},
};

static void rule(struct claim *claim, bool holds, const char *otherwise)
{
    claim->ruling = holds ? CLAIM_HOLDS : CLAIM_FAILS;
    claim->reason = holds ? NULL : otherwise;
}

static void leave_untested(struct claim *claim, const char *reason)
{
    claim->ruling = CLAIM_UNTESTED;
    claim->reason = reason;
}

static bool is_fine_reference(const struct run *run)
{
    return run->reference.samples >= 1000000 ||
           method_equals(run->reference, run->methods.items[CLOSED]);
}

static bool covers(const struct run *run, int bin, double above, double below)
{
    double centre = (run->bins.edge[bin] + run->bins.edge[bin + 1]) / 2;
    return centre > above + 1e-9 && centre < below - 1e-9;
}

static void judge_accuracy(const struct run *run, const struct accuracy_claim *test,
                           struct claim *claim)
{
    double (*worse)(double, double) = test->sense == WITHIN ? fmax : fmin;
    double worst[2] = {NAN, NAN};
    int bins = 0, bins_with_stars = 0;
    for (int i = 0; i < run->bins.count; i++) {
        if (!covers(run, i, test->above_fraction, test->below_fraction))
            continue;
        bins++;
        bins_with_stars += run->bin[i].summary[LINEAR][QUANTITY_DV].count > 0;
        for (int m = test->first_method; m <= test->last_method; m++)
            for (int k = 0; k < 2; k++)
                worst[k] = worse(worst[k], run->bin[i].summary[m][test->pair + k].mean);
    }
    claim->statement = test->statement;
    if (!bins_with_stars || !is_fine_reference(run)) {
        leave_untested(claim, bins_with_stars ? coarse : no_stars);
        return;
    }
    const char *extreme = test->sense == WITHIN ? "at most" : "at least";
    snprintf(claim->measured, sizeof claim->measured,
             "%s %s %.3g%% and %s %s %.3g%%, over %d of %d bins", quantity_names[test->pair],
             extreme, 100 * worst[0], quantity_names[test->pair + 1], extreme, 100 * worst[1],
             bins_with_stars, bins);
    double both = worse(worst[0], worst[1]);
    rule(claim, test->sense == WITHIN ? both < test->limit : both > test->limit, test->if_it_fails);
    if (claim->ruling == CLAIM_HOLDS && bins_with_stars < bins)
        leave_untested(claim, "It holds in the bins that have stars, but some have none.");
}

static void judge_second_against_mc4(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    double ratio = NAN;
    for (int i = 0; i < run->bins.count; i++)
        if (covers(run, i, 0, 0.1))
            ratio = fmax(ratio, run->bin[i].summary[SECOND][QUANTITY_DR].mean /
                                    run->bin[i].summary[MC4][QUANTITY_DR].mean);
    claim->statement = "At small parallax fractions, second order gives better means than MC4";
    if (isnan(ratio) || !is_fine_reference(run)) {
        leave_untested(claim, is_fine_reference(run) ? no_stars : coarse);
        return;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "below 0.1, second order's dr is at most %.2g of MC4's", ratio);
    rule(claim, ratio < 1, "With few stars in a bin, MC4 can be lucky.");
}

static double seconds_of(const struct evidence *evidence, int method)
{
    return evidence->timing->time[method].seconds.median;
}

/* What "about" means here. */
static bool is_about(double measured, double claimed)
{
    return measured > claimed / 2 && measured < claimed * 2;
}

static void judge_proportion(const struct evidence *evidence, struct claim *claim)
{
    double ratio = seconds_of(evidence, MC6) / seconds_of(evidence, MC4);
    claim->statement = "Monte Carlo's time is proportional to its samples";
    snprintf(claim->measured, sizeof claim->measured, "MC6 takes %.0f times as long as MC4", ratio);
    rule(claim, is_about(ratio, 100), "Other work on this computer may have upset the timing.");
}

static void judge_cost(const struct evidence *evidence, int method, double claimed,
                       struct claim *claim)
{
    double ratio = seconds_of(evidence, method) / seconds_of(evidence, SECOND);
    snprintf(claim->measured, sizeof claim->measured, "%s against %s: %.3g times",
             number_duration(seconds_of(evidence, method)).text,
             number_duration(seconds_of(evidence, SECOND)).text, ratio);
    rule(claim, is_about(ratio, claimed), in_python);
}

static void judge_mc4_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "MC4 costs about ten times as much as second order";
    judge_cost(evidence, MC4, 10, claim);
}

static void judge_mc3_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "MC3 costs about as much as second order";
    judge_cost(evidence, MC3, 1, claim);
}

static void judge_row_cost(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "A catalog row takes 6.5 ms";
    if (isnan(evidence->catalog_row_seconds)) {
        leave_untested(claim, no_stars);
        return;
    }
    snprintf(claim->measured, sizeof claim->measured, "%s",
             number_duration(evidence->catalog_row_seconds).text);
    rule(claim, is_about(evidence->catalog_row_seconds, 6.5e-3),
         "That is the time of the paper's Python; this is another program, on another computer.");
}

static void judge_negative_draws(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    double stars = 0, affected = 0;
    claim->statement = "About 0.001% of the stars meet a negative parallax among their samples";
    if (run->reference.samples < 10000000) {
        leave_untested(claim, "Such rare draws are only met by mc7.");
        return;
    }
    for (const struct run_bin *bin = run->bin; bin < run->bin + run->bins.count; bin++) {
        double draws = (double)bin->used * (double)run->reference.samples;
        stars += (double)bin->available;
        affected += draws > 0 ? (double)bin->available * 1e4 * (double)bin->redrawn / draws : 0;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "%.2g%% for MC4, from the reference's rate of redraws in each bin",
             100 * affected / stars);
    rule(claim, is_about(affected / stars, 1e-5),
         "The share follows that of stars near 0.2, which is this sample's and not the catalog's.");
}

static void judge_redraw_bias(const struct evidence *evidence, struct claim *claim)
{
    const struct run *run = evidence->run;
    const struct summary *dr = &run->bin[run->bins.count - 1].summary[CLOSED][QUANTITY_DR];
    claim->statement = "Redrawing those samples biases a result by only about 0.01%";
    if (!dr->count || run->reference.samples < 10000000) {
        leave_untested(claim, "It takes mc7, and stars in the last bin.");
        return;
    }
    snprintf(claim->measured, sizeof claim->measured,
             "in the last bin, mean positions lie %.2g%% from the closed form's, noise included",
             100 * dr->mean);
    rule(claim, dr->mean < 2e-4, "A draw just above zero parallax can move even a mean.");
}

static void judge_star_count(const struct evidence *evidence, struct claim *claim)
{
    claim->statement = "Of 33,812,183 sources with radial velocities, 31,129,169 pass the cut, "
                       "and 31,066,855 of those are not duplicated";
    snprintf(claim->measured, sizeof claim->measured, "%s, %s and %s in this sample",
             number_grouped(evidence->with_velocity).text,
             number_grouped(evidence->in_catalog).text,
             number_grouped(evidence->not_duplicated).text);
    if (evidence->with_velocity != 33812183)
        leave_untested(claim, "It takes the whole of Gaia DR3.");
    else
        rule(claim, evidence->in_catalog == 31129169 && evidence->not_duplicated == 31066855,
             "The cut follows the bias corrections, where we depart from the paper's notebook.");
}

void claims_judge(const struct evidence *evidence, struct claim claims[CLAIM_COUNT])
{
    static void (*const others[])(const struct evidence *, struct claim *) = {
        judge_second_against_mc4, judge_proportion,     judge_mc4_cost,    judge_mc3_cost,
        judge_row_cost,           judge_negative_draws, judge_redraw_bias, judge_star_count,
    };
    _Static_assert(COUNT_OF(accuracy_claims) + COUNT_OF(others) == CLAIM_COUNT, "a claim each");
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        claims[i] = (struct claim){.measured = "nothing"};
        if (i < COUNT_OF(accuracy_claims))
            judge_accuracy(evidence->run, &accuracy_claims[i], &claims[i]);
        else
            others[i - COUNT_OF(accuracy_claims)](evidence, &claims[i]);
    }
}
