/* Runs commands line by line, and stops at the first that fails. */
#pragma once

#include "ui/session/session.h"

#include <stdio.h>

/* An error names `label` and the line. With `echo`, comments are shown as text, and each command
 * before its result. */
bool script_run(struct session *session, FILE *file, const char *label, bool echo,
                struct error *error);
