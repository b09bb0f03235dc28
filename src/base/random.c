#include "base/random.h"

#include <Random123/philox.h>
#include <string.h>

void random_block(const struct random_key *key, enum random_purpose purpose, uint64_t block,
                  uint64_t words[4])
{
    philox4x64_key_t philox_key = {{key->seed, (uint64_t)key->source_id}};
    philox4x64_ctr_t counter = {{block, key->chunk, key->sample_count, purpose}};
    philox4x64_ctr_t result = philox4x64(counter, philox_key);
    memcpy(words, result.v, sizeof result.v);
}

static unsigned long next_bits(void *state)
{
    struct random_stream *stream = state;
    uint64_t half = stream->drawn % 8;
    if (half == 0)
        random_block(&stream->key, stream->purpose, stream->drawn / 8, stream->words);
    stream->drawn++;
    return (uint32_t)(stream->words[half / 2] >> (32 * (half % 2)));
}

static double next_uniform(void *state)
{
    return (double)next_bits(state) * 0x1p-32;
}

gsl_rng *random_open(struct random_stream *stream, const struct random_key *key,
                     enum random_purpose purpose)
{
    static const gsl_rng_type philox = {
        .name = "philox4x64",
        .max = UINT32_MAX,
        .get = next_bits,
        .get_double = next_uniform,
    };
    *stream =
        (struct random_stream){.generator = {&philox, stream}, .key = *key, .purpose = purpose};
    return &stream->generator;
}
