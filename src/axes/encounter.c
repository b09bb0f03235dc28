/* A star's closest approach to the Sun, as both orbit in the Galaxy's potential. */
#include "axes/family.h"
#include "dynamics/orbit.h"

static unsigned map_encounter(const struct family_call *call, double (*values)[BLOCK_STATES])
{
    struct orbit_task task = family_orbit_task(call);
    struct frame centred = frame_make(FRAME_GALACTOCENTRIC, &call->galaxy->sun);
    return orbit_encounters(
        &task, call->scratch, centred.origin,
        (double *[]){values[ENCOUNTER_TIME], values[ENCOUNTER_DISTANCE], values[ENCOUNTER_SPEED]});
}

const struct axis_family encounter_family = {.basis = BASIS_CENTRED,
                                             .map = map_encounter,
                                             .cost = 600,
                                             .uses_potential = true,
                                             .integrates = true};
