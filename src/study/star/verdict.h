/* Which methods are good enough for one star: as data, and in words. */
#pragma once

#include "study/star/inspection.h"

/* Why no verdict can be given. */
enum obstacle {
    OBSTACLE_NONE,
    OBSTACLE_POOR_PARALLAX, /* there is no true mean or error to come close to */
    OBSTACLE_NO_AXES,       /* the star lacks the measurements for every judged axis */
    OBSTACLE_ALONE,         /* the reference is the only method */
    /* The rest are faults of the reference. */
    OBSTACLE_IGNORES_PRIOR,
    OBSTACLE_NO_RESULT,
    OBSTACLE_DOMINATED,
    OBSTACLE_NOISY,
};

enum grade {
    GRADE_NONE, /* for the reference, and for every method where there is an obstacle */
    GRADE_GOOD,
    GRADE_GOOD_MEANS, /* but not errors */
    GRADE_OFF,
    GRADE_NOISY, /* its typical noise exceeds the limits, whatever this seed gave */
    GRADE_DOMINATED,
    GRADE_NO_RESULT,
};

struct verdict {
    enum obstacle obstacle;
    struct accuracy limits;
    struct graded {
        enum grade grade;
        struct accuracy miss; /* the worst deviations, from the Sun; for GRADE_NOISY, the noise */
    } of[METHODS_MOST];
};

struct verdict verdict_make(const struct inspection *inspection);

/* Appends the conclusion, to follow "Verdict: ", with what to do about any obstacle. */
void verdict_describe(const struct inspection *inspection, const struct verdict *verdict,
                      struct text *out);

/* Appends a line for the good methods together, and one for each other method. */
void verdict_describe_methods(const struct inspection *inspection, const struct verdict *verdict,
                              struct text *out);
