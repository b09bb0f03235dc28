#include "dynamics/vector/extents.h"

void IN_THIS_SET(float_extents)(struct orbit_batch *batch)
{
    follow_extents(batch);
}
