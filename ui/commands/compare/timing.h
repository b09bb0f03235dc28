/* Timing, as `timing`, `plot timing`, `recommend` and `reproduce` share it. */
#pragma once

#include "study/compare/timing.h"
#include "ui/session/command.h"

/* Times the call's methods and its reference, for any --axes. */
bool call_time_methods(struct call *call, const struct study *study, struct timing *timing,
                       struct error *error);

void timing_describe(const struct study *study, struct text *out);

/* Appends a line for each method that has no result for some of the stars. */
void timing_caveats(const struct timing *timing, struct text *out);

void timing_tabulate(const struct timing *timing, struct grid *data);
