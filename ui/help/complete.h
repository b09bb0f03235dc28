/* Completion of a command line, for the REPL, the TUI and bash. */
#pragma once

#include "ui/session/session.h"

struct completions {
    size_t start; /* each item replaces the line from here on */
    size_t count, capacity;
    char **items; /* sorted, with backslashes where they need them; a folder's ends in "/" */
};

/* `line` is what stands before the cursor. It opens the workspace only for a sample or a star. */
struct completions complete_line(struct session *session, const char *line);

void completions_free(struct completions *completions);
