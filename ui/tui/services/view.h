/* A view is a table of operations, and state that only the view itself knows. */
#pragma once

#include "ui/session/settings.h"
#include "ui/tui/terminal/paint.h"
#include "ui/tui/terminal/scroll.h"

struct tui;

typedef void action(struct tui *tui, int argument);

/* Keys, the footer and the help all come from tables of these. One without `act` ends a table. */
struct binding {
    int keys[2];
    const char *label; /* of the keys; NULL where the row before describes this one too */
    const char *brief; /* for the footer; or NULL */
    const char *help;
    action *act;
    int argument;
};

/* Only `name`, `state_size`, `move` and `draw` are required. */
struct view {
    const char *name;
    const struct binding *bindings;
    unsigned settings; /* a bit for each that is shown above it */

    size_t state_size;               /* it starts as zeros; see tui_state() */
    void (*free_state)(void *state); /* frees what the state points to, once its tasks are gone */

    /* Starts the tasks that it needs. Called before every drawing. */
    void (*ask)(struct tui *tui);
    /* Drops its tasks, so that no result stays under settings that it was not made with. */
    void (*forget)(struct tui *tui, bool has_new_sample);

    void (*move)(struct tui *tui, enum motion motion);
    void (*draw)(struct tui *tui, struct box box);
    /* Where it really used something other than a setting's text, it appends that to `used`. */
    void (*describe_settings)(const struct tui *tui, struct text used[SETTING_COUNT]);

    /* Appends the command that shows the same. Returns whether that is known to work. */
    bool (*command)(const struct tui *tui, struct text *line);
    /* Appends the plot command for its figure, if it has one now. */
    void (*figure)(const struct tui *tui, struct text *line);
};
