/* Changes to a source's catalogue values, as typed after --with. */
#pragma once

#include "astro/source.h"
#include "base/error.h"

struct what_if {
    struct source values; /* NaN where the source keeps its own */
    double fraction;      /* sets the parallax error from the corrected parallax; or NaN */
};

/* From "NAME=VALUE,...", where a name is any that load knows for a column, `fraction`, or
 * `correlations` for all ten. ra and dec may be sexagesimal. */
bool what_if_parse(const char *text, struct what_if *what_if, struct error *error);

void what_if_apply(const struct what_if *what_if, unsigned corrections, struct source *source);
