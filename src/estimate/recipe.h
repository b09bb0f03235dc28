/* A recipe says what to estimate for a star, and how. The distance prior is part of the star. */
#pragma once

#include "axes/axes.h"
#include "propagate/method.h"

/* How many vector draws a plain one costs, generously, and the same for orbits. */
enum { PLAIN_SLOWNESS = 64 };

/* Make one with recipe_make(). The first five members may be changed afterwards. */
struct recipe {
    struct method method; /* may be METHOD_AUTO */
    struct axis_list axes;
    struct sampler sampler;
    bool quantiles;
    /* Asks for every covariance. Without it, only those that cost nothing are given: the ones
     * among the Cartesian axes, vt aside. */
    bool correlations;
    struct galaxy galaxy;
    struct frame bases[BASIS_COUNT];
};

/* `frame` is that of the axes x to vz. */
struct recipe recipe_make(struct method method, const struct axis_list *axes,
                          const struct frame *frame, const struct galaxy *galaxy,
                          const struct sampler *sampler);

/* How many draws it takes per star: 0 for an analytic method. `auto` takes 10⁴, or 10³ where
 * orbits are integrated, and none where its formulas cover everything. */
int64_t recipe_draws(const struct recipe *recipe);

/* Whether the Cartesian moments alone give the whole estimate. That is the fast path. */
bool recipe_is_cartesian(const struct recipe *recipe);

/* The time per draw, and per star, in units of one Cartesian draw. For progress and caching. */
double recipe_draw_cost(const struct recipe *recipe, const struct star *star);
double recipe_cost(const struct recipe *recipe, const struct star *star);

/* Whether `auto` takes this axis's quantiles from the distance's own distribution. */
static inline bool axis_follows_distance(const struct axis *axis)
{
    return axis == &axis_table[OUTPUT_R] || axis->family == &distance_modulus_family;
}
