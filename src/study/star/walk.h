/* Visits the stars that a command's STAR... arguments stand for: those that the words name, or
 * else the one that the what-if describes, or else every selected source of the sample. */
#pragma once

#include "study/star/subject.h"

/* Fill in the first five members, and leave the rest 0. */
struct walk {
    const char *const *words; /* ids, designations and names */
    size_t word_count;
    /* Is given each source in order, with the what-if applied. */
    bool (*visit)(void *context, const struct subject *subject, struct error *error);
    void *context;
    /* Whether sources with a defect are visited too. If not, a named one counts as a failure. */
    bool wants_unusable;

    struct census census; /* of every source found: defects, releases and corrections */
    int64_t failures;     /* named stars that were not visited; a note describes each */
    struct error first_failure;
};

/* Whether the walk is over the sample's selection, and not over named or typed stars. */
bool walk_is_of_sample(const struct study *study, const struct walk *walk);

/* The number of stars to expect, for showing progress. It is an upper limit for named stars. */
bool walk_count(const struct study *study, const struct walk *walk, int64_t *count,
                struct error *error);

/* Goes on after a star that is not found. False only where the walk had to stop. */
bool walk_stars(const struct study *study, struct walk *walk, struct error *error);

/* Call this once the good rows have been given. It fails if any named star was not visited. */
bool walk_check(const struct walk *walk, struct error *error);
