/* The threads that do the work, so that the screen's thread only draws and reads keys.
 *
 * Each worker is a thread with a session, and so a connection to the workspace, of its own. A long
 * comparison therefore holds nothing up. It only pauses, losing nothing, while work that the user
 * is waiting for needs the processor.
 *
 * One lock guards the queues and the tasks. The screen's thread holds it except while it sleeps,
 * and for every call here but those that say otherwise. */
#pragma once

#include "ui/output/meter.h"
#include "ui/session/command.h"

/* From WORKER_TIMING on, each pauses while an earlier one has work, WORKER_QUICK excepted. */
enum worker_id {
    WORKER_QUICK,
    WORKER_COMMANDS, /* the only one that has the user's session, and may change it */
    WORKER_STAR,
    WORKER_TIMING,
    WORKER_DEVIATIONS,
    WORKER_COMPARISON,
    WORKER_COUNT,
};

struct task;
struct pool;

/* Its function runs on the worker's thread, without the lock. With neither function, the task's
 * line is run as a command, and its output is kept as text. */
struct task_kind {
    enum worker_id worker;
    size_t data_size;
    void (*free_data)(void *data); /* frees what the data points to; or NULL */
    bool (*run)(struct task *task, struct session *session, struct error *error);
    /* Gets the line as a parsed call, so that it can compute exactly what that command does, and
     * keep it as data. The call's display and notes become the task's output and notes. */
    bool (*compute)(struct task *task, struct call *call, struct error *error);
};

enum task_state { TASK_WAITING, TASK_RUNNING, TASK_DONE, TASK_FAILED };

struct task {
    const struct task_kind *kind;
    struct text line;
    char *settings[SETTING_COUNT]; /* what it runs under, outside WORKER_COMMANDS */
    enum task_state state;
    struct meter meter;
    double started_s;

    /* These are the worker's until the task has ended, but see task_begin_update(). */
    void *data;
    struct text output, notes;
    struct error error;

    bool stopping, abandoned;
    struct task *next;
    struct pool *pool;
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

/* For a task's own function. Between these two it may change data that a view reads while the task
 * runs. The second has the screen redrawn. */
void task_begin_update(struct task *task);
void task_end_update(struct task *task);

/* Borrows the session, whose workspace is open, until pool_free(). Returns with the lock held. */
struct pool *pool_start(struct session *session, void (*wake)(void), struct error *error);

void pool_lock(struct pool *pool);
void pool_unlock(struct pool *pool);

/* Queues a task, whose zeroed data the caller may fill before unlocking. NULL if memory ran out. */
struct task *pool_add(struct pool *pool, const struct task_kind *kind, const char *line,
                      char *const settings[SETTING_COUNT]);

/* Stops the task if need be, frees it, and clears the pointer, which may be NULL already. */
void pool_drop(struct pool *pool, struct task **task);

/* Has every task fail as interrupted. Returns whether there was any. */
bool pool_stop_all(struct pool *pool);

/* The running task that the others give way to, or NULL. */
const struct task *pool_foremost(const struct pool *pool);

/* Once every task is dropped. It waits for the threads, but does not call `wake` again. */
void pool_free(struct pool *pool);
