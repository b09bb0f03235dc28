/* Counts of what was wrong with, or assumed about, the sources that some work met. */
#pragma once

#include "astro/star.h"
#include "base/text.h"

/* Start from {0}. */
struct census {
    int64_t defects[DEFECT_COUNT]; /* [DEFECT_NONE] counts the usable sources */
    int64_t flags[FLAG_COUNT];
    unsigned releases; /* as in struct dataset */
};

void census_add_source(struct census *census, const struct source *source, enum defect defect);

void census_add_flags(struct census *census, unsigned flags);

int64_t census_total(const struct census *census);

/* Appends "12 left out: REASON", unless the count is 0. */
void note_left_out(struct text *notes, int64_t count, const char *reason);

/* Appends a line for the sources left out for each reason. */
void census_describe_defects(const struct census *census, struct text *notes);

/* Appends a line for each of the `wanted` flags that any source has. */
void census_describe_flags(const struct census *census, unsigned wanted, struct text *notes);

/* Appends a line where the release was assumed, or is one that the corrections do not fit. */
void census_describe_releases(const struct census *census, struct text *notes);

/* Flags that change a result, unlike those that only advise. */
#define FLAGS_TO_NOTE \
    (~(unsigned)(FLAG_SIMULATED | FLAG_HIGH_RUWE | FLAG_DUPLICATED | FLAG_NO_PLANE))
