/* Reads prior_summary.csv, which Bailer-Jones et al. 2021 (AJ 161, 147) published. */
#pragma once

#include "astro/prior.h"

/* The caller frees the table. Refuses any other file, and one that is cut short. */
struct prior_table *prior_file_read(const char *path, struct error *error);
