/* What lasts from one command to the next, and how commands are run. */
#pragma once

#include "store/workspace.h"
#include "ui/session/frontend.h"
#include "ui/session/settings.h"
#include "ui/session/words.h"

/* Start from {0}, with a front end. */
struct session {
    const struct frontend *frontend;
    const char *workspace_path;    /* NULL for the usual place */
    struct workspace *workspace;   /* NULL until a command needs it */
    char *settings[SETTING_COUNT]; /* NULL where the default holds */
    bool stdin_is_free;            /* for data: it is not where the commands come from */
    int script_depth;
    bool is_narrated; /* a script is running that shows its comments and commands */
    bool is_lesson;   /* so its runs are not stored */
    bool quitting;
    char *first_folder; /* where the session started; NULL until it has moved */
    bool uses_snapshot; /* see session_use_snapshot() */
};

/* Runs one command, and hands its result to the front end. No words are no command. */
bool session_run_words(struct session *session, const struct words *words, struct error *error);
bool session_run_line(struct session *session, const char *line, struct error *error);

/* Opens the workspace on first use. */
struct workspace *session_workspace(struct session *session, struct error *error);

/* Drops any snapshot of the workspace. If `uses`, the next session_workspace() takes a new one,
 * which other programs cannot change. Each command runs with its own. */
void session_use_snapshot(struct session *session, bool uses);

/* Changes the current folder. The workspace stays the same file. */
bool session_change_folder(struct session *session, const char *path, struct error *error);

/* Whether output may wait for the reader. A script that is not narrated never waits. */
bool session_may_page(const struct session *session, const struct settings *settings);

/* Checks the value first. NULL restores the default. */
bool session_set(struct session *session, enum setting setting, const char *value,
                 struct error *error);

/* The settings as they stand. They borrow from the session, until the next session_set(). */
bool session_settings(const struct session *session, struct settings *settings,
                      struct error *error);

/* The path of a file in gaiaprop's folder under XDG_DATA_HOME, which is created. */
bool data_file_path(const char *name, struct text *path, struct error *error);

void session_free(struct session *session);
