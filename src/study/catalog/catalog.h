/* Builds a catalog from a sample or from files, in their order and in bounded memory. */
#pragma once

#include "study/catalog/catalog_output.h"
#include "study/catalog/source_stream.h"

/* One of `count` shares, from 0. Things are dealt out in turn. */
struct shard {
    int64_t index, count;
};

static inline bool shard_has(struct shard shard, int64_t place)
{
    return place % shard.count == shard.index;
}

/* Each of these adds every row to `account`, and says in the study's notes how files were read. */

/* Writes the `shard` of the rows to `output`, and commits it. */
bool catalog_build(const struct catalog_layout *layout, const struct stream_input *input,
                   struct shard shard, struct catalog_output *output,
                   struct catalog_account *account, struct error *error);

/* For a catalog with an output for each input file. Several threads call these at once. */
struct catalog_parts {
    struct catalog_output *(*open)(void *context, size_t input, struct error *error);
    bool (*committed)(void *context, size_t input, struct error *error);
    void *context;
};

bool catalog_build_parts(const struct catalog_layout *layout, const struct stream_input *input,
                         const struct catalog_parts *parts, struct catalog_account *account,
                         struct error *error);
