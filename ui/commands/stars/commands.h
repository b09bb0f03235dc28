/* The commands that give results star by star, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command derive_command;
extern const struct command propagate_command;
extern const struct command show_command;
extern const struct command explain_command;

#define STAR_COMMANDS &derive_command, &propagate_command, &show_command, &explain_command
