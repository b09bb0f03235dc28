/* A kernel draws samples of a star, transforms them, and sums them. */
#pragma once

#include "base/error.h"
#include "base/random.h"
#include "propagate/block.h"
#include "propagate/sums.h"

struct lane_code;
struct posterior;

struct kernel {
    const char *name;
    bool (*runs_here)(void);
    const struct lane_code *lanes; /* NULL for the plain kernel */
};

/* Those built in, fastest first; `plain` comes last. */
extern const struct kernel kernels[];
extern const size_t kernel_count;

/* By name, or the fastest for "auto". Refuses one that this processor cannot run. */
const struct kernel *kernel_find(const char *name, struct error *error);

struct workers {
    const struct kernel *kernel;
    int threads;
};

/* Receives the draws, in order, as offsets from the nominal state in the star's triad. It may
 * change the block. Returning false abandons the chunk. */
struct draw_sink {
    bool (*take)(void *context, struct state_block *offsets);
    void *context;
};

/* A run of draws with a random stream of its own: the unit of work that threads share. */
struct chunk {
    const struct star *star;           /* under a prior, centred on the posterior */
    const struct posterior *posterior; /* or NULL */
    struct random_key key;
    int count;
    const struct draw_sink *sink; /* or NULL */
};

/* Overwrites `sums`. */
void kernel_run(const struct kernel *kernel, const struct chunk *chunk, struct sums *sums);

/* Whether the star goes to the kernel's vector code, which is tens of times faster. */
bool kernel_is_vector(const struct kernel *kernel, const struct star *star);

/* The two that kernel_run() chooses between. */
void plain_run(const struct chunk *chunk, struct sums *sums);
void vector_run(const struct lane_code *code, const struct chunk *chunk, struct sums *sums);
