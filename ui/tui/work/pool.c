#include "ui/tui/work/pool.h"

#include "base/clock.h"
#include "base/system.h"
#include "ui/tui/work/gather.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define REDRAW_SECONDS 0.1

enum { BACKGROUND_NICENESS = 10 };

struct worker {
    struct pool *pool;
    pthread_t thread;
    struct frontend frontend;
    struct viewer viewer;
    struct session own_session, *session;
    struct task *queue; /* the first is running, or about to */
    double next_redraw_s;
};

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void (*wake)(void);
    bool closing;
    int started; /* workers */
    struct worker workers[WORKER_COUNT];
    struct session *lent;
    const struct frontend *frontend_before;
    bool stdin_was_free;
};

void pool_lock(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
}

void pool_unlock(struct pool *pool)
{
    pthread_mutex_unlock(&pool->lock);
}

static void task_free(struct task *task)
{
    if (task->data && task->kind->free_data)
        task->kind->free_data(task->data);
    free(task->data);
    for (int i = 0; i < SETTING_COUNT; i++)
        free(task->settings[i]);
    text_free(&task->line);
    text_free(&task->output);
    text_free(&task->notes);
    free(task);
}

static void announce(struct pool *pool)
{
    pthread_cond_broadcast(&pool->changed);
    if (!pool->closing)
        pool->wake();
}

static bool must_pause(const struct worker *worker)
{
    const struct worker *workers = worker->pool->workers;
    for (const struct worker *other = &workers[WORKER_COMMANDS]; other < worker; other++)
        if (worker >= &workers[WORKER_TIMING] && other->queue)
            return true;
    return false;
}

static bool report(void *context, const char *name, double done, double total)
{
    struct worker *worker = context;
    struct pool *pool = worker->pool;
    pool_lock(pool);
    struct task *task = worker->queue;
    /* SQLite's reports have no total. A pause in one could keep the workspace locked. */
    while (total > 0 && !task->stopping && must_pause(worker)) {
        pthread_cond_wait(&pool->changed, &pool->lock);
        task->meter = (struct meter){0}; /* the pause says nothing of the pace */
    }
    double now = wall_seconds();
    meter_update(&task->meter, name, done, total, now);
    bool goes_on = !task->stopping;
    if (goes_on && now >= worker->next_redraw_s) {
        worker->next_redraw_s = now + REDRAW_SECONDS;
        pool->wake();
    }
    pool_unlock(pool);
    return goes_on;
}

static struct task *running_task(struct worker *worker)
{
    pool_lock(worker->pool);
    struct task *task = worker->queue;
    pool_unlock(worker->pool);
    return task;
}

void task_begin_update(struct task *task)
{
    pool_lock(task->pool);
}

void task_end_update(struct task *task)
{
    announce(task->pool);
    pool_unlock(task->pool);
}

static bool present(void *context, struct result *result, bool last, struct error *error)
{
    struct worker *worker = context;
    return gather_text(running_task(worker), result, last, &worker->viewer,
                       &worker->frontend.progress, error);
}

static bool draws_in_text(void *context)
{
    struct worker *worker = context;
    return viewer_medium(&worker->viewer, &worker->frontend.progress) == MEDIUM_TEXT;
}

static bool compute(struct task *task, struct session *session)
{
    struct words words = {0};
    struct call call = {.session = session, .progress = &session->frontend->progress};
    session_use_snapshot(session, true);
    bool ok = words_split(text_string(&task->line), &words, &task->error) &&
              call_parse(&call, &words, &task->error) &&
              task->kind->compute(task, &call, &task->error);
    session_use_snapshot(session, false);
    text_append(&task->output, text_string(&call.result.display));
    text_append(&task->notes, text_string(&call.result.notes));
    call_free(&call);
    words_free(&words);
    return ok;
}

static bool dispatch(struct task *task, struct session *session)
{
    if (task->kind->compute)
        return compute(task, session);
    if (task->kind->run)
        return task->kind->run(task, session, &task->error);
    return session_run_line(session, text_string(&task->line), &task->error);
}

static bool perform(struct worker *worker, struct task *task)
{
    if (worker->session == &worker->own_session)
        memcpy(worker->session->settings, task->settings, sizeof task->settings);
    bool ok = progress_report(&worker->frontend.progress, NULL, 0, 0, &task->error) &&
              dispatch(task, worker->session);
    memset(worker->own_session.settings, 0, sizeof task->settings);
    return ok;
}

