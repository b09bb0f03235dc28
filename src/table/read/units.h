/* Units as VOTable, FITS, VizieR and astropy spell them: mas.yr**-1, mas yr-1, mas / yr. */
#pragma once

#include <stdbool.h>

/* Whether `unit` declares nothing, as "" and "---" do. */
bool unit_is_absent(const char *unit);

/* Whether `unit` is understood and has a dimension. */
bool unit_is_physical(const char *unit);

/* What turns a number in the unit `from` into one in `to`. False if `from` is not understood, or
 * measures something else. */
bool unit_factor(const char *from, const char *to, long double *factor);

/* A unit of ra or dec as an angle: "h", "hms" and "h:m:s" give "hourangle", and "d:m:s" gives
 * "deg". Any other is returned as it is. */
const char *unit_of_position(const char *unit);
