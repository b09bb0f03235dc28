/* A family is a set of axes that one function computes from a block of states. */
#pragma once

#include "axes/galaxy.h"
#include "propagate/block.h"
#include "propagate/kernel/kernel.h"

/* The frame in which a family wants its states. */
enum basis {
    BASIS_CHOSEN,   /* the `frame` setting */
    BASIS_GALACTIC, /* relative to the Sun */
    BASIS_LSR,      /* the same, with velocities relative to the local standard of rest */
    BASIS_CENTRED,  /* Galactocentric */
    BASIS_COUNT,
};

enum { FAMILY_COLUMNS_MOST = 8, FAMILY_SCRATCH_BYTES = 512 };

struct family_call {
    const struct state_block *states; /* in the family's basis */
    const double *nominal;            /* the star's own OUTPUT_COUNT outputs, likewise */
    const struct galaxy *galaxy;
    const struct kernel *kernel;
    /* The values will be differenced, so they must be smooth to near double precision. */
    bool precise;
    /* FAMILY_SCRATCH_BYTES that start as zero, and last through a run of one star's blocks. */
    void *scratch;
};

struct axis_family {
    enum basis basis;
    /* Fills values[column][n] for each state n, and returns any flags. NULL where the columns are
     * simply those of the states, which moments then give exactly. */
    unsigned (*map)(const struct family_call *call, double (*values)[BLOCK_STATES]);
    /* The time per state, in Cartesian draws; per Gyr if it integrates. For progress. */
    double cost;
    bool uses_potential, integrates;
};

extern const struct axis_family distance_modulus_family;

enum { CYLINDRICAL_R, CYLINDRICAL_PHI, CYLINDRICAL_VR, CYLINDRICAL_VPHI, CYLINDRICAL_LZ };
extern const struct axis_family cylindrical_family;

extern const struct axis_family energy_family;

enum { ORBIT_PERI, ORBIT_APO, ORBIT_ECC, ORBIT_ZMAX };
extern const struct axis_family orbit_family;

enum { ENCOUNTER_TIME, ENCOUNTER_DISTANCE, ENCOUNTER_SPEED };
extern const struct axis_family encounter_family;

/* For the families that integrate. They keep their struct step_choice in the scratch. */
struct orbit_task family_orbit_task(const struct family_call *call);
