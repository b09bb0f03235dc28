/* Numbers that catalogues write where they have no measurement. */
#pragma once

#include "astro/source.h"

/* No number smaller than this in size is a placeholder by itself. */
#define SMALLEST_PLACEHOLDER 99.0

#define FASTEST_KMS 5000.0 /* the fastest known stars reach about half of this */

/* A right ascension beyond this, of either sign, is a placeholder too. */
#define LARGEST_RA_DEG 360.0

/* Whether a number, in the file's own unit, is one such as -9999, 999.99 or 999999. Magnitudes
 * use 99.99 too. */
bool is_placeholder(const struct field *field, double number);

/* Whether a proper motion or a radial velocity, with its error, cannot be a measurement. */
bool is_false_motion(enum input input, double value, double sigma);

/* Makes all such values missing, for a source that did not come through a table reader. A motion
 * and its error go together. */
void source_drop_placeholders(struct source *source);
