/* The commands that steer the session itself, in the order of the help. */
#pragma once

#include "ui/session/command.h"

extern const struct command tui_command;
extern const struct command set_command;
extern const struct command source_command;
extern const struct command pause_command;
extern const struct command cd_command;
extern const struct command clear_command;
extern const struct command help_command;
extern const struct command quit_command;

#define SESSION_COMMANDS                                                                      \
    &tui_command, &set_command, &source_command, &pause_command, &cd_command, &clear_command, \
        &help_command, &quit_command
