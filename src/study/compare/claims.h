/* The numerical claims of Zhang, Feng, Rui, Xiao & Wang, each beside what was just measured. */
#pragma once

#include "study/compare/timing.h"

/* The methods that the claims are about, in the order that the evidence must have them. */
#define CLAIM_METHODS "linear,second,closed,mc3,mc4,mc5,mc6"

enum { CLAIM_COUNT = 16 };

enum ruling { CLAIM_HOLDS, CLAIM_FAILS, CLAIM_UNTESTED };

struct claim {
    const char *statement;
    enum ruling ruling;
    char measured[200];
    const char *reason; /* why it fails or cannot be tested; NULL where it holds */
};

struct evidence {
    const struct run *run;
    const struct timing *timing;
    double catalog_row_seconds;
    int64_t with_velocity; /* sources of the sample that have a radial velocity */
    int64_t in_catalog;    /* of those, the ones within the paper's cut */
    int64_t not_duplicated;
};

void claims_judge(const struct evidence *evidence, struct claim claims[CLAIM_COUNT]);
