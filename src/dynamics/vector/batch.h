/* The vector integrator's interface. Its code is built once for each instruction set. */
#pragma once

#include "dynamics/orbit.h"
#include "dynamics/vector/pull_table.h"

enum { BATCH_SIZE = 64 }; /* a multiple of every vector's width */

enum outcome { OUTCOME_DONE, OUTCOME_OUT_OF_TIME, OUTCOME_OUT_OF_STEPS };

/* Orbits that are followed side by side. Each has its own steps, so none affects another. */
struct orbit_batch {
    const struct potential *potential;
    const struct pull_table *table;
    const double *sun; /* for encounters */
    double time;       /* in pc/(km/s) */
    int count, max_steps;
    double pace[BATCH_SIZE];     /* the step, as a share of the local time scale */
    double state[6][BATCH_SIZE]; /* in: the start. Out, for extents: the end. */
    double value[3][BATCH_SIZE]; /* out: by enum extent or enum approach */
    enum outcome outcome[BATCH_SIZE];
};

typedef void batch_function(struct orbit_batch *batch);

#define DECLARE_BATCH_FUNCTIONS(set) \
    batch_function float_extents_##set, double_extents_##set, encounters_##set

DECLARE_BATCH_FUNCTIONS(avx512);
DECLARE_BATCH_FUNCTIONS(avx2);
DECLARE_BATCH_FUNCTIONS(baseline);

/* A function's name in the instruction set that is being compiled for. */
#define IN_THIS_SET(name) JOIN_EXPANDED(name, INSTRUCTION_SET)
#define JOIN_EXPANDED(name, set) JOIN_NAMES(name, set)
#define JOIN_NAMES(name, set) name##_##set
