/* A source as a catalogue of another epoch would give it. */
#pragma once

#include "study/star/subject.h"

/* From "2000", "J2025.5" or the like, in Julian years. Refuses a year that is absurdly far. */
bool moved_parse_year(const char *text, double *year, struct error *error);

/* Beyond this many years, the Galaxy's tide can bend a track by more than 1 mas. */
#define STRAIGHT_YEARS_MOST 2000

struct moved {
    /* With the corrections that it got applied, and marked as applied. Its astrometry is missing
     * if it could not be moved. */
    struct source source;
    unsigned flags;
    const char *obstacle; /* why it could not be moved, as a word among the flags; or NULL */
};

struct moved moved_make(const struct subject *subject, double year);

/* Whether the star is whole, though its parallax may give no distance. */
static inline bool subject_has_astrometry(const struct subject *subject)
{
    return subject->defect == DEFECT_NONE || subject->defect == DEFECT_PARALLAX_NOT_POSITIVE;
}
