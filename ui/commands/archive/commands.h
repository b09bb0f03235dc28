/* The commands that fetch sources from a Gaia archive, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command download_command;

#define ARCHIVE_COMMANDS &download_command
