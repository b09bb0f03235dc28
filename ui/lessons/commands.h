/* The commands that teach, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command lesson_command;

#define LESSON_COMMANDS &lesson_command
