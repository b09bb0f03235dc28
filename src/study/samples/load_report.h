/* What a user is told after a load, in this order: how many stars have positions and velocities,
 * which corrections apply, what was assumed, and what to do about it. */
#pragma once

#include "study/census.h"
#include "table/read/source_reader.h"

/* The stored stars, as the corrections find them. Start from {0}, and set `corrections`. */
struct load_census {
    unsigned corrections;
    struct census census;
    int64_t with_velocity;
    uint64_t fields_seen; /* bit i is for source_fields[i] */
    /* For each flag of a missed correction, the fields that such stars needed and lacked. */
    uint64_t fields_lacked[FLAG_COUNT];
};

enum defect load_census_add(struct load_census *stars, const struct source *source);

/* Start from {0}. */
struct load_report {
    struct load_census stars;
    struct tally unusable;  /* with their places, which only a single table has */
    const char *place_word; /* of those */
    int64_t tables, tables_rejecting, repeated;
    int64_t tables_unlisted, rejected_unlisted; /* which are only counted, to save lines */
    struct text rejected, reading, advice;
};

/* Adds what a reader said and no earlier one did. `label` is as for ingest_table(). */
void load_report_add_table(struct load_report *report, const struct read_report *read,
                           const char *label);

void load_report_describe(const struct load_report *report, struct text *out);

void load_report_free(struct load_report *report);

/* For a table that is streamed and not stored: appends what its reader matched, assumed, rejected
 * and advised. */
void read_report_describe(const struct read_report *read, const char *label, struct text *notes);
