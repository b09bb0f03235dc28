/* Tables of priors, each read once. Settings are parsed for every command, and borrow these. */
#pragma once

#include "astro/prior.h"

/* A prior_table_source that needs no context. The table lasts until the program ends. A file that
 * has changed is read again; one that has gone, as after a change of folder, is not. */
const struct prior_table *prior_table_remembered(void *context, const char *path,
                                                 struct error *error);
