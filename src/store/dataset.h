/* The named tables of a workspace: samples of sources, and catalogs made from them. */
#pragma once

#include "astro/source.h"
#include "base/text.h"
#include "store/workspace.h"

#define DEMO_SAMPLE "demo"
#define STARS_SAMPLE "stars"

enum { DATASET_NAME_SIZE = 201 };

struct dataset {
    int64_t id; /* its rows are in the table dataset_ID */
    char name[DATASET_NAME_SIZE];
    char origin[400];
    char created[20]; /* UTC */
    int64_t row_count;
    unsigned releases; /* a bit for each enum release among its rows */
    bool is_catalog, built_in, is_current;
};

static inline bool releases_include_simulated(unsigned releases)
{
    return releases & (1U << RELEASE_SIMULATED);
}

/* Appends "DR3", "simulated", "DR2 and DR3", ... */
void releases_spell(unsigned releases, struct text *out);

/* All of them, the current sample first. The caller frees `*datasets`. */
bool datasets_list(struct workspace *workspace, struct dataset **datasets, size_t *count,
                   struct error *error);

bool sample_is_built_in(const char *name);

/* The sample of that name, in any case; the current one for NULL. */
bool sample_find(struct workspace *workspace, const char *name, struct dataset *sample,
                 struct error *error);

bool sample_use(struct workspace *workspace, const char *name, struct error *error);

/* Once the current sample is dropped, the demo is current. */
bool dataset_drop(struct workspace *workspace, const char *name, struct error *error);

/* What a new dataset does about one of the same name. */
enum if_taken { TAKEN_REFUSE, TAKEN_APPEND, TAKEN_REPLACE };

/* For writers, inside their transaction: registers a dataset, or finds the one to append to.
 * `is_new` says whether its table is still to be created. */
bool dataset_claim(struct workspace *workspace, const char *name, const char *origin,
                   bool is_catalog, enum if_taken if_taken, int64_t *id, bool *is_new,
                   struct error *error);

/* For writers, inside their transaction: counts rows in. A sample becomes the current one. */
bool dataset_grow(struct workspace *workspace, int64_t id, int64_t rows, unsigned releases,
                  struct error *error);
