/* What a command gives back, and what the shell, the REPL and the TUI each do with it. */
#pragma once

#include "base/progress.h"
#include "plots/figure.h"
#include "ui/output/grid.h"

enum { TABLE_MOST_FACTS = 24 };

/* What a saved table says about itself. It is read when the command has ended. */
struct table_about {
    size_t fact_count; /* see call_record() */
    const char *keys[TABLE_MOST_FACTS];
    struct text values[TABLE_MOST_FACTS];
    const char *frame;     /* of x, y, z, vx, vy, vz: one of frame_names; NULL for none */
    double epoch;          /* of the positions, in Julian years; 0 or NaN if unknown or mixed */
    bool has_user_columns; /* the user named them, so a name does not imply a unit */
};

/* Who speaks in a result's text. A terminal shows each in its own way. */
enum voice { VOICE_OUTPUT, VOICE_NARRATOR, VOICE_TYPIST };

/* Start from {0}. Its text may hold a user's, so a front end makes it printable. */
struct result {
    enum format format;
    struct grid data;     /* the one table of csv and json */
    struct text display;  /* lines for the table format; where there are none, it shows `data` */
    struct text notes;    /* for standard error, a line each */
    struct text asides;   /* notes that a saved table does not keep, such as advice on options */
    struct figure figure; /* one that is to be shown, not saved */
    struct table_about about;
    enum voice voice;
    bool may_page;      /* if it is too long for the reader's window */
    bool clears_screen; /* before anything is shown */
    bool is_partial; /* the command fails, but what it has put here is good, and is still shown */
};

/* Appends what goes to standard output, and drops it from the result. `last` ends the result. */
void result_render(struct result *result, bool last, struct text *out);

void result_free(struct result *result);

struct command;

/* Its functions are called by the thread that runs the command. */
struct frontend {
    struct progress progress;
    /* Takes what the result holds so far: a long one comes in parts. After a failure, the last part
     * has notes only. */
    bool (*present)(void *context, struct result *result, bool last, struct error *error);
    /* Shows `prompt` until the reader wants to go on. May be NULL. */
    bool (*pause)(void *context, const char *prompt, struct error *error);
    /* Whether a figure would be shown in characters, and so should be simple. */
    bool (*draws_in_text)(void *context);
    void *context;
    bool owns_screen;                      /* so no command may write to standard output itself */
    const struct command *const *commands; /* those that it offers; NULL ends them */
};
