/* A comparison as a result, whether it was just made or comes from the workspace. */
#pragma once

#include "ui/commands/compare/run_tables.h"
#include "ui/commands/compare/run_words.h"

/* Fills the call's result. The summary and its caveats come first, to fit the first screen. */
void run_report(struct call *call, const struct run *run, const struct report_choice *choice);
