/* The paper's claims, against made-up evidence that bears each one out or contradicts it. */
#include "unit.h"

#include "study/compare/claims.h"

#include <string.h>

enum { LINEAR, SECOND, CLOSED, MC3, MC4, MC5, MC6 };
enum { PROPORTION = 9, FIRST_PYTHON, LAST_PYTHON = 12, NEGATIVE_DRAWS, REDRAW_BIAS, STAR_COUNT };

struct trial {
    struct run run;
    struct timing timing;
    struct evidence evidence;
    struct claim claims[CLAIM_COUNT];
};

static struct run_bin *bin_at(struct trial *trial, double fraction)
{
    return &trial->run.bin[bins_find(&trial->run.bins, fraction)];
}

static void set(struct run_bin *bin, int method, int quantity, double value)
{
    bin->summary[method][quantity] = (struct summary){100, value, value, value, value};
}

/* Evidence in which everything is as the paper says. */
static int agree(void **state)
{
    static const double means[] = {0.02, 1e-4, 5e-5, 3e-3, 1e-3, 3e-4, 1e-4};
    static const double errors[] = {0.08, 0.06, 2e-4, 0.02, 0.007, 0.002, 0.001};
    struct trial *trial = *state = test_calloc(1, sizeof *trial);
    struct run *run = &trial->run;
    struct error error;
    assert_true(method_list_parse(CLAIM_METHODS, &run->methods, &error) &&
                method_parse("mc7", &run->reference, &error) &&
                bins_parse(CLAIM_BINS, &run->bins, &error) && run_allocate_bins(run, &error));
    run->finished_bins = run->bins.count;
    for (struct run_bin *bin = run->bin; bin < run->bin + run->bins.count; bin++) {
        bin->available = bin->used = 100;
        bin->redrawn = 1; /* of 10⁹ draws, so 10⁻⁵ of the stars meet one in 10⁴ */
        for (int q = 0; q < QUANTITY_COUNT; q++) {
            bin->noise[q] = 2e-5;
            for (int m = LINEAR; m <= MC6; m++)
                set(bin, m, q, (q < QUANTITY_DSIGMA_R ? means : errors)[m]);
        }
    }
    for (int m = LINEAR; m <= MC6; m++)
        trial->timing.time[m].seconds.median = m < MC3 ? 1e-3 : pow(10, m - MC6);
    trial->evidence =
        (struct evidence){run, &trial->timing, 6.5e-3, {33812183, 31129169, 31066855}};
    return 0;
}

static int release(void **state)
{
    struct trial *trial = *state;
    run_free(&trial->run);
    test_free(trial);
    return 0;
}

static const struct claim *judged(struct trial *trial, int claim)
{
    claims_judge(&trial->evidence, trial->claims);
    return &trial->claims[claim];
}

static void assert_claim(struct trial *trial, int index, enum ruling ruling, const char *words)
{
    const struct claim *claim = judged(trial, index);
    if (claim->ruling != ruling || (*words ? !strstr(claim->reason, words) : *claim->reason))
        fail_msg("%s: ruling %d, '%s'", claim->statement, claim->ruling, claim->reason);
}

static void every_testable_claim_can_hold(void **state)
{
    for (int i = 0; i < CLAIM_COUNT; i++) {
        if (i >= FIRST_PYTHON && i <= LAST_PYTHON)
            assert_claim(*state, i, CLAIM_UNTESTED, "Python");
        else
            assert_claim(*state, i, CLAIM_HOLDS, "");
    }
}

static void every_accuracy_claim_fails_at_the_end_of_its_range_and_not_beyond(void **state)
{
    static const struct {
        int method, quantity;
        double inside, beyond, value;
        const char *words;
    } cases[] = {
        {LINEAR, QUANTITY_DV, 0.115, 0.105, 0.009, "0.11-0.12, where linear's dv is 0.9%"},
        {LINEAR, QUANTITY_DR, 0.105, 0.09, 0.009, "0.10-0.11, where linear's dr is 0.9%"},
        {SECOND, QUANTITY_DR, 0.145, 0.155, 0.0021, "0.14-0.15, where second's dr is 0.21%"},
        {MC5, QUANTITY_DV, 0.145, 0.155, 0.0021, "mc5's dv is 0.21%"},
        {SECOND, QUANTITY_DV, 0.19, NAN, 0.0051, "It holds for dr."},
        {LINEAR, QUANTITY_DSIGMA_V, 0.145, 0.155, 0.11, "1 of 9 bins"},
        {SECOND, QUANTITY_DSIGMA_R, 0.19, NAN, 0.11, "(mean of 100 stars)"},
        {MC4, QUANTITY_DSIGMA_R, 0.145, 0.155, 0.011, "mc4's dsigma_r is 1.1%"},
        {SECOND, QUANTITY_DV, 0.09, 0.105, 0.0011, "MC4 has the smaller dv at 0.08-0.10"},
    };
    for (int i = 0; i < PROPORTION; i++) {
        release(state);
        agree(state);
        if (!isnan(cases[i].beyond))
            set(bin_at(*state, cases[i].beyond), cases[i].method, cases[i].quantity,
                cases[i].value);
        assert_claim(*state, i, CLAIM_HOLDS, "");
        set(bin_at(*state, cases[i].inside), cases[i].method, cases[i].quantity, cases[i].value);
        assert_claim(*state, i, CLAIM_FAILS, cases[i].words);
    }
}

