/* The commands that stream files into a catalog, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command catalog_command;

#define CATALOG_COMMANDS &catalog_command
