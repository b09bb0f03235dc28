/* Pairs as rows: for files, and for people. */
#pragma once

#include "study/dynamics/pair.h"
#include "ui/output/grid.h"

void pair_columns(struct grid *data);

/* An id is missing for a name that was not found. */
void pair_row(struct grid *data, const struct cell ids[2], const struct pair *pair);

/* One pair on its own: a line per quantity, then the remarks as sentences. */
void pair_display(const struct pair *pair, struct text *out);

/* A list: two lines per pair, with the errors under the values, and a third for any remarks. */
void pair_display_heading(struct text *out);
void pair_display_listed(const struct cell ids[2], const struct pair *pair, struct text *out);
