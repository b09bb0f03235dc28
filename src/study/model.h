/* The assumptions that a list of axes rests on: what captions must name, and what they cost. */
#pragma once

#include "study/study.h"

/* Appends, with "; " between them and before them if `out` is not empty, the prior and whichever
 * of the frame, the Sun, the local standard of rest, the potential and the time the axes use.
 * It may hold a user's path. */
void model_describe(const struct study *study, const struct axis_list *axes, struct text *out);

/* Appends a line to `notes` if the Sun's speed does not suit the potential that the axes use. */
void model_check(const struct galaxy *galaxy, const struct axis_list *axes, struct text *notes);

/* Each draw of an orbit costs as much as a thousand others. For axes that are integrated, this
 * drops the methods beyond mc3 and makes the reference mc4. Pass NULL for what the user has set. */
void model_limit_methods(const struct axis_list *axes, struct method_list *methods,
                         struct method *reference);

/* Drops the Monte Carlo methods that take more than so many draws. */
void model_drop_methods_beyond(struct method_list *methods, int64_t draws);
