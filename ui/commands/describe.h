/* Phrases that several commands put above a table or on a figure. */
#pragma once

#include "study/star/subject.h"
#include "ui/session/command.h"

struct phrase {
    char text[512];
};

/* "'demo' (simulated)" */
struct phrase describe_sample(const char *name, unsigned releases);

/* "sample 'x' (DR3), where ruwe < 1.4, with fraction=0.1" */
struct phrase describe_selection(const struct call *call, const struct study *study,
                                 unsigned releases);

/* Appends ", with fraction=0.1" for each --with. */
void append_what_if(const struct call *call, struct text *text);

/* Its title, with any what-if. */
struct phrase describe_subject(const struct call *call, const struct subject *subject);

/* A csv or json table has no title to say that its stars are simulated, so a note does. */
void note_if_simulated(struct call *call, unsigned releases);
