/* The commands for other epochs and for pairs of stars, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command epoch_command;
extern const struct command pair_command;

#define DYNAMICS_COMMANDS &epoch_command, &pair_command
