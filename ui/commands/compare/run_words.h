/* What a reader must know about a comparison: how it was made, and what limits its findings. */
#pragma once

#include "store/run.h"
#include "ui/session/command.h"

/* Appends its sample and settings, in two lines. */
void run_describe(const struct run *run, struct text *out);

/* The same, as the provenance of a saved table. */
void run_record(struct call *call, const struct run *run);

/* Appends a line each on a what-if that changed the reference, and on stars in no bin. */
void run_input_caveats(const struct run *run, struct text *out);

/* The same, and on bins that are short of stars or whose reference is missing, dominated or noisy.
 */
void run_caveats(const struct run *run, struct text *out);