static void *serve(void *context)
{
    struct worker *worker = context;
    struct pool *pool = worker->pool;
    if (worker >= &pool->workers[WORKER_DEVIATIONS]) /* so that keys are answered first */
        system_lower_thread_priority(BACKGROUND_NICENESS);
    pool_lock(pool);
    while (worker->queue || !pool->closing) {
        struct task *task = worker->queue;
        if (!task) {
            pthread_cond_wait(&pool->changed, &pool->lock);
            continue;
        }
        task->state = TASK_RUNNING;
        task->started_s = wall_seconds();
        worker->next_redraw_s = task->started_s + REDRAW_SECONDS;
        pool_unlock(pool);
        bool ok = perform(worker, task);
        pool_lock(pool);
        task->state = ok ? TASK_DONE : TASK_FAILED;
        worker->queue = task->next;
        if (task->abandoned)
            task_free(task);
        announce(pool);
    }
    pool_unlock(pool);
    return NULL;
}

struct pool *pool_start(struct session *session, void (*wake)(void), struct error *error)
{
    struct pool *pool = calloc(1, sizeof *pool);
    if (!pool) {
        (void)memory_failure(error);
        return NULL;
    }
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pool->wake = wake;
    pool->lent = session;
    pool->frontend_before = session->frontend;
    pool->stdin_was_free = session->stdin_is_free;
    session->stdin_is_free = false;
    pool_lock(pool);
    for (; pool->started < WORKER_COUNT; pool->started++) {
        struct worker *worker = &pool->workers[pool->started];
        worker->pool = pool;
        worker->viewer.in_pane = true;
        worker->frontend = (struct frontend){.progress = {report, worker},
                                             .present = present,
                                             .draws_in_text = draws_in_text,
                                             .context = worker,
                                             .owns_screen = true,
                                             .commands = pool->frontend_before->commands};
        worker->own_session.workspace_path = workspace_path(session->workspace);
        worker->session = pool->started == WORKER_COMMANDS ? session : &worker->own_session;
        worker->session->frontend = &worker->frontend;
        int code = pthread_create(&worker->thread, NULL, serve, worker);
        if (code) {
            error_set(error, ERROR_FAILED, "cannot start a thread: %s", strerror(code));
            pool_free(pool);
            return NULL;
        }
    }
    return pool;
}

struct task *pool_add(struct pool *pool, const struct task_kind *kind, const char *line,
                      char *const settings[SETTING_COUNT])
{
    struct task *task = calloc(1, sizeof *task);
    if (!task)
        return NULL;
    task->kind = kind;
    task->pool = pool;
    text_append(&task->line, line);
    bool ok = !task->line.failed && (!kind->data_size || (task->data = calloc(1, kind->data_size)));
    for (int i = 0; ok && i < SETTING_COUNT; i++)
        if (settings[i] && i != SETTING_FORMAT)
            ok = (task->settings[i] = strdup(settings[i]));
    if (!ok) {
        task_free(task);
        return NULL;
    }
    struct task **end = &pool->workers[kind->worker].queue;
    while (*end)
        end = &(*end)->next;
    *end = task;
    pthread_cond_broadcast(&pool->changed);
    return task;
}

void pool_drop(struct pool *pool, struct task **task)
{
    if (task_is_busy(*task)) {
        (*task)->stopping = (*task)->abandoned = true;
        pthread_cond_broadcast(&pool->changed);
    } else if (*task) {
        task_free(*task);
    }
    *task = NULL;
}

bool pool_stop_all(struct pool *pool)
{
    bool any = false;
    for (int i = 0; i < WORKER_COUNT; i++)
        for (struct task *task = pool->workers[i].queue; task; task = task->next)
            any = task->stopping = true;
    pthread_cond_broadcast(&pool->changed);
    return any;
}

const struct task *pool_foremost(const struct pool *pool)
{
    for (int i = 0; i < WORKER_COUNT; i++) {
        const struct task *task = pool->workers[i].queue;
        bool under_way = task && task->state == TASK_RUNNING && !task->stopping;
        if (under_way && wall_seconds() - task->started_s >= REDRAW_SECONDS)
            return task;
    }
    return NULL;
}

void pool_free(struct pool *pool)
{
    pool->closing = true;
    pool_stop_all(pool);
    pool_unlock(pool);
    for (int i = 0; i < pool->started; i++) {
        pthread_join(pool->workers[i].thread, NULL);
        session_free(&pool->workers[i].own_session);
    }
    pool->lent->frontend = pool->frontend_before;
    pool->lent->stdin_is_free = pool->stdin_was_free;
    workspace_watch(pool->lent->workspace, &pool->frontend_before->progress);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
