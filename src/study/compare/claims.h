/* The numerical claims of Zhang, Feng, Rui, Xiao & Wang, each beside what was just measured. */
#pragma once

#include "study/compare/timing.h"

/* The methods that the claims are about, in the order that the evidence must have them. */
#define CLAIM_METHODS "linear,second,closed,mc3,mc4,mc5,mc6"

/* The paper's ten bins, split where the range of a claim ends: at 0.11 and at 0.15. */
#define CLAIM_BINS "0,0.02,0.04,0.06,0.08,0.1,0.11,0.12,0.14,0.15,0.16,0.18,0.2"

enum { CLAIM_COUNT = 16 };

enum ruling { CLAIM_HOLDS, CLAIM_FAILS, CLAIM_UNTESTED, RULING_COUNT };

struct claim {
    const char *statement;
    enum ruling ruling;
    char measured[200]; /* "" if nothing was */
    char reason[400];   /* why it fails or cannot be tested, or that it only just holds; or "" */
};

/* How many sources of a sample pass each of the paper's cuts in turn. */
struct paper_counts {
    int64_t with_velocity, in_catalog, not_duplicated;
};

struct evidence {
    const struct run *run;       /* of CLAIM_METHODS in CLAIM_BINS */
    const struct timing *timing; /* of CLAIM_METHODS */
    double catalog_row_seconds;  /* NaN if no star has a row */
    struct paper_counts counts;
};

/* Deviations are judged as compare and recommend judge them: see run_judged(). */
void claims_judge(const struct evidence *evidence, struct claim claims[CLAIM_COUNT]);
