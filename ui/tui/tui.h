/* The full screen's state, and what its views may ask of it. */
#pragma once

#include "ui/session/command.h"
#include "ui/tui/journal.h"
#include "ui/tui/menu.h"
#include "ui/tui/prompt.h"
#include "ui/tui/screen.h"
#include "ui/tui/views/views.h"

/* What the views have asked the crew. A change of settings drops them all, so that no result
 * stands under settings that it was not made with. */
enum answer {
    ANSWER_COMPARISON,
    ANSWER_LISTING,
    ANSWER_DEVIATIONS,
    ANSWER_ROWS,
    ANSWER_NEXT_ROWS,
    ANSWER_SCENE,
    ANSWER_NEXT_SCENE,
    ANSWER_STAR_TEXT,
    ANSWER_TIMING,
    ANSWER_COUNT,
};

enum { MOST_COMMANDS = 32, MOST_SPOTS = 512, MOST_TRAIL = 16, MOST_MESSAGE_ROWS = 8 };

struct tui {
    struct crew *crew;
    struct standing standing;
    struct task *answers[ANSWER_COUNT];
    struct task *commands[MOST_COMMANDS]; /* not yet ended, the oldest first */
    int command_count;
    struct journal journal;

    const struct view *view;
    const struct view *trail[MOST_TRAIL]; /* for going back */
    int trail_length;
    struct compare_view compare;
    struct sources_view sources;
    struct star_view star;
    struct scroll timing, samples;
    struct text_view output;
    struct pager help;

    struct prompt prompt;
    struct menu menu;
    struct text message; /* until the next key */
    enum ink message_ink;
    bool leaving;

    struct spot { /* what a click does, as of the last drawing */
        struct box box;
        action *act;
        int argument;
    } spots[MOST_SPOTS];
    int spot_count;
};

/* Runs the full screen on the session, until the user leaves. */
bool tui_run(struct session *session, struct error *error);

/* Goes to a view, from which Escape leads back. */
void tui_open(struct tui *tui, const struct view *view);
void tui_back(struct tui *tui);

/* Leaves the view if it is open, and keeps Escape from leading back to it. */
void tui_close(struct tui *tui, const struct view *view);

/* In the status line. */
void tui_say(struct tui *tui, enum ink ink, const char *format, ...) PRINTF_LIKE(3);

/* Each queues a command for the user's session. The second fails where no window can open. */
void tui_queue(struct tui *tui, const char *line);
void tui_queue_for_window(struct tui *tui, const char *line);

/* Deals with the commands that have ended. */
void tui_collect(struct tui *tui);

/* Makes the answer that to this line, unless it is already. Returns a task that is new, for the
 * caller to fill in its data, and else NULL. */
struct task *tui_ask(struct tui *tui, enum answer answer, const struct task_kind *kind,
                     const char *line);

/* The same for an answer that is replaced often: `shown` stays until `next` can take its place. */
struct task *tui_ask_next(struct tui *tui, enum answer shown, enum answer next,
                          const struct task_kind *kind, const char *line);

void tui_forget(struct tui *tui);

/* A study under the task's settings, for a task's own function. */
bool task_study(struct task *task, struct session *session, struct settings *settings,
                struct study *study, struct error *error);

void tui_draw(struct tui *tui);

void tui_spot(struct tui *tui, struct box box, action *act, int argument);

/* Clears so many rows at the bottom of the box, under a rule, and returns them. */
struct box tui_overlay(struct box *box, int rows);

/* Says in the box why the task has no result yet, or none at all. False if it has one. */
bool tui_draw_absence(const struct task *task, struct box box);
