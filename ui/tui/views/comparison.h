/* The table that `compare` gives, as far as it has come, and its plot. */
#pragma once

#include "ui/commands/run_report.h"
#include "ui/tui/tui.h"

int comparison_finished_bins(const struct tui *tui);

/* Of no stars, for a bin that is not finished. */
struct summary comparison_summary(const struct tui *tui, int bin, int method,
                                  enum quantity quantity);

/* Whether `compare` has warned that the reference's errors are unsteady in this bin. */
bool comparison_is_unsteady(const struct tui *tui, int bin);

/* Of the chosen deviation and statistic. */
void comparison_plot(const struct tui *tui, struct box box);
