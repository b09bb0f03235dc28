/* What a table of stars rests on: the epoch, the corrections really applied, the prior, the frame
 * and the Galaxy's parameters. */
#pragma once

#include "study/star/walk.h"
#include "ui/session/command.h"

/* Appends them as one sentence, which is not wrapped. The corrections are left out unless
 * `with_corrections`. */
void assumptions_describe(const struct study *study, const struct census *census,
                          const struct axis_list *axes, bool with_corrections, struct text *out);

/* For csv and json, which have no room for them, adds them to the notes. For a saved table, adds
 * them to its provenance. */
void assumptions_attach(struct call *call, const struct study *study, const struct census *census,
                        const struct axis_list *axes);

/* Ends a command that has walked over stars. Suggests a prior where one would help, states the
 * assumptions in any format, and fails if a named star was skipped, keeping the rows. */
bool assumptions_finish_walk(struct call *call, const struct study *study, const struct walk *walk,
                             const struct axis_list *axes, struct error *error);
