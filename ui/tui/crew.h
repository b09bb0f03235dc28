/* The threads that do the work, so that the screen's thread only draws and reads keys.
 *
 * Each lane is a thread with a session, and so a connection to the workspace, of its own. A long
 * comparison therefore holds nothing up. It only pauses, losing nothing, while work that the user
 * is waiting for needs the processor.
 *
 * One lock guards the queues and the tasks. The screen's thread holds it except while it sleeps,
 * and for every call here but those that say otherwise. */
#pragma once

#include "ui/output/meter.h"
#include "ui/session/session.h"

/* From LANE_TIMING on, each pauses for those between LANE_COMMANDS and itself. */
enum lane_id {
    LANE_QUICK,
    LANE_COMMANDS, /* the only one that has the user's session, and may change it */
    LANE_STAR,
    LANE_TIMING,
    LANE_DEVIATIONS,
    LANE_COMPARISON,
    LANE_COUNT,
};

struct task;

struct task_kind {
    enum lane_id lane;
    /* On the lane's thread, without the lock. NULL runs the task's line as a command. */
    bool (*run)(struct task *task, struct session *session, struct error *error);
    size_t data_size;
    void (*free_data)(void *data); /* frees what the data points to; or NULL */
    bool keeps_table;              /* as `table`, and not as text */
};

enum task_state { TASK_WAITING, TASK_RUNNING, TASK_DONE, TASK_FAILED };

struct task {
    const struct task_kind *kind;
    struct text line;
    char *settings[SETTING_COUNT]; /* what it runs under, outside LANE_COMMANDS */
    enum task_state state;
    struct meter meter;
    double started_s;
    struct grid table; /* may be read while it fills in */

    /* These are the lane's until the task has ended. */
    void *data;
    struct text output, notes, caveats; /* as in struct result */
    struct error error;

    bool stopping, abandoned;
    struct task *next;
};

static inline bool task_is_done(const struct task *task)
{
    return task && task->state == TASK_DONE;
}

static inline bool task_is_busy(const struct task *task)
{
    return task && task->state < TASK_DONE;
}

static inline bool task_has_failed(const struct task *task)
{
    return task && task->state == TASK_FAILED;
}

struct crew;

/* Borrows the session, whose workspace is open, until crew_free(). Returns with the lock held. */
struct crew *crew_start(struct session *session, void (*wake)(void), struct error *error);

void crew_lock(struct crew *crew);
void crew_unlock(struct crew *crew);

/* Queues a task, whose zeroed data the caller may fill before unlocking. NULL if memory ran out. */
struct task *crew_add(struct crew *crew, const struct task_kind *kind, const char *line,
                      char *const settings[SETTING_COUNT]);

/* Stops the task if need be, frees it, and clears the pointer, which may be NULL already. */
void crew_drop(struct crew *crew, struct task **task);

/* Has every task fail as interrupted. Returns whether there was any. */
bool crew_stop_all(struct crew *crew);

/* The running task that the others give way to, or NULL. */
const struct task *crew_foremost(const struct crew *crew);

/* Once every task is dropped. It waits for the threads, but does not call `wake` again. */
void crew_free(struct crew *crew);
