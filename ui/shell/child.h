/* Runs a user's command line with the system's shell: the pager, and !COMMAND. */
#pragma once

#include "base/error.h"

#include <sys/types.h>

/* Starts `sh -c line`, which reads from the descriptor `input`. */
bool child_start(const char *line, int input, pid_t *child, struct error *error);

/* Waits for the end, through any Ctrl-C. Returns the exit status, or 128 plus the signal. */
int child_wait(pid_t child);
