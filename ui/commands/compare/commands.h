/* The commands that compare the methods, bin by bin, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command bins_command;
extern const struct command compare_command;
extern const struct command timing_command;
extern const struct command recommend_command;
extern const struct command coverage_command;
extern const struct command runs_command;
extern const struct command reproduce_command;

#define COMPARE_COMMANDS                                                                     \
    &bins_command, &compare_command, &timing_command, &recommend_command, &coverage_command, \
        &runs_command, &reproduce_command
