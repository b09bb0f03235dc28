/* The vector kernel's inner loops, which are built once for each instruction set.
 *
 * Every build runs the same 16 lanes, each with its own generator; a narrower one holds them in
 * several vectors. So all builds draw the same samples.
 *
 * Each sample yields seven terms of order 1, which keep their precision in floats. With
 * u = ϖ/ϖ₀, the state's offset is a fixed linear map of them, which vector.c applies. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { LANE_COUNT = 16, GENERATOR_WORDS = 4, BLOCK_DRAWS = 256 };

enum term {
    TERM_DISTANCE, /* (1/u − 1)/f */
    TERM_PMRA,     /* Δμα* / u, and the radial velocity tilted east */
    TERM_PMDEC,    /* Δμδ / u, and the radial velocity tilted north */
    TERM_RA,       /* Δα* / u */
    TERM_DEC,      /* Δδ / u */
    TERM_RV,       /* Δv_r */
    TERM_SPEED,    /* |μ|/u − |μ₀| */
    TERM_COUNT,
};

struct reshape;

/* One star's constants. Each term has its own unit, which vector.c chooses. */
struct lane_plan {
    const struct reshape *reshape; /* under a prior; else NULL */
    float fraction;
    float redraw_below; /* the normal deviate at which the parallax reaches zero */
    float pmra[2], pmdec[3], ra[4], dec[5]; /* rows of the Cholesky factor */
    float tilt_east, tilt_north;            /* of the radial velocity, by a position error */
    /* For |μ|, in the unit of TERM_SPEED: */
    float by_pmra[2], by_pmdec[2]; /* |μ|² as a polynomial in each offset, less its constant */
    float motion, motion_squared;  /* |μ₀| and its square */
    float speed_by_parallax;       /* f |μ₀| */
};

struct lane_generators {
    uint32_t word[GENERATOR_WORDS][LANE_COUNT];
};

struct lane_sums {
    double first[TERM_COUNT];
    double products[TERM_SPEED][TERM_SPEED]; /* only [i][j ≤ i] */
    double speed_squares;
    float lowest_normal; /* of the parallaxes kept */
    int rejected;        /* for a parallax that was not positive */
};

/* Receives the draws of a block that were kept. Returning false ends the drawing. */
struct term_sink {
    bool (*take)(void *context, float term[TERM_COUNT][BLOCK_DRAWS], int count);
    void *context;
};

struct lane_code {
    /* Draws `count` samples, and adds those it does not reject to `sums`. `sink` may be NULL.
     * False if the sink ended it. */
    bool (*draw)(const struct lane_plan *plan, struct lane_generators *generators, int count,
                 const struct term_sink *sink, struct lane_sums *sums);
    /* The two normal deviates that two random words give. No amount of drawing would show that
     * the far tails are right, so tests call this. */
    void (*normal_pair)(uint32_t radius_bits, uint32_t angle_bits, float pair[2]);
};

extern const struct lane_code lanes_avx512, lanes_avx2, lanes_baseline;
