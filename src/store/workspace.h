/* The workspace: one SQLite file of samples, cached results and past runs. One thread at a time
 * may use a workspace; several programs may share its file. */
#pragma once

#include "base/progress.h"

struct workspace;

/* Creates the file, with the built-in samples, if there is none. Refuses, untouched, a file that
 * is no workspace or is of a later format. ":memory:" keeps nothing. */
struct workspace *workspace_open(const char *path, struct error *error);

/* Accepts NULL. */
void workspace_close(struct workspace *workspace);

const char *workspace_path(const struct workspace *workspace);

bool workspace_is_read_only(const struct workspace *workspace);

/* Long statements, and waits for another program's lock, ask `progress` whether to go on. It may
 * be NULL, and must last until it is replaced. */
void workspace_watch(struct workspace *workspace, const struct progress *progress);

/* Between these two calls, samples and their list are read as they were at the first read,
 * whatever other programs do. Changes made through this workspace are still seen. Calling either
 * twice is harmless. Release it before waiting for the user: a snapshot makes the log grow. */
void workspace_hold_snapshot(struct workspace *workspace);
void workspace_release_snapshot(struct workspace *workspace);
