#include "base/random.h"

void philox(const uint64_t counter[4], const uint64_t key[2], uint64_t words[4])
{
    uint64_t a = counter[0], b = counter[1], c = counter[2], d = counter[3];
    for (uint64_t round = 0; round < 10; round++) {
        unsigned __int128 first = (unsigned __int128)a * 0xd2e7470ee14c6c93;
        unsigned __int128 second = (unsigned __int128)c * 0xca5a826395121157;
        a = (uint64_t)(second >> 64) ^ b ^ (key[0] + round * 0x9e3779b97f4a7c15);
        b = (uint64_t)second;
        c = (uint64_t)(first >> 64) ^ d ^ (key[1] + round * 0xbb67ae8584caa73b);
        d = (uint64_t)first;
    }
    words[0] = a, words[1] = b, words[2] = c, words[3] = d;
}

void random_block(const struct random_key *key, enum random_purpose purpose, uint64_t block,
                  uint64_t words[4])
{
    philox((uint64_t[]){block, key->chunk, key->sample_count, purpose},
           (uint64_t[]){key->seed, (uint64_t)key->source_id}, words);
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
    static const gsl_rng_type type = {
        .name = "philox4x64",
        .max = UINT32_MAX,
        .get = next_bits,
        .get_double = next_uniform,
    };
    *stream = (struct random_stream){.generator = {&type, stream}, .key = *key, .purpose = purpose};
    return &stream->generator;
}
