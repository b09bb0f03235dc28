/* The commands that look through a sample, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command sources_command;
extern const struct command sql_command;

#define BROWSE_COMMANDS &sources_command, &sql_command
