#pragma once

/* For "did you mean": offer it every candidate, then read `best`, which may be NULL. */
struct closest {
    const char *typed;
    const char *best;
    int distance;
};

void closest_offer(struct closest *closest, const char *candidate);
