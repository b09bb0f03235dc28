/* The one star that a command is about: found by id or name, or typed by hand. */
#pragma once

#include "study/study.h"

struct subject {
    struct source source; /* after any what-if */
    struct star star;
    char name[128];                 /* "" for none */
    char sample[DATASET_NAME_SIZE]; /* where it was found; "" for a typed star */
};

/* `text` is an id, a designation such as "Gaia DR3 123", or a name. It is looked for in the
 * study's sample, then in the others. For NULL, the what-if describes the star. A source that
 * cannot be used is a failure, which explains why. */
bool subject_find(const struct study *study, const char *text, struct subject *subject,
                  struct error *error);

/* "Gaia DR3 123 (Its Name)", "Simulated star 7", ... */
void subject_title(const struct subject *subject, struct text *out);
