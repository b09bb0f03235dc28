#include "study/compare/run_judge.h"

const char *const statistic_names[] = {"mean", "p16", "median", "p84", NULL};

struct accuracy run_limits(const struct run *run)
{
    struct accuracy usual = default_limits(run->axes.count > 0);
    return (struct accuracy){run->limits.mean > 0 ? run->limits.mean : usual.mean,
                             run->limits.error > 0 ? run->limits.error : usual.error};
}

bool run_is_reference(const struct run *run, size_t method)
{
    return method_equals(run->methods.items[method], run->reference) && !run->keeps_reference;
}

int run_judged_quantity(const struct run *run, int quantity)
{
    bool has_twin = run_kept_quantity_count(run) > run_quantity_count(run) &&
                    !run_quantity_is_error(run, quantity);
    return has_twin ? QUANTITY_DR_FROM_SUN + quantity : quantity;
}

bool run_is_unsteady(const struct run *run, int bin, int quantity)
{
    /* d_A is in units of the reference's error, and so depends on it too. */
    if (!run->bin[bin].dominated || !(run->axes.count || run_quantity_is_error(run, quantity)))
        return false;
    for (size_t m = 0; m < run->methods.count; m++)
        if (run->bin[bin].summary[m][quantity].count)
            return true;
    return false;
}

double run_judged(const struct run *run, int bin, size_t method, int quantity,
                  enum statistic statistic)
{
    const struct run_bin *found = &run->bin[bin];
    if (found->unanswered || found->tally[method].refused ||
        (run_is_reference(run, method) && !method_is_exact(run->reference)))
        return NAN;
    if (statistic == STATISTIC_MEAN && run_is_unsteady(run, bin, quantity))
        statistic = STATISTIC_MEDIAN;
    return summary_get(&found->summary[method][run_judged_quantity(run, quantity)], statistic);
}

static void worsen(const struct run *run, int quantity, double value, struct accuracy *worst)
{
    double *part = run_quantity_is_error(run, quantity) ? &worst->error : &worst->mean;
    *part = fmax(*part, value);
}

struct accuracy run_accuracy(const struct run *run, int bin, size_t method,
                             enum statistic statistic)
{
    struct accuracy worst = {NAN, NAN};
    for (int q = 0; q < run_quantity_count(run); q++)
        worsen(run, q, run_judged(run, bin, method, q, statistic), &worst);
    return worst;
}

struct accuracy run_noise(const struct run *run, int bin)
{
    struct accuracy worst = {NAN, NAN};
    for (int q = 0; q < run_quantity_count(run); q++)
        worsen(run, q, run->bin[bin].noise[run_judged_quantity(run, q)], &worst);
    return worst;
}

bool run_meets_limits(const struct run *run, int bin, size_t method, enum statistic statistic)
{
    return accuracy_meets(run_accuracy(run, bin, method, statistic), run_limits(run));
}

const struct criterion paper_criteria[CRITERION_COUNT] = {
    {false, 0.01}, {false, 0.002}, {true, 0.1}, {true, 0.01}};

struct reach run_meets_up_to(const struct run *run, size_t method, struct criterion criterion,
                             enum statistic statistic)
{
    struct reach reach = {NAN, false};
    for (int i = 0; i < run->finished_bins; i++) {
        if (!run->bin[i].used)
            continue;
        struct accuracy accuracy = run_accuracy(run, i, method, statistic);
        if (!((criterion.of_errors ? accuracy.error : accuracy.mean) <= criterion.limit))
            break;
        reach.fraction = run->bins.edge[i + 1];
        reach.is_open =
            i + 1 == run->finished_bins || !run->bin[i + 1].used || run->bin[i + 1].unanswered;
    }
    return reach;
}

double run_share_passing(const struct run *run, int bin, size_t method)
{
    const struct method_tally *tally = &run->bin[bin].tally[method];
    int64_t judged = tally->passing + tally->failing;
    return judged ? (double)tally->passing / (double)judged : NAN;
}

struct advice run_advise(const struct run *run, const struct timing *timing, int bin,
                         struct demands demands)
{
    struct advice best = {ADVICE_NONE_GOOD, 0, NAN, NAN, {NAN, NAN}};
    if (!run->bin[bin].used)
        best.kind = ADVICE_NO_STARS;
    else if (run->bin[bin].unanswered)
        best.kind = ADVICE_NO_REFERENCE;
    for (size_t m = 0; m < run->methods.count; m++) {
        struct advice advice = {ADVICE_FOUND, m, timing->time[m].seconds.median,
                                run_share_passing(run, bin, m),
                                run_accuracy(run, bin, m, demands.statistic)};
        bool good = run_meets_limits(run, bin, m, demands.statistic) &&
                    (demands.share == 0 || advice.share >= demands.share);
        if (good && (isnan(best.seconds) || advice.seconds < best.seconds))
            best = advice;
    }
    return best;
}

struct method_name advice_name(const struct run *run, const struct advice *advice)
{
    static const struct method_name otherwise[] = {[ADVICE_NO_STARS] = {"no stars"},
                                                   [ADVICE_NO_REFERENCE] = {"no reference"},
                                                   [ADVICE_NONE_GOOD] = {"none of these"}};
    return advice->kind == ADVICE_FOUND ? method_name(run->methods.items[advice->method])
                                        : otherwise[advice->kind];
}
