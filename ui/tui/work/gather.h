/* Keeps what a command gives back in its task, since nothing but the screen's thread may print. */
#pragma once

#include "ui/shell/viewer.h"
#include "ui/tui/work/pool.h"

/* Takes the result's text and notes. A figure goes to a window, or else joins the text. */
bool gather_text(struct task *task, struct result *result, bool last, struct viewer *viewer,
                 const struct progress *progress, struct error *error);
