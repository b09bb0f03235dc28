/* What a reader must know about a comparison: how it was made, and what limits its findings. */
#pragma once

#include "store/run.h"
#include "ui/session/command.h"

/* Appends its sample and settings, in two lines. */
void run_describe(const struct run *run, struct text *out);

/* Appends "means within 0.5% and errors within 1%". */
void run_describe_limits(const struct run *run, struct text *out);

/* Appends a line on the methods that ignore a prior, and one on those that lack an axis. */
void methods_caveats(const struct method_list *methods, const struct axis_list *axes,
                     bool under_prior, struct text *out);

/* Records the sample and settings, as the provenance of a saved table. */
void run_record(struct call *call, const struct run *run);

/* Appends a line each on those, on a what-if that changed the reference, and on stars in no bin. */
void run_input_caveats(const struct run *run, struct text *out);

/* The same, and on bins that are short of stars or whose reference is missing, dominated or noisy.
 */
void run_caveats(const struct run *run, struct text *out);

/* The same, with the remedies in `advice`, so that a saved table can leave them out. */
void run_caveats_apart(const struct run *run, struct text *out, struct text *advice);
