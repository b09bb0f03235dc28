/* Orbits in the Galaxy and encounters with the Sun, for blocks of Galactocentric states.
 * A state is x, y, z in pc and vx, vy, vz in km/s. */
#pragma once

#include "dynamics/potential.h"
#include "propagate/kernel/kernel.h"

/* A block of states of one star, and how to follow them. */
struct orbit_task {
    const struct potential *potential;
    const struct kernel *kernel;
    double time_myr;       /* negative is the past; encounters use its magnitude */
    const double *nominal; /* the star's own state, on which the step is chosen */
    /* For finite differences: results are then smooth functions of the state, in doubles. */
    bool precise;
    int count;
    const double *states[6]; /* an array per component */
};

/* The step that was chosen for a star. Zero it before the star's first block. */
struct step_choice {
    double pace; /* the step, as a share of the local time scale */
    bool in_doubles;
    bool unresolved; /* some orbit of the star could not be confirmed */
};

enum extent { EXTENT_PERI, EXTENT_APO, EXTENT_ZMAX, EXTENT_COUNT };

/* The least and greatest spherical radius and the greatest |z| of each orbit, in pc, with both
 * ends of the time included. Returns FLAG_UNBOUND and FLAG_UNRESOLVED_ORBIT where they apply to
 * any of the states; those states still get values. */
unsigned orbit_extents(const struct orbit_task *task, struct step_choice *choice,
                       double *const extents[EXTENT_COUNT]);

enum approach { APPROACH_TIME, APPROACH_DISTANCE, APPROACH_SPEED, APPROACH_COUNT };

/* The time (Myr), distance (pc) and relative speed (km/s) at the first minimum of the distance
 * from the Sun, whose state is `sun`, in the direction of time in which that distance now
 * shrinks. A state that is still approaching when the time is up gets its values at that moment,
 * and FLAG_NOT_REACHED is returned. May also return FLAG_UNRESOLVED_ORBIT. */
unsigned orbit_encounters(const struct orbit_task *task, struct step_choice *choice,
                          const double sun[6], double *const approaches[APPROACH_COUNT]);
