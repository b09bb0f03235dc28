#define IN_DOUBLES
#include "dynamics/vector/extents.h"

void IN_THIS_SET(double_extents)(struct orbit_batch *batch)
{
    follow_extents(batch);
}
