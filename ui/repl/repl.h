/* The prompt, with history and completion. */
#pragma once

#include "ui/session/session.h"
#include "ui/shell/shell.h"

/* Until `quit` or the end of input. An error is printed, and the prompt returns. */
void repl_run(struct session *session, struct shell *shell);
