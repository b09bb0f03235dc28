#include "astro/units.h"
#include "axes/family.h"

static unsigned map_distance_modulus(const struct family_call *call, double (*values)[BLOCK_STATES])
{
    for (int n = 0; n < call->states->count; n++)
        values[0][n] = distance_modulus(call->states->of[OUTPUT_R][n]);
    return 0;
}

const struct axis_family distance_modulus_family = {
    .basis = BASIS_GALACTIC, .map = map_distance_modulus, .cost = 1.5};
