/* What a run says about each method: how accurate it is in a bin, up to which bin it meets a limit,
 * and which method to use. */
#pragma once

#include "study/compare/judge.h"
#include "study/compare/timing.h"

enum statistic { STATISTIC_MEAN, STATISTIC_P16, STATISTIC_MEDIAN, STATISTIC_P84 };

extern const char *const statistic_names[]; /* NULL ends it */

static inline double summary_get(const struct summary *summary, enum statistic statistic)
{
    return (double[]){summary->mean, summary->p16, summary->median, summary->p84}[statistic];
}

/* The run's own limits, or else the defaults. */
struct accuracy run_limits(const struct run *run);

/* Whether this method's results are the reference's own, so that its deviations are all 0. */
bool run_is_reference(const struct run *run, size_t method);

/* The quantity that is judged in place of this one: itself, or its twin from the Sun. */
int run_judged_quantity(const struct run *run, int quantity);

/* Whether a dominated reference distorts this quantity for some stars of the bin. */
bool run_is_unsteady(const struct run *run, int bin, int quantity);

/* The value that one quantity is judged by. Means count from the Sun. Where the quantity is
 * unsteady, its median stands in for its mean. NaN if the method or the reference lacks a result
 * for some star, and for the reference itself unless it is exact. */
double run_judged(const struct run *run, int bin, size_t method, int quantity,
                  enum statistic statistic);

/* The worst of those values, among the means and among the errors. */
struct accuracy run_accuracy(const struct run *run, int bin, size_t method,
                             enum statistic statistic);

/* Whether both of those are within the run's limits. */
bool run_meets_limits(const struct run *run, int bin, size_t method, enum statistic statistic);

/* The reference's own noise, in the same terms. NaN where it is not known. */
struct accuracy run_noise(const struct run *run, int bin);

/* A limit on the means alone, or on the errors alone. */
struct criterion {
    bool of_errors;
    double limit;
};

enum { CRITERION_COUNT = 4 };

/* The limits that the paper speaks of: a loose and a strict one for means, and for errors. */
extern const struct criterion paper_criteria[CRITERION_COUNT];

struct reach {
    double fraction; /* NaN if even the first bin with stars fails */
    bool is_open;    /* nothing was judged just beyond it, so the method may reach further */
};

/* The parallax fraction up to which every bin that has stars meets the criterion. */
struct reach run_meets_up_to(const struct run *run, size_t method, struct criterion criterion,
                             enum statistic statistic);

/* The share of a bin's stars that meet the run's limits one by one. NaN for a stored run. */
double run_share_passing(const struct run *run, int bin, size_t method);

/* Start from {0}, which asks only that each bin's mean meets the run's limits. */
struct demands {
    enum statistic statistic;
    double share; /* of the stars, which must pass as well */
};

/* Below this share of passing stars, a recommendation comes with a warning. */
#define COMFORTABLE_SHARE 0.9

struct advice {
    enum { ADVICE_FOUND, ADVICE_NO_STARS, ADVICE_NO_REFERENCE, ADVICE_NONE_GOOD } kind;
    /* The rest holds for ADVICE_FOUND. Otherwise the numbers are NaN. */
    size_t method; /* its place among the run's */
    double seconds, share;
    struct accuracy accuracy;
};

/* The cheapest method that meets the demands in a finished bin. `timing` has the run's methods, in
 * the run's order. */
struct advice run_advise(const struct run *run, const struct timing *timing, int bin,
                         struct demands demands);

/* The method's name, "no stars", "no reference" or "none of these". */
struct method_name advice_name(const struct run *run, const struct advice *advice);
