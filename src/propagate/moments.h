/* What every method gives: the means, variances and covariances of a star's state. */
#pragma once

#include "astro/frame.h"
#include "astro/star.h"

/* The state, then distance and transverse speed. Methods work in the star's own triad, where
 * x, y, z are EAST, NORTH, OUTWARD; moments_in_frame() turns the result once, at the end. */
enum output {
    OUTPUT_X,
    OUTPUT_Y,
    OUTPUT_Z,
    OUTPUT_VX,
    OUTPUT_VY,
    OUTPUT_VZ,
    OUTPUT_R,
    OUTPUT_VT,
    OUTPUT_COUNT,
};

enum { STATE_COUNT = 6, PAIR_COUNT = 15 };

extern const char *const output_names[OUTPUT_COUNT + 1]; /* NULL ends it */
extern const char *const output_units[OUTPUT_COUNT];

/* The pairs of the state's components, in the order of every table's columns. */
extern const struct output_pair {
    int first, second;
} output_pairs[PAIR_COUNT];

/* In pc and km/s. NaN stands for no result. */
struct moments {
    double mean[OUTPUT_COUNT];
    double covariance[STATE_COUNT][STATE_COUNT];
    double r_variance, vt_variance;
    unsigned flags;
};

/* No result at all, for the reason in `flags`. */
struct moments moments_none(unsigned flags);

double moments_variance(const struct moments *moments, enum output output);

/* One standard deviation. */
double moments_error(const struct moments *moments, enum output output);

/* `variances` is the product of the two. It has no branch, so that a loop over it is vectorised. */
static inline double correlation_of(double covariance, double variances)
{
    double correlation = covariance / sqrt(variances);
    correlation = correlation > 1 ? 1 : correlation;
    correlation = correlation < -1 ? -1 : correlation;
    return (variances == 0 ? 0 : correlation) + 0.0; /* which turns -0 into 0 */
}

/* 0 where either component has no error. */
double moments_correlation(const struct moments *moments, int first, int second);

/* The same for each of output_pairs, faster than one at a time. */
void moments_correlations(const struct moments *moments, double correlations[PAIR_COUNT]);

/* Takes vectors in the star's triad to the frame's axes. */
static inline struct rotation frame_from_triad(const struct frame *frame, const struct star *star)
{
    return rotation_between(&frame->rotation, &star->triad);
}

/* Turns the position and the velocity of a state, or of a change in it. */
static inline void state_rotate(const struct rotation *rotation, const double state[STATE_COUNT],
                                double out[STATE_COUNT])
{
    rotate(rotation, state, out);
    rotate(rotation, state + 3, out + 3);
}

/* Turns moments from one star's triad into another's. */
void moments_change_triad(struct moments *moments, const struct star *from, const struct star *to);

/* The flags of a star's result: the star's own, and those that the method raised. */
static inline unsigned result_flags(const struct star *star, unsigned raised)
{
    unsigned flags = star->flags | raised;
    return flags & FLAG_IGNORES_PRIOR ? flags & ~(unsigned)FLAG_MOSTLY_PRIOR : flags;
}

/* Adds the star's flags, and empties whatever the star has no measurements for. */
struct moments moments_in_frame(const struct moments *local, const struct star *star,
                                const struct frame *frame);
