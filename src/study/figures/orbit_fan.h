/* The paths of a star's nominal orbit, and of orbits drawn from its errors. */
#pragma once

#include "study/study.h"

enum { FAN_DRAWS_MOST = 30 };

/* Start from {0}. */
struct orbit_fan {
    size_t path_count; /* the first is the nominal one */
    struct orbit_path {
        size_t first, count; /* among the positions; at least one */
        bool is_whole;       /* it was followed to the end */
    } paths[1 + FAN_DRAWS_MOST];
    double (*positions_pc)[3]; /* Galactocentric */
    size_t position_count, position_capacity;
    bool failed;
};

/* In the study's potential, for its orbit time. Long orbits get fewer draws. The star must have a
 * velocity. Free the fan even after a failure. */
bool orbit_fan_trace(const struct study *study, const struct star *star, struct orbit_fan *fan,
                     struct error *error);

void orbit_fan_free(struct orbit_fan *fan);
