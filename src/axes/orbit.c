/* A star's orbit in the Galaxy's potential. */
#include "dynamics/orbit.h"
#include "astro/flags.h"
#include "axes/family.h"

static double energy_of(const struct family_call *call, int n)
{
    double state[STATE_COUNT];
    for (int i = 0; i < STATE_COUNT; i++)
        state[i] = call->states->of[i][n];
    return potential_energy(call->galaxy->potential, state);
}

static unsigned map_energy(const struct family_call *call, double (*values)[BLOCK_STATES])
{
    for (int n = 0; n < call->states->count; n++)
        values[0][n] = energy_of(call, n);
    return 0;
}

const struct axis_family energy_family = {
    .basis = BASIS_CENTRED, .map = map_energy, .cost = 10, .uses_potential = true};

_Static_assert(sizeof(struct step_choice) <= FAMILY_SCRATCH_BYTES, "the scratch holds the step");

struct orbit_task family_orbit_task(const struct family_call *call)
{
    struct orbit_task task = {
        .potential = call->galaxy->potential,
        .kernel = call->kernel,
        .time_myr = call->galaxy->orbit_time_myr,
        .nominal = call->nominal,
        .precise = call->precise,
        .count = call->states->count,
    };
    for (int i = 0; i < STATE_COUNT; i++)
        task.states[i] = call->states->of[i];
    return task;
}

/* Only a whole radial period is sure to hold both a pericentre and an apocentre. */
static bool any_outlasts_time(const struct family_call *call)
{
    double limit =
        potential_energy_of_period(call->galaxy->potential, fabs(call->galaxy->orbit_time_myr));
    for (int n = 0; n < call->states->count; n++) {
        double energy = energy_of(call, n);
        if (energy > limit && energy < 0)
            return true;
    }
    return false;
}

static unsigned map_orbit(const struct family_call *call, double (*values)[BLOCK_STATES])
{
    struct orbit_task task = family_orbit_task(call);
    double *peri = values[ORBIT_PERI], *apo = values[ORBIT_APO];
    unsigned flags =
        orbit_extents(&task, call->scratch, (double *[]){peri, apo, values[ORBIT_ZMAX]});
    for (int n = 0; n < task.count; n++)
        values[ORBIT_ECC][n] = (apo[n] - peri[n]) / (apo[n] + peri[n]);
    return flags | (any_outlasts_time(call) ? FLAG_PARTIAL_ORBIT : 0);
}

const struct axis_family orbit_family = {.basis = BASIS_CENTRED,
                                         .map = map_orbit,
                                         .cost = 1000,
                                         .uses_potential = true,
                                         .integrates = true};
