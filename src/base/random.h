/* Keyed random numbers from Philox (Salmon et al. 2011). A key names a stream outright, so no
 * result depends on what was drawn before it, or by which thread. */
#pragma once

#include <gsl/gsl_rng.h>
#include <stdint.h>

/* Streams for different purposes never overlap. Cached results depend on these numbers. */
enum random_purpose {
    RANDOM_LANES,
    RANDOM_PLAIN,
    RANDOM_PICK,
    RANDOM_SIMULATION,
    RANDOM_TRIALS,
    RANDOM_PAIR
};

struct random_key {
    uint64_t seed;
    int64_t source_id;
    uint64_t sample_count;
    uint64_t chunk;
};

/* Philox-4x64 with ten rounds. */
void philox(const uint64_t counter[4], const uint64_t key[2], uint64_t words[4]);

/* The `block`th four words of a stream. */
void random_block(const struct random_key *key, enum random_purpose purpose, uint64_t block,
                  uint64_t words[4]);

/* A stream as a generator for GSL's samplers. GSL's own generators keep only 32 bits of a seed,
 * too few to give every star its own draws. */
struct random_stream {
    gsl_rng generator;
    struct random_key key;
    enum random_purpose purpose;
    uint64_t drawn; /* 32-bit halves handed out */
    uint64_t words[4];
};

/* The generator lives in `stream`, which must not move. Nothing needs freeing. */
gsl_rng *random_open(struct random_stream *stream, const struct random_key *key,
                     enum random_purpose purpose);
