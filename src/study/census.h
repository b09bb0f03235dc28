/* Counts of what was wrong with, or assumed about, the sources that some work met. */
#pragma once

#include "astro/star.h"
#include "base/text.h"

/* How many stars really got each correction. Start from {0}. */
struct applied {
    int64_t stars, simulated;
    int64_t counts[CORRECTION_COUNT]; /* entry i is for bit i */
    int64_t came_corrected[CORRECTED_COUNT];
};

void applied_add(struct applied *applied, const struct star *star);

void applied_merge(struct applied *applied, const struct applied *more);

struct applied_text {
    char text[480];
};

/* What became of the corrections that were `asked` for, to follow the word "corrections" in a
 * caption or header: "none", "zeropoint (0 of 8,581 stars), spin (all 8,581 stars)".
 * Values that were corrected before they were loaded are named too. */
struct applied_text applied_describe(const struct applied *applied, unsigned asked);

/* The same for one star: "spin (not applied: zeropoint)". */
struct applied_text applied_describe_star(const struct star *star, unsigned asked);

/* Appends `lead` and a list such as "parallax, pm", if the star came with any value corrected. */
void describe_came_corrected(const struct star *star, const char *lead, struct text *out);

/* Start from {0}. */
struct census {
    struct applied applied;        /* of the usable sources; study_scan() counts these */
    int64_t defects[DEFECT_COUNT]; /* [DEFECT_NONE] counts the usable sources */
    int64_t flags[FLAG_COUNT];
    unsigned releases; /* as in struct dataset */
    double epoch;      /* of the usable sources, in Julian years; 0 or NaN if unknown or mixed */
};

void census_add_source(struct census *census, const struct source *source, enum defect defect);

void census_add_flags(struct census *census, unsigned flags);

void census_merge(struct census *census, const struct census *more);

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
