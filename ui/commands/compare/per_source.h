/* `compare --per-source`: a row for each star and method. */
#pragma once

#include "ui/commands/compare/run_call.h"

/* `run` has been configured. */
bool compare_per_source(struct call *call, struct study *study, struct run *run,
                        struct error *error);
