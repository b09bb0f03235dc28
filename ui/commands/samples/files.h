/* What the commands that read or write tables share. */
#pragma once

#include "study/input_paths.h"
#include "study/samples/ingest.h"
#include "ui/session/command.h"

/* clang-format off */
#define READ_OPTIONS                                                                               \
    {"column", "OURS=THEIRS", "Reads gaiaprop's column OURS from the file's THEIRS; repeatable",  \
     VALUE_COLUMN, NULL},                                                                          \
    {"pattern", "PATTERN", "Takes the columns with a prefix or suffix: 'GAIAEDR3_*', '*2'",        \
     VALUE_OTHER, NULL},                                                                           \
    {"release", "RELEASE", "States the file's release: dr1, dr2, dr3, dr4 or other", VALUE_OTHER,  \
     release_words},                                                                               \
    {"assume", "NAME=VALUE", "Fills in a missing error, as in radial_velocity_error=1",            \
     VALUE_COLUMN, NULL},                                                                          \
    {"corrected", "LIST", "Says which of parallax, pm and rv are already corrected", VALUE_OTHER,  \
     NULL},                                                                                        \
    {"number-rows", NULL, "Numbers the sources by row, whatever ids the file has", VALUE_OTHER,    \
     NULL}
/* clang-format on */

#define STORE_OPTIONS                                                           \
    {"as", "NAME", "The sample's name", VALUE_SAMPLE, NULL},                    \
        {"append", NULL, "Adds to the sample of that name", VALUE_OTHER, NULL}, \
    {                                                                           \
        "replace", NULL, "Replaces the sample of that name", VALUE_OTHER, NULL  \
    }

/* The items of an option that may be repeated, and may hold lists. Start from {0}. */
struct option_items {
    size_t count, capacity;
    char **items;
};

bool call_items(const struct call *call, const char *name, struct option_items *list,
                struct error *error);

void option_items_free(struct option_items *list);

/* From READ_OPTIONS, for reading `paths`, which it checks. `columns` then needs freeing. */
bool call_read_options(const struct call *call, const char *const *paths, size_t path_count,
                       struct option_items *columns, struct read_options *options,
                       struct error *error);

/* From STORE_OPTIONS. `name` is for when there is no --as. */
bool call_sample_request(const struct call *call, const char *name, const char *origin,
                         struct sample_request *request, struct error *error);

/* Commits the sample, makes it the session's, and says so in the result. */
bool call_store_sample(struct call *call, struct ingest *ingest,
                       const struct sample_request *request, struct error *error);

/* Whether a table can be written there, by its extension and by who has the screen. */
bool call_check_table_path(const struct call *call, const char *path, struct error *error);
