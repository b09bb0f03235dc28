/* The pipe to gnuplot. */
#pragma once

#include "base/progress.h"
#include "base/text.h"

/* Runs a script, and appends what gnuplot writes to its standard output. gnuplot is killed on a
 * cancel, or after GAIAPROP_GNUPLOT_SECONDS (60). With `persist`, its window outlives it.
 * The program must ignore SIGPIPE. */
bool gnuplot_run(const struct text *script, bool persist, struct text *output,
                 const struct progress *progress, struct error *error);
