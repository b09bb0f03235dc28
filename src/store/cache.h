/* Costly results, kept by everything that decides them: the source, its corrected inputs and its
 * prior, the recipe, and the algorithm's version. */
#pragma once

#include "estimate/jobs.h"
#include "store/workspace.h"

/* Finishes the jobs whose results are kept. */
bool cache_fetch(struct workspace *workspace, struct job *jobs, size_t count, struct error *error);

/* Keeps the results of the jobs that are done, where computing costs more than looking up. It
 * does not wait long for another program's lock. */
bool cache_store(struct workspace *workspace, const struct job *jobs, size_t count,
                 struct error *error);

bool cache_count(struct workspace *workspace, int64_t *results, struct error *error);

bool cache_clear(struct workspace *workspace, struct error *error);
