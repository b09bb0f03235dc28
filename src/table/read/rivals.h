/* Chooses among the columns whose names have the same meaning. */
#pragma once

#include "table/read/columns.h"

/* Sets the column of each binding that the user did not choose. Where two columns could be meant,
 * it fails and gives the options that settle it. */
bool rivals_settle(struct table *table, struct binding bindings[ROLE_COUNT], struct error *error);
