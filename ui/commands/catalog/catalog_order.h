/* What `catalog` was asked for, and the ways of delivering it. */
#pragma once

#include "study/catalog/catalog.h"
#include "ui/session/command.h"

enum { PROVENANCE_MOST = 12 };

/* It points into itself, so must not move. */
struct catalog_order {
    struct study study;
    struct stream_input input;
    struct shard shard;
    struct catalog_layout layout;
    struct catalog_account account;
    struct table_spec spec;
    struct provenance provenance[PROVENANCE_MOST];
    struct text values[PROVENANCE_MOST];
};

/* Lays out the columns, and records how they are made. The study must be ready. */
void catalog_order_describe(struct catalog_order *order, const struct call *call,
                            const struct catalog_recipe *recipe);

/* Writes the `shard` of the rows of `input` to one file. */
bool catalog_order_to_file(struct catalog_order *order, const struct stream_input *input,
                           struct shard shard, const char *path, struct error *error);

bool catalog_order_to_table(struct catalog_order *order, const char *name, enum if_taken if_taken,
                            struct error *error);

/* Writes a file for each input of the order's shard, unless it is there already. */
bool catalog_order_to_folder(struct catalog_order *order, const char *folder, const char *extension,
                             struct error *error);

void catalog_order_free(struct catalog_order *order);
