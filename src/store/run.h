/* A run: the settings and findings of one comparison, as the workspace keeps them. */
#pragma once

#include "astro/bins.h"
#include "axes/axes.h"
#include "propagate/deviation.h"
#include "propagate/method.h"
#include "store/dataset.h"

#define PER_BIN_ALL INT64_MAX

/* A run's quantities are its deviations of means, then as many of errors: d_A and dsigma_A for each
 * of its axes. Without axes they are the paper's four (enum quantity), and a Galactocentric run
 * then has two more, which are judged but not shown: dr and dv as seen from the Sun. */
enum {
    QUANTITY_DR_FROM_SUN = QUANTITY_COUNT,
    QUANTITY_DV_FROM_SUN,
    RUN_QUANTITIES_MOST = 2 * AXES_MOST,
};

/* Of one deviation over a bin's stars. NaN where `count` is 0. */
struct summary {
    int64_t count;
    double mean, p16, median, p84;
};

struct run_bin {
    int64_t available, used; /* stars */
    int64_t dominated;       /* stars for which one draw dominates the reference */
    int64_t unanswered;      /* stars for which the reference has no result */
    int64_t redrawn;         /* the reference's draws whose parallax was not positive */
    double median_fraction;  /* of the stars used; NaN if there are none, or in a format 1 run */
    /* The deviation that the reference's own noise causes, averaged over the stars. It is 0 for an
     * analytic reference, and NaN where it is not known. */
    double noise[RUN_QUANTITIES_MOST];
    struct method_tally {
        int64_t refused; /* stars for which this method lacks a result that the reference has */
        /* Stars that meet and miss the run's limits. Those with a dominated reference do neither.
         * These two are not stored. */
        int64_t passing, failing;
    } tally[METHODS_MOST];
    struct summary summary[METHODS_MOST][RUN_QUANTITIES_MOST];
};

/* Start from {0}. */
struct run {
    int64_t id; /* 0 until it is stored */
    char created[20];
    char sample[DATASET_NAME_SIZE];
    unsigned releases;
    struct text where, sun;
    struct text what_if;  /* in words; a run that has one is not stored */
    bool keeps_reference; /* the what-if applies to the methods alone */
    char frame[16], kernel[16];
    char corrections[96]; /* those that were asked for */
    char applied[480];    /* in words, with counts of the stars compared; "" in a format 1 run */
    char prior[PRIOR_NAME_SIZE]; /* "" for none */
    struct axis_list axes;       /* none for the paper's four quantities */
    struct galaxy galaxy;        /* only what the axes or the frame depend on is stored */
    uint64_t seed;
    struct method_list methods;
    struct method reference;
    struct bins bins;
    int64_t per_bin;
    struct accuracy limits; /* for each bin's tally; 0 for the defaults; not stored */
    int64_t outside;        /* stars with a positive parallax that lie in no bin */
    int64_t not_positive;   /* sources with a zero or negative parallax, which lie in none either */
    struct text notes;      /* on the stars left out or flagged, a line each */
    double seconds;
    struct run_bin *bin; /* one for each of `bins` */
    int finished_bins;
};

/* Those that are shown, and those together with the ones from the Sun. */
int run_quantity_count(const struct run *run);
int run_kept_quantity_count(const struct run *run);

static inline bool run_quantity_is_error(const struct run *run, int quantity)
{
    return quantity >= run_quantity_count(run) / 2 && quantity < run_quantity_count(run);
}

/* NULL for the paper's quantities. */
static inline const struct axis *run_quantity_axis(const struct run *run, int quantity)
{
    return run->axes.count ? run->axes.items[(size_t)quantity % run->axes.count] : NULL;
}

struct quantity_name {
    char text[32];
};

struct quantity_name run_quantity_name(const struct run *run, int quantity);

/* Texts of the run's axes, and of the settings that they depend on. NULL where there are none. */
struct run_model {
    struct text axes, lsr;
    const char *potential;
    double orbit_time_myr; /* or NaN */
};

struct run_model run_model(const struct run *run);
void run_model_free(struct run_model *model);

/* Gives the run a bin without findings for each of its `bins`. */
bool run_allocate_bins(struct run *run, struct error *error);

/* A copy that another thread may keep. Free it with run_free(), even after a failure. */
bool run_copy(const struct run *run, struct run *copy, struct error *error);

/* Sets its id. */
bool run_store(struct workspace *workspace, struct run *run, struct error *error);

bool run_fetch(struct workspace *workspace, int64_t id, struct run *run, struct error *error);

/* Runs are numbered from 1 to this. */
bool runs_count(struct workspace *workspace, int64_t *count, struct error *error);

void run_free(struct run *run);
