/* The commands that make and manage samples, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command load_command;
extern const struct command join_command;
extern const struct command simulate_command;
extern const struct command samples_command;
extern const struct command use_command;
extern const struct command drop_command;
extern const struct command cache_command;

#define SAMPLE_COMMANDS                                                              \
    &load_command, &join_command, &simulate_command, &samples_command, &use_command, \
        &drop_command, &cache_command
