/* A comparison's findings as tables: one for programs, and several for people. */
#pragma once

#include "base/number.h"
#include "ui/commands/compare/run_call.h"

/* Replaces the grid by the rows of the bins that are finished, for one quantity or for
 * QUANTITIES_ALL. */
void run_tabulate(const struct run *run, int quantity, struct grid *data);

/* A deviation for people: in percent, but d_A in units of the error. Neither has its unit. */
struct number_text run_spell_deviation(const struct run *run, bool of_errors, double deviation);

/* Appends the conclusion: the fraction up to which each method meets each of the paper's criteria,
 * or for axes, the methods that are good enough in each bin. */
void run_display_summary(const struct run *run, enum statistic statistic, struct text *out);

/* Appends a table of bins and methods for each chosen quantity. */
void run_display_quantities(const struct run *run, const struct report_choice *choice,
                            struct text *out);
