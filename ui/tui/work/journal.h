/* The commands that do what the user has done, as a script. */
#pragma once

#include "ui/tui/work/snapshot.h"

/* Start from {0}. */
struct journal {
    const struct command *const *commands; /* set it before adding a command */
    struct text script;
    size_t looks_start; /* where the lines begin that follow the last command */
    size_t last_start;  /* of the last line */
    const void *last_view;
};

/* Begins with the sample and the settings. */
void journal_start(struct journal *journal, const struct snapshot *snapshot);

/* The commands that lead from one snapshot to the other. */
void journal_add_changes(struct journal *journal, const struct snapshot *before,
                         const struct snapshot *after);

/* A command that has succeeded. */
void journal_add_command(struct journal *journal, const char *line);

/* What a view shows. While only its options change, the last line is replaced. */
void journal_add_look(struct journal *journal, const void *view, const char *line);

/* Appends "set NAME VALUE". An empty value is the default. */
void spell_set(struct text *line, enum setting setting, const char *value);
