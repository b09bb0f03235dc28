/* A star: a source that has been checked and corrected, ready for any method. */
#pragma once

#include "astro/corrections.h"
#include "astro/flags.h"
#include "astro/prior.h"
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

/* What a source can mark as already corrected. */
enum corrected { CORRECTED_PARALLAX, CORRECTED_PM, CORRECTED_RV, CORRECTED_COUNT };
extern const char *const corrected_names[CORRECTED_COUNT];

/* Below this, the distance's powers could overflow. */
#define LEAST_PARALLAX_MAS 1e-12

/* Every number outside `bias` is finite. What the source lacks is 0, and `flags` say so. */
struct star {
    int64_t id;
    unsigned flags;
    unsigned applied;          /* the corrections that it really got */
    unsigned came_corrected;   /* bit i: the source said that corrected_names[i] needs no more */
    double value[INPUT_COUNT]; /* corrected: deg, deg, mas, mas/yr, mas/yr, km/s */
    double error[INPUT_COUNT]; /* mas (of α cos δ), mas, mas, mas/yr, mas/yr, km/s */
    double correlation[INPUT_COUNT][INPUT_COUNT];
    /* factor × factorᵀ = correlation: Cholesky's, a column for each input in FACTOR_ORDER. */
    double factor[INPUT_COUNT][INPUT_COUNT];
    struct rotation triad;
    /* tan δ: how far the triad turns about the line of sight for a step to the east. It is 0
     * within ten position errors of a pole, where right ascension means nothing. */
    double twist;
    struct bias bias; /* already applied */
    /* Under a prior: its shape in this direction, and the posterior's moments. Else all zero. */
    struct prior_shape prior;
    double posterior_mean_pc, posterior_variance_pc2;
};

/* Parallax comes first, so that one normal deviate decides the distance. */
#define FACTOR_ORDER                                                           \
    {                                                                          \
        INPUT_PARALLAX, INPUT_PMRA, INPUT_PMDEC, INPUT_RA, INPUT_DEC, INPUT_RV \
    }

/* Checks and corrects a source. `corrections` is a set of enum correction. `star` is whole on
 * DEFECT_NONE, and on DEFECT_PARALLAX_NOT_POSITIVE too, though no method may then be given it. */
enum defect star_prepare(const struct source *source, unsigned corrections, struct star *star);

/* The same under a prior, which may be NULL. With one, a parallax of any sign is usable. */
enum defect star_prepare_under(const struct source *source, unsigned corrections,
                               const struct prior *prior, struct star *star);

/* The same for a star that star_prepare() left whole, and whose values may since have changed. */
enum defect star_apply_prior(struct star *star, const struct prior *prior);

static inline bool star_has_prior(const struct star *star)
{
    return star->prior.alpha > 0;
}

/* The star as it would be if its true distance were the posterior's mean: every input moves to its
 * expectation at that parallax. Methods that honour the prior work in offsets from this one.
 * The position moves in the triad alone. */
void star_centre_on_posterior(const struct star *star, struct star *centred);

/* σϖ/ϖ, after corrections. Under a prior it may be negative or infinite. */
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
