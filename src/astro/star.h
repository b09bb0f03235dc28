/* A star: a source that has been checked and corrected, ready for any method. */
#pragma once

#include "astro/corrections.h"
#include "astro/flags.h"
#include "base/unrolled.h"

/* Why a source cannot be used. */
enum defect {
    DEFECT_NONE,
    DEFECT_NO_POSITION,
    DEFECT_DECLINATION,
    DEFECT_NO_PARALLAX,
    DEFECT_NO_PARALLAX_ERROR,
    DEFECT_PARALLAX_NOT_POSITIVE,
    DEFECT_NEGATIVE_ERROR,
    DEFECT_ABSURD_VALUE,
    DEFECT_CORRELATIONS,
    DEFECT_COUNT,
};

extern const char *const defect_names[DEFECT_COUNT];

/* The same as single words, which stand among the flags of a source that has no result. */
extern const char *const defect_words[DEFECT_COUNT];

/* The inputs' names in the archive, and the units of their errors. */
extern const char *const input_names[INPUT_COUNT];
extern const char *const input_error_units[INPUT_COUNT];

/* Every number outside `bias` is finite. What the source lacks is 0, and `flags` say so. */
struct star {
    int64_t id;
    unsigned flags;
    unsigned applied;          /* the corrections that it really got */
    double value[INPUT_COUNT]; /* corrected: deg, deg, mas, mas/yr, mas/yr, km/s */
    double error[INPUT_COUNT]; /* mas (of α cos δ), mas, mas, mas/yr, mas/yr, km/s */
    double correlation[INPUT_COUNT][INPUT_COUNT];
    /* factor × factorᵀ = correlation: Cholesky's, a column for each input in FACTOR_ORDER. */
    double factor[INPUT_COUNT][INPUT_COUNT];
    struct rotation triad;
    /* tan δ: how far the triad turns about the line of sight for a step to the east. It is 0
     * within ten position errors of a pole, where right ascension means nothing. */
    double twist;
    struct bias bias; /* already subtracted */
};

/* Parallax comes first, so that one normal deviate decides the distance. */
#define FACTOR_ORDER                                                           \
    {                                                                          \
        INPUT_PARALLAX, INPUT_PMRA, INPUT_PMDEC, INPUT_RA, INPUT_DEC, INPUT_RV \
    }

/* `star` is whole only on DEFECT_NONE. On DEFECT_PARALLAX_NOT_POSITIVE it has the parallax. */
enum defect star_prepare(const struct source *source, unsigned corrections, struct star *star);

/* σϖ/ϖ, after corrections. */
static inline double star_fraction(const struct star *star)
{
    return star->error[INPUT_PARALLAX] / star->value[INPUT_PARALLAX];
}

static inline bool star_has_velocity(const struct star *star)
{
    return !(star->flags & (FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION));
}

/* |μ| in mas/yr. */
static inline double star_proper_motion(const struct star *star)
{
    double east = star->value[INPUT_PMRA], north = star->value[INPUT_PMDEC];
    return sqrt(east * east + north * north);
}

/* C_ij = ρ_ij σ_i σ_j, in the errors' units. The radial velocity correlates with nothing. */
INLINE void star_covariance(const struct star *star, double covariance[INPUT_COUNT][INPUT_COUNT])
{
    UNROLLED
    for (int i = 0; i < INPUT_COUNT; i++) {
        covariance[i][i] = star->error[i] * star->error[i];
        UNROLLED
        for (int j = 0; j < i; j++)
            covariance[i][j] = covariance[j][i] =
                i == INPUT_RV ? 0 : star->correlation[i][j] * (star->error[i] * star->error[j]);
    }
}
