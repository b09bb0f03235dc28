/* The test against the truth, as `coverage` and `plot coverage` share it. */
#pragma once

#include "study/compare/coverage.h"
#include "ui/session/command.h"

#define TRIALS_OPTION                                                                      \
    {                                                                                      \
        "trials", "COUNT", "How often each star is measured again: 100, or 10 for orbits", \
            VALUE_OTHER, NULL                                                              \
    }

/* From the call's settings, --axes and --trials. `coverage` starts from {0}. */
bool call_coverage(struct call *call, struct study *study, struct coverage *coverage,
                   struct error *error);

/* Appends the sample and the settings, in two lines. */
void coverage_describe(const struct call *call, const struct study *study,
                       const struct coverage *coverage, struct text *out);

/* Appends a line each on what limits the findings, such as trials without an answer. */
void coverage_caveats(const struct study *study, const struct coverage *coverage, struct text *out);

void coverage_tabulate(const struct coverage *coverage, struct grid *data);
