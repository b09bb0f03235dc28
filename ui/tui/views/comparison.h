/* The table that `compare` gives, as far as it has come, and its plot. */
#pragma once

#include "ui/commands/compare/run_report.h"
#include "ui/tui/tui.h"

void comparison_ask(struct tui *tui);

int comparison_finished_bins(const struct tui *tui);

/* Of no stars, for a bin that is not finished. */
struct summary comparison_summary(const struct tui *tui, int bin, int method,
                                  enum quantity quantity);

/* Whether one draw dominates the reference in this bin, so that this deviation is inflated. */
bool comparison_is_unsteady(const struct tui *tui, int bin, enum quantity quantity);

/* Of the chosen deviation and statistic. */
void comparison_plot(const struct tui *tui, struct box box);
