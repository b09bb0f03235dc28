/* The front end that prints: results on standard output; notes, errors and progress on standard
 * error. Single commands, scripts and the REPL all use it. */
#pragma once

#include "ui/output/meter.h"
#include "ui/session/frontend.h"
#include "ui/shell/paging.h"
#include "ui/shell/viewer.h"

struct shell {
    struct frontend frontend; /* which points back here, so a shell must not move */
    struct viewer viewer;
    struct paging paging;
    bool reader_left; /* the pager, before the command had ended; that is no failure */
    struct meter meter;
    bool shows_progress;  /* standard error is a terminal */
    bool progress_shown;  /* and has a line of progress to erase */
    double next_update_s; /* 0 until the present work first reports */
};

/* Also catches SIGINT, which from then on cancels the present work, and ignores SIGPIPE. */
void shell_start(struct shell *shell, const struct command *const *commands);

/* Forgets a Ctrl-C, and returns whether there was one. */
bool shell_take_interrupt(void);

/* Runs a line with the system's shell. */
bool shell_run_outside(const char *line, struct error *error);

/* Says nothing where the reader only left the pager. */
void shell_print_error(struct shell *shell, const struct error *error);
