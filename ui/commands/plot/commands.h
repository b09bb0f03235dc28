/* The commands that draw figures, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command plot_command;

#define PLOT_COMMANDS &plot_command