static void the_other_claims_can_fail(void **state)
{
    struct trial *trial = *state;
    trial->timing.time[MC6].seconds.median *= 3;
    assert_claim(trial, PROPORTION, CLAIM_FAILS, "3 times");
    bin_at(trial, 0.19)->redrawn = 49;
    assert_claim(trial, NEGATIVE_DRAWS, CLAIM_FAILS, "5 times");
    set(bin_at(trial, 0.19), CLOSED, QUANTITY_DR, 4e-4);
    assert_claim(trial, REDRAW_BIAS, CLAIM_FAILS, "4 times");
    trial->evidence.counts.in_catalog -= 7;
    assert_claim(trial, STAR_COUNT, CLAIM_FAILS, "-7 and +0");
}

static void a_dominated_bin_is_judged_by_its_median(void **state)
{
    struct run_bin *bin = bin_at(*state, 0.19);
    bin->summary[SECOND][QUANTITY_DSIGMA_R].mean = 0.5;
    assert_claim(*state, 6, CLAIM_FAILS, "is 50% (mean");
    bin->dominated = 1;
    assert_claim(*state, 6, CLAIM_HOLDS, "");
    bin->summary[SECOND][QUANTITY_DSIGMA_R].median = 0.12;
    assert_claim(*state, 6, CLAIM_FAILS, "is 12% (median");
}

static void a_close_call_is_marked_either_way(void **state)
{
    struct summary *summary = &bin_at(*state, 0.19)->summary[SECOND][QUANTITY_DR];
    *summary = (struct summary){100, 0.0049, 0.004, 0.005, 0.006};
    assert_claim(*state, 4, CLAIM_HOLDS, "could reverse");
    summary->mean = 0.0051;
    assert_claim(*state, 4, CLAIM_FAILS, "could reverse");
}

static void too_little_evidence_gives_no_verdict(void **state)
{
    struct trial *trial = *state;
    trial->evidence.counts.with_velocity = 5000;
    assert_claim(trial, NEGATIVE_DRAWS, CLAIM_UNTESTED, "every Gaia DR3 source");
    assert_claim(trial, STAR_COUNT, CLAIM_UNTESTED, "every Gaia DR3 source");
    bin_at(trial, 0.145)->summary[SECOND][QUANTITY_DV] = (struct summary){0, NAN, NAN, NAN, NAN};
    assert_claim(trial, 2, CLAIM_UNTESTED, "1 of 9 bins");
    bin_at(trial, 0.01)->noise[QUANTITY_DSIGMA_R] = 0.007;
    assert_claim(trial, 7, CLAIM_UNTESTED, "too coarse");
    assert_claim(trial, 5, CLAIM_HOLDS, "");
    trial->run.reference = trial->run.methods.items[MC3];
    assert_claim(trial, REDRAW_BIAS, CLAIM_UNTESTED, "must be mc7");
    trial->run.reference = trial->run.methods.items[LINEAR];
    for (int i = 0; i < PROPORTION; i++)
        assert_claim(trial, i, CLAIM_UNTESTED, "too coarse");
}

#define TRIAL(test) cmocka_unit_test_setup_teardown(test, agree, release)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TRIAL(every_testable_claim_can_hold),
        TRIAL(every_accuracy_claim_fails_at_the_end_of_its_range_and_not_beyond),
        TRIAL(the_other_claims_can_fail),
        TRIAL(a_dominated_bin_is_judged_by_its_median),
        TRIAL(a_close_call_is_marked_either_way),
        TRIAL(too_little_evidence_gives_no_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
