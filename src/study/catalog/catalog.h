/* Builds a catalog from a stream of sources, in their order and in constant memory. */
#pragma once

#include "store/catalog_writer.h"
#include "study/catalog/catalog_row.h"
#include "study/catalog/source_stream.h"

/* What becomes of a row. The first reason that applies is the one counted. */
enum fate {
    FATE_WRITTEN,
    FATE_UNREADABLE,
    FATE_OTHER_SHARD,
    FATE_UNUSABLE, /* the census tells why */
    FATE_NO_VELOCITY,
    FATE_BEYOND_CUT,
    FATE_DUPLICATED,
    FATE_COUNT,
};

/* Start from {0}. It adds up over several catalogs. */
struct catalog_account {
    int64_t rows[FATE_COUNT];
    struct census census; /* its flags are those of the rows written */
};

/* One of `count` shares, from 0. Things are dealt out in turn. */
struct shard {
    int64_t index, count;
};

static inline bool shard_has(struct shard shard, int64_t place)
{
    return place % shard.count == shard.index;
}

struct catalog_job {
    const struct catalog_layout *layout;
    struct shard shard; /* of the rows */
    /* One of these two, which the caller commits: */
    struct table_writer *file;
    struct catalog_writer *table;
};

bool catalog_build(const struct study *study, const struct stream_input *input,
                   const struct catalog_job *job, struct catalog_account *account,
                   struct error *error);

/* Appends the rows read, written, and left out for each reason. */
void catalog_account_describe(const struct catalog_account *account, struct text *out);
