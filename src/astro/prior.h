/* Distance priors, p(r) ∝ r^β exp(−(r/L)^α), whose parameters may depend on the direction. */
#pragma once

#include "astro/rotation.h"
#include "base/error.h"

#include <stddef.h>

/* The prior toward one star. All zero for no prior. */
struct prior_shape {
    double log_length; /* ln(L / pc): L itself can be as small as 1e-11 pc */
    double alpha, beta;
};

/* A shape for each nested HEALPix pixel of level 5, in ICRS. */
enum { PRIOR_TABLE_PIXELS = 12288 };

struct prior_table {
    struct prior_shape of[PRIOR_TABLE_PIXELS];
};

enum { PRIOR_NAME_SIZE = 512 };

/* Start from {0}, which is no prior: the distance is then 1/parallax. */
struct prior {
    /* The shape toward an ICRS unit vector. NULL for no prior. */
    struct prior_shape (*toward)(const struct prior *prior, const double direction[3]);
    struct prior_shape shape;        /* of a prior that is the same everywhere */
    const struct prior_table *table; /* borrowed */
    char text[PRIOR_NAME_SIZE];
};

/* The forms that prior_parse() takes, for completion. NULL ends it. */
extern const char *const prior_words[];

/* Gives the table in a file, or NULL with `error` set. */
typedef const struct prior_table *prior_table_source(void *context, const char *path,
                                                     struct error *error);

/* From none, galaxy, edsd:L, ggd:L,ALPHA,BETA (L in pc) or table:FILE, for which it asks
 * `find_table`. */
bool prior_parse(const char *text, prior_table_source *find_table, void *context,
                 struct prior *prior, struct error *error);

static inline bool prior_is_set(const struct prior *prior)
{
    return prior && prior->toward;
}

/* As it was typed, or "none". It may hold a user's path. */
static inline const char *prior_name(const struct prior *prior)
{
    return prior_is_set(prior) ? prior->text : "none";
}

/* Fails, naming the cause, unless L (pc), α and β describe distances within the Universe. */
bool prior_shape_make(double length_pc, double alpha, double beta, struct prior_shape *shape,
                      struct error *error);

/* The normalised prior's density at a distance in pc, per pc. */
double prior_density(const struct prior_shape *shape, double distance_pc);

/* The variance of ln r under the prior. */
double prior_log_variance(const struct prior_shape *shape);
