/* gaiaprop: propagates the errors of Gaia astrometry. Link with `pkg-config --libs gaiaprop`.
 *
 * The library keeps no global state and no threads between calls, so it is safe after fork() and
 * from several threads at once. It prints nothing, never exits, and does not depend on the locale.
 * It leaves signals and GSL's error handler alone.
 *
 * Lengths are in pc, speeds in km/s and angles in degrees. NaN stands for a missing input, and for
 * a result that does not exist; the star's flags then say why. */
#ifndef GAIAPROP_H
#define GAIAPROP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define GAIAPROP_API __attribute__((visibility("default")))
#else
#define GAIAPROP_API
#endif

typedef enum {
    GAIAPROP_OK = 0,
    GAIAPROP_INVALID = 1,  /* a bad option, column or argument */
    GAIAPROP_FAILED = 2,   /* a file could not be used, or memory ran out */
    GAIAPROP_CANCELLED = 3 /* by gaiaprop_options_cancel() */
} gaiaprop_status;

/* Receives the cause of a failure, in UTF-8. Any function accepts NULL in its place. */
typedef struct {
    char message[512];
} gaiaprop_error;

/* One input column. */
typedef struct {
    const char *name;     /* the archive's name: see gaiaprop_column_name() */
    const double *values; /* one per source, in the archive's unit */
} gaiaprop_column;

/* The sources of a call. The columns ra, dec, parallax and parallax_error are required. */
typedef struct {
    size_t count;
    /* Each id selects its star's random draws. NULL numbers the sources from 1. */
    const int64_t *source_id;
    size_t column_count;
    const gaiaprop_column *columns;
} gaiaprop_sources;

/* One axis of one star, in the axis's unit. */
typedef struct {
    double mean;
    double error;            /* one standard deviation */
    double p16, median, p84; /* the quantiles at 15.87%, 50% and 84.13% */
} gaiaprop_value;

/* Options. Several calls may share them, provided that nobody sets one meanwhile. */
typedef struct gaiaprop_options gaiaprop_options;

/* Returns the library's version, such as "0.2.0". */
GAIAPROP_API const char *gaiaprop_version(void);

/* Returns the default options, or NULL if memory ran out. */
GAIAPROP_API gaiaprop_options *gaiaprop_options_new(void);

/* Accepts NULL. */
GAIAPROP_API void gaiaprop_options_free(gaiaprop_options *options);

/* Sets one option from text. A failure leaves the options as they were.
 *
 *   name         values, the default first
 *   method       auto, linear, second, closed, unscented, mc2 to mc9, mc:COUNT
 *   axes         r,uvw, or any list of axes and groups; for derive and draws
 *   frame        equatorial (or icrs), galactic, galactocentric
 *   prior        none, galaxy, edsd:L, ggd:L,ALPHA,BETA, table:FILE; L in pc
 *   corrections  standard, none, paper, full, or a list
 *   sun          8277,20.8,9.3,251.5,8.59: R0 and Z in pc, velocity in km/s
 *   lsr          11.1,12.24,7.25: the Sun's U, V and W in km/s
 *   potential    mw2022, mw2014
 *   orbit-time   1000: Myr, negative for the past
 *   release      auto, dr1 to dr4, other, simulated. Only DR3 and DR4 are corrected. auto goes by
 *                the columns solution_id and ref_epoch, and assumes DR3 without them.
 *   corrected    none, or a list of parallax, pm and rv: these are not corrected again
 *   seed         1, or any 64-bit integer
 *   threads      all, or a count; no result depends on it
 *   kernel       auto, avx512, avx2, baseline, plain */
GAIAPROP_API gaiaprop_status gaiaprop_options_set(gaiaprop_options *options, const char *name,
                                                  const char *value, gaiaprop_error *error);

/* Makes every running and later call with these options return GAIAPROP_CANCELLED, with its output
 * incomplete. Safe from any thread, and from a signal handler. */
GAIAPROP_API void gaiaprop_options_cancel(gaiaprop_options *options);

/* Each star's Cartesian state x, y, z (pc), vx, vy, vz (km/s) in the chosen frame.
 *
 *   in   options     NULL for the defaults; the method auto is closed, but gives no result
 *                    where parallax_error/parallax is 0.2 or more and there is no prior
 *   in   sources     n of them
 *   out  mean        [n][6]
 *   out  covariance  [n][6][6], in pc², pc km/s and km²/s²; or NULL
 *   out  factor      [n][6][6], in pc and km/s by row; or NULL. factor × factorᵀ is the covariance,
 *                    so mean + factor × (six standard normals) is a Gaussian draw. Use it in place
 *                    of a Cholesky factorisation, which rounding defeats for many real stars.
 *   out  flags       [n]; see gaiaprop_flag_name() */
GAIAPROP_API gaiaprop_status gaiaprop_propagate(const gaiaprop_options *options,
                                                const gaiaprop_sources *sources, double *mean,
                                                double *covariance, double *factor, uint64_t *flags,
                                                gaiaprop_error *error);

/* Each star's values on the k chosen axes, as the command `derive` gives them.
 *
 *   in   options       NULL for the defaults
 *   in   sources       n of them
 *   out  values        [n][k], in the units of gaiaprop_axis_name()
 *   out  correlations  [n][k][k], without unit; or NULL
 *   out  flags         [n] */
GAIAPROP_API gaiaprop_status gaiaprop_derive(const gaiaprop_options *options,
                                             const gaiaprop_sources *sources,
                                             gaiaprop_value *values, double *correlations,
                                             uint64_t *flags, gaiaprop_error *error);

/* Monte Carlo draws on the k chosen axes. The option `method` is not used.
 *
 *   in   options  NULL for the defaults
 *   in   sources  n of them
 *   in   count    draws per star, from 1 to 1,000,000
 *   out  draws    [n][k][count], in the units of gaiaprop_axis_name()
 *   out  flags    [n] */
GAIAPROP_API gaiaprop_status gaiaprop_draws(const gaiaprop_options *options,
                                            const gaiaprop_sources *sources, size_t count,
                                            double *draws, uint64_t *flags, gaiaprop_error *error);

/* The next three return a name, or NULL if there is none at that place. Unless NULL, the last
 * argument receives more about it. The strings last as long as the library. */

/* The chosen axes, from index 0, with groups expanded. `unit` is as in VOTable. */
GAIAPROP_API const char *gaiaprop_axis_name(const gaiaprop_options *options, size_t index,
                                            const char **unit);

/* The columns that a source can have, from index 0. `unit` is as in VOTable, or empty. */
GAIAPROP_API const char *gaiaprop_column_name(size_t index, const char **unit);

/* The flag of `bit`, from 0 to 63. Bits from 48 on say why a source could not be used at all. */
GAIAPROP_API const char *gaiaprop_flag_name(int bit, const char **meaning);

#ifdef __cplusplus
}
#endif

#endif
