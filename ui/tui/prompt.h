/* A line that the user types, with editing, history and completion. */
#pragma once

#include "ui/tui/crew.h"
#include "ui/tui/paint.h"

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

void prompt_key(struct tui *tui, int key);

/* Applies a completion that has arrived. */
void prompt_update(struct tui *tui);

/* On `line`, with any hint or choices at the bottom of `above`. Leaves the cursor in place. */
void prompt_draw(const struct prompt *prompt, struct box line, struct box above);

void prompt_close(struct tui *tui);
