/* A run: the settings and findings of one comparison, as the workspace keeps them. */
#pragma once

#include "astro/bins.h"
#include "propagate/deviation.h"
#include "propagate/method.h"
#include "store/dataset.h"

#define PER_BIN_ALL INT64_MAX

/* Of one deviation over a bin's stars. NaN where `count` is 0. */
struct summary {
    int64_t count;
    double mean, p16, median, p84;
};

struct run_bin {
    int64_t available, used; /* stars */
    int64_t dominated;       /* stars for which one draw dominates the reference */
    int64_t redrawn;         /* the reference's draws whose parallax was not positive */
    struct summary summary[METHODS_MOST][QUANTITY_COUNT];
};

/* Start from {0}. */
struct run {
    int64_t id; /* 0 until it is stored */
    char created[20];
    char sample[DATASET_NAME_SIZE];
    unsigned releases;
    struct text where, sun;
    struct text what_if; /* in words; a run that has one is not stored */
    char frame[16], corrections[32], kernel[16];
    uint64_t seed;
    struct method_list methods;
    struct method reference;
    struct bins bins;
    int64_t per_bin;
    double seconds;
    struct run_bin *bin; /* one for each of `bins` */
    int finished_bins;
};

/* Sets its id. */
bool run_store(struct workspace *workspace, struct run *run, struct error *error);

bool run_fetch(struct workspace *workspace, int64_t id, struct run *run, struct error *error);

/* Runs are numbered from 1 to this. */
bool runs_count(struct workspace *workspace, int64_t *count, struct error *error);

void run_free(struct run *run);
