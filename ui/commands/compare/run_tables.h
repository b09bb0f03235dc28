/* A comparison's findings as tables: one for programs, and several for people. */
#pragma once

#include "ui/commands/compare/run_call.h"

/* Replaces the grid by the rows of the bins that are finished, for one quantity or for
 * QUANTITIES_ALL. The hidden column `unsteady` is 1 where the report puts an asterisk. */
void run_tabulate(const struct run *run, int quantity, struct grid *data);

/* Appends the table of the fraction up to which each method meets each criterion. */
void run_display_summary(const struct run *run, enum statistic statistic, struct text *out);

/* Appends a table of bins and methods for each chosen quantity. */
void run_display_quantities(const struct run *run, const struct report_choice *choice,
                            struct text *out);
