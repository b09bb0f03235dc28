/* The selected sources' ids in a chosen order. At 16 bytes per source, it lets a long list be paged
 * through while the rows stay in the workspace. */
#pragma once

#include "astro/bins.h"
#include "study/study.h"

struct listing_order {
    enum { ORDER_AS_LOADED, ORDER_BY_ID, ORDER_BY_FRACTION, ORDER_BY_FIELD } by;
    const struct field *field;
    bool descending;
};

/* From source_id, parallax_fraction or a field's name; with "-" before it, largest first. */
bool listing_order_parse(const char *text, struct listing_order *order, struct error *error);

/* Start from {0}. */
struct listing {
    size_t count, capacity;
    struct listing_entry {
        int64_t id;
        double key; /* NaN comes last */
    } * entries;
    struct census census;
};

/* With a `bin`, of its stars; with BIN_NONE, of every selected source, usable or not. */
bool listing_build(const struct study *study, const struct bins *bins, int bin,
                   const struct listing_order *order, struct listing *listing, struct error *error);

/* By rising key, then rising id. */
void listing_sort(struct listing *listing);

void listing_free(struct listing *listing);

/* What a list shows of one source. */
struct listed_source {
    struct source_row row; /* its name lasts until the cursor moves */
    enum defect defect;
    unsigned flags;  /* 0 if it has a defect */
    double fraction; /* after corrections; NaN if it has a defect */
};

bool listed_source_fetch(const struct study *study, struct cursor *by_id, int64_t id,
                         struct listed_source *listed, struct error *error);

/* Appends its name, and why it cannot be used or that its distance is mostly the prior's. */
void listed_source_remark(const struct listed_source *listed, struct text *out);
