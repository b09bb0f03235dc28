/* A line that the user types, with editing, history and completion. */
#pragma once

#include "ui/tui/terminal/paint.h"
#include "ui/tui/work/pool.h"

struct tui;

struct question {
    char label[32];
    const char *hint; /* shown above the line; or NULL */
    char prefix[32];  /* the command line that the text is completed as the end of */
    void (*accept)(struct tui *tui, const char *text, int argument);
    int argument;
    bool has_history;
};

/* Start from {0}. */
struct prompt {
    struct question question;  /* without `accept` while none is asked */
    struct text before, after; /* the cursor */
    struct text draft;         /* what was typed before the history was called up */
    int recalled;              /* how far back in the history; 0 for the draft */
    struct task *completing;
    struct text choices; /* where completion finds several */
};

void prompt_open(struct prompt *prompt, struct question question, const char *text);

/* Opens it for a command, of which `start` is already typed. `hint` may be NULL. */
void prompt_for_command(struct tui *tui, const char *start, const char *hint);

/* Opens it for a list of axes. `accept` gets the text, for prompt_parse_axes(). */
void prompt_for_axes(struct tui *tui, const struct axis_list *axes, const char *hint,
                     void (*accept)(struct tui *tui, const char *text, int unused));

/* An empty text gives no axes. On a failure, it says why in the status line. */
bool prompt_parse_axes(struct tui *tui, const char *text, struct axis_list *axes);

void prompt_key(struct tui *tui, int key);

/* Applies a completion that has arrived. */
void prompt_update(struct tui *tui);

/* On `line`, with any hint or choices at the bottom of `above`. Leaves the cursor in place. */
void prompt_draw(const struct prompt *prompt, struct box line, struct box above);

void prompt_close(struct tui *tui);
