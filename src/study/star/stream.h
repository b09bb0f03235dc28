/* Makes estimates for the stars of a walk, through a batch, and keeps their order. */
#pragma once

#include "study/batch.h"
#include "study/star/walk.h"

/* Is given the plan's context, and a source with a defect. */
typedef bool unusable_taker(void *context, const struct subject *subject, struct error *error);

/* Supplies the walk's visitor and the plan's star count, and adds the estimates' flags to the
 * walk's census. The plan must have axes. With a `take_unusable`, the sources that cannot be used
 * go to it, each at its own place among the others. */
bool stream_estimates(struct study *study, struct walk *walk, const struct batch_plan *plan,
                      unusable_taker *take_unusable, struct error *error);
