/* The YAML in which Astropy describes a table: an ECSV header, or comments in a FITS header. */
#pragma once

#include "table/read/table.h"

/* Adds the columns that `yaml` declares to `declared`, which starts as {0}, and sets its
 * coordinates and theirs. */
bool astropy_yaml_read(const struct text *yaml, struct table *declared, struct error *error);

/* Gives the columns of `table` whatever `declared` says of them that they lack. */
void astropy_yaml_apply(const struct table *declared, struct table *table);
