/* The state that all views share, and what they may ask of it. It knows no view by name. */
#pragma once

#include "ui/tui/services/menu.h"
#include "ui/tui/services/prompt.h"
#include "ui/tui/work/journal.h"

enum { TAB_COUNT = 5, VIEW_COUNT = TAB_COUNT + 2 };
enum { MOST_COMMANDS = 32, MOST_TARGETS = 512, MOST_MESSAGE_ROWS = 8 };

struct tui {
    struct pool *pool;
    struct snapshot snapshot;
    struct task *commands[MOST_COMMANDS]; /* not yet ended, the oldest first */
    int command_count;
    struct journal journal;

    const struct view *views[VIEW_COUNT]; /* the tabs come first */
    void *states[VIEW_COUNT];
    const struct view *view;              /* on the screen */
    const struct view *trail[VIEW_COUNT]; /* for going back */
    int trail_length;

    struct prompt prompt;
    struct menu menu;
    struct text message; /* until the next key */
    enum ink message_ink;
    bool leaving;

    struct click_target { /* as of the last drawing */
        struct box box;
        action *act;
        int argument;
    } targets[MOST_TARGETS];
    int target_count;
};

/* A view's own state. */
void *tui_state(const struct tui *tui, const struct view *view);

static inline bool tui_is_tab(const struct tui *tui, const struct view *view)
{
    for (int i = 0; i < TAB_COUNT; i++)
        if (tui->views[i] == view)
            return true;
    return false;
}

static inline bool tui_sample_is_simulated(const struct tui *tui)
{
    return tui->snapshot.sample.releases == 1U << RELEASE_SIMULATED;
}

/* Goes to a view, from which Escape leads back. */
void tui_open(struct tui *tui, const struct view *view);
void tui_back(struct tui *tui);

/* Leaves the view if it is open, and keeps Escape from leading back to it. */
void tui_close(struct tui *tui, const struct view *view);

/* Shows a message in the status line. */
void tui_say(struct tui *tui, enum ink ink, const char *format, ...) PRINTF_LIKE(3);

/* The data of a task in `commands`. A command that fails may have changed the session first. */
struct command_outcome {
    bool has_snapshot;
    struct snapshot snapshot; /* after the command */
};

/* Each queues a command for the user's session. The second fails where no window can open. */
void tui_queue(struct tui *tui, const char *line);
void tui_queue_for_window(struct tui *tui, const char *line);

/* Replaces `*task` by a task for this command line, unless it is for that line already. Returns
 * the task if it is new, so that the caller can fill in its data, and otherwise NULL. */
struct task *tui_ask(struct tui *tui, struct task **task, const struct task_kind *kind,
                     const char *line);

/* A result that is replaced often. `shown` stays on the screen until `next` has ended. */
struct task_pair {
    struct task *shown, *next;
};

/* As tui_ask(), but it lets a running task end first. */
struct task *tui_ask_next(struct tui *tui, struct task_pair *pair, const struct task_kind *kind,
                          const char *line);

void tui_drop_pair(struct tui *tui, struct task_pair *pair);

/* Has every view drop its tasks. */
void tui_forget(struct tui *tui, bool has_new_sample);

/* Until the next drawing, a click in the box does this. */
void tui_on_click(struct tui *tui, struct box box, action *act, int argument);

/* Clears so many rows at the bottom of the box, under a rule, and returns them. */
struct box tui_overlay(struct box *box, int rows);

/* Says in the box why the task has no result yet, or none at all. False if it has one. */
bool tui_draw_absence(const struct task *task, struct box box);
