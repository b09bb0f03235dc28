/* A FITS file or a VOTable may hold several tables. The first that looks like sources is read. */
#pragma once

#include "table/read/table.h"

enum { LEAST_KNOWN_NAMES = 3 }; /* in a table of sources; fewer could be a title, or a log */

/* Whether the table has a column of source ids, or LEAST_KNOWN_NAMES columns with a meaning. */
bool table_holds_sources(const struct table *table);
