/* A comparison as a result, whether it was just made or comes from the workspace. */
#pragma once

#include "study/compare/compare.h"
#include "ui/session/command.h"

enum statistic { STATISTIC_MEAN, STATISTIC_P16, STATISTIC_MEDIAN, STATISTIC_P84 };

extern const char *const statistic_names[]; /* NULL ends it */

static inline double summary_get(const struct summary *summary, enum statistic statistic)
{
    return (double[]){summary->mean, summary->p16, summary->median, summary->p84}[statistic];
}

/* What a method is judged by in a bin: the worse of `first_quantity` and its twin for the velocity.
 * Where one draw dominates a reference, the errors' median stands in for their mean. NaN for the
 * reference itself, and for a method that lacks a result for some star. */
double run_judged_deviation(const struct run *run, int bin, size_t method, int first_quantity,
                            int statistic);

#define REPORT_OPTIONS                                                                      \
    {"quantity", "NAME", "Only dr, dv, dsigma_r or dsigma_v", VALUE_OTHER, quantity_names}, \
    {                                                                                       \
        "statistic", "NAME", "What the table shows of a bin: mean, p16, median or p84",     \
            VALUE_OTHER, statistic_names                                                    \
    }

struct report_choice {
    int quantity; /* −1 for all */
    int statistic;
};

/* From REPORT_OPTIONS. */
bool call_report_choice(const struct call *call, struct report_choice *choice, struct error *error);

/* Runs the comparison that the call's settings describe. `run` starts from {0}. */
bool call_compare(struct call *call, struct study *study, struct run *run,
                  const struct compare_observer *observer, struct error *error);

/* Appends its sample and settings, in two lines. */
void run_describe(const struct run *run, struct text *out);

/* Replaces the grid by the rows of the bins that are finished. The hidden column `unsteady` is 1
 * where the report puts a star. */
void run_tabulate(const struct run *run, int quantity, struct grid *data);

/* Appends the tables and findings, for people. */
void run_display(const struct run *run, const struct report_choice *choice, struct text *out);

/* Appends notes on bins that are short of stars, or whose reference is unsteady. */
void run_caveats(const struct run *run, struct text *out);

/* Fills the call's result with all of these. */
void run_report(struct call *call, const struct run *run, const struct report_choice *choice);
