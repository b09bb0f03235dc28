#include "ui/tui/crew.h"

#include "base/clock.h"
#include "ui/tui/gather.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define REDRAW_SECONDS 0.1

enum { BACKGROUND_NICENESS = 10 };

struct lane {
    struct crew *crew;
    pthread_t thread;
    struct frontend frontend;
    struct viewer viewer;
    struct session own_session, *session;
    struct task *queue; /* the first is running, or about to */
    double next_redraw_s;
};

struct crew {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void (*wake)(void);
    bool closing;
    int started; /* lanes */
    struct lane lanes[LANE_COUNT];
    struct session *lent;
    const struct frontend *frontend_before;
    bool stdin_was_free;
};

void crew_lock(struct crew *crew)
{
    pthread_mutex_lock(&crew->lock);
}

void crew_unlock(struct crew *crew)
{
    pthread_mutex_unlock(&crew->lock);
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
    text_free(&task->caveats);
    grid_free(&task->table);
    free(task);
}

static void announce(struct crew *crew)
{
    pthread_cond_broadcast(&crew->changed);
    if (!crew->closing)
        crew->wake();
}

static bool must_pause(const struct lane *lane)
{
    const struct lane *lanes = lane->crew->lanes;
    for (const struct lane *other = &lanes[LANE_COMMANDS]; other < lane; other++)
        if (lane >= &lanes[LANE_TIMING] && other->queue)
            return true;
    return false;
}

static bool report(void *context, const char *name, double done, double total)
{
    struct lane *lane = context;
    struct crew *crew = lane->crew;
    crew_lock(crew);
    struct task *task = lane->queue;
    /* SQLite's reports have no total. A pause in one could keep the workspace locked. */
    while (total > 0 && !task->stopping && must_pause(lane)) {
        pthread_cond_wait(&crew->changed, &crew->lock);
        task->meter = (struct meter){0}; /* the pause says nothing of the pace */
    }
    double now = wall_seconds();
    meter_update(&task->meter, name, done, total, now);
    bool goes_on = !task->stopping;
    if (goes_on && now >= lane->next_redraw_s) {
        lane->next_redraw_s = now + REDRAW_SECONDS;
        crew->wake();
    }
    crew_unlock(crew);
    return goes_on;
}

static struct task *running_task(struct lane *lane)
{
    crew_lock(lane->crew);
    struct task *task = lane->queue;
    crew_unlock(lane->crew);
    return task;
}

/* A preview has all the rows so far; the parts of a result follow one another. */
static void publish(struct lane *lane, const struct grid *rows, bool replace)
{
    crew_lock(lane->crew);
    if (replace)
        grid_keep_rows(&lane->queue->table, 0);
    gather_rows(&lane->queue->table, rows);
    announce(lane->crew);
    crew_unlock(lane->crew);
}

static void preview(void *context, const struct result *result)
{
    if (running_task(context)->kind->keeps_table)
        publish(context, &result->data, true);
}

static bool present(void *context, struct result *result, bool last, struct error *error)
{
    struct lane *lane = context;
    struct task *task = running_task(lane);
    if (task->kind->keeps_table && result->data.column_count) {
        publish(lane, &result->data, result->format == FORMAT_TABLE);
        grid_keep_rows(&result->data, 0);
    }
    return gather_text(task, result, last, &lane->viewer, &lane->frontend.progress, error) &&
           (!task->table.failed || memory_failure(error));
}

static bool draws_in_text(void *context)
{
    struct lane *lane = context;
    return viewer_medium(&lane->viewer, &lane->frontend.progress) == MEDIUM_TEXT;
}

static bool perform(struct lane *lane, struct task *task)
{
    if (lane->session == &lane->own_session)
        memcpy(lane->session->settings, task->settings, sizeof task->settings);
    bool ok =
        progress_report(&lane->frontend.progress, NULL, 0, 0, &task->error) &&
        (task->kind->run ? task->kind->run(task, lane->session, &task->error)
                         : session_run_line(lane->session, text_string(&task->line), &task->error));
    memset(lane->own_session.settings, 0, sizeof task->settings);
    return ok;
}

/* So that paging and the slider get the processor first. On Linux a thread has a priority of its
 * own, which OpenMP's threads inherit from it. */
static void give_way(void)
{
    setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, gettid()) + BACKGROUND_NICENESS);
}

static void *serve(void *context)
{
    struct lane *lane = context;
    struct crew *crew = lane->crew;
    if (lane >= &crew->lanes[LANE_DEVIATIONS])
        give_way();
    crew_lock(crew);
    while (lane->queue || !crew->closing) {
        struct task *task = lane->queue;
        if (!task) {
            pthread_cond_wait(&crew->changed, &crew->lock);
            continue;
        }
        task->state = TASK_RUNNING;
        task->started_s = wall_seconds();
        lane->next_redraw_s = task->started_s + REDRAW_SECONDS;
        crew_unlock(crew);
        bool ok = perform(lane, task);
        crew_lock(crew);
        task->state = ok ? TASK_DONE : TASK_FAILED;
        lane->queue = task->next;
        if (task->abandoned)
            task_free(task);
        announce(crew);
    }
    crew_unlock(crew);
    return NULL;
}

struct crew *crew_start(struct session *session, void (*wake)(void), struct error *error)
{
    struct crew *crew = calloc(1, sizeof *crew);
    if (!crew) {
        (void)memory_failure(error);
        return NULL;
    }
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->changed, NULL);
    crew->wake = wake;
    crew->lent = session;
    crew->frontend_before = session->frontend;
    crew->stdin_was_free = session->stdin_is_free;
    session->stdin_is_free = false;
    crew_lock(crew);
    for (; crew->started < LANE_COUNT; crew->started++) {
        struct lane *lane = &crew->lanes[crew->started];
        lane->crew = crew;
        lane->viewer.in_pane = true;
        lane->frontend = (struct frontend){.progress = {report, lane},
                                           .present = present,
                                           .preview = preview,
                                           .draws_in_text = draws_in_text,
                                           .context = lane,
                                           .owns_screen = true,
                                           .commands = crew->frontend_before->commands};
        lane->own_session.workspace_path = workspace_path(session->workspace);
        lane->session = crew->started == LANE_COMMANDS ? session : &lane->own_session;
        lane->session->frontend = &lane->frontend;
        int code = pthread_create(&lane->thread, NULL, serve, lane);
        if (code) {
            error_set(error, ERROR_FAILED, "cannot start a thread: %s", strerror(code));
            crew_free(crew);
            return NULL;
        }
    }
    return crew;
}

struct task *crew_add(struct crew *crew, const struct task_kind *kind, const char *line,
                      char *const settings[SETTING_COUNT])
{
    struct task *task = calloc(1, sizeof *task);
    if (!task)
        return NULL;
    task->kind = kind;
    text_append(&task->line, line);
    bool ok = !task->line.failed && (!kind->data_size || (task->data = calloc(1, kind->data_size)));
    for (int i = 0; ok && i < SETTING_COUNT; i++)
        if (settings[i] && i != SETTING_FORMAT)
            ok = (task->settings[i] = strdup(settings[i]));
    if (!ok) {
        task_free(task);
        return NULL;
    }
    struct task **end = &crew->lanes[kind->lane].queue;
    while (*end)
        end = &(*end)->next;
    *end = task;
    pthread_cond_broadcast(&crew->changed);
    return task;
}

void crew_drop(struct crew *crew, struct task **task)
{
    if (task_is_busy(*task)) {
        (*task)->stopping = (*task)->abandoned = true;
        pthread_cond_broadcast(&crew->changed);
    } else if (*task) {
        task_free(*task);
    }
    *task = NULL;
}

bool crew_stop_all(struct crew *crew)
{
    bool any = false;
    for (int i = 0; i < LANE_COUNT; i++)
        for (struct task *task = crew->lanes[i].queue; task; task = task->next)
            any = task->stopping = true;
    pthread_cond_broadcast(&crew->changed);
    return any;
}

const struct task *crew_foremost(const struct crew *crew)
{
    for (int i = 0; i < LANE_COUNT; i++) {
        const struct task *task = crew->lanes[i].queue;
        bool under_way = task && task->state == TASK_RUNNING && !task->stopping;
        if (under_way && wall_seconds() - task->started_s >= REDRAW_SECONDS)
            return task;
    }
    return NULL;
}

void crew_free(struct crew *crew)
{
    crew->closing = true;
    crew_stop_all(crew);
    crew_unlock(crew);
    for (int i = 0; i < crew->started; i++) {
        pthread_join(crew->lanes[i].thread, NULL);
        session_free(&crew->lanes[i].own_session);
    }
    crew->lent->frontend = crew->frontend_before;
    crew->lent->stdin_is_free = crew->stdin_was_free;
    workspace_watch(crew->lent->workspace, &crew->frontend_before->progress);
    pthread_cond_destroy(&crew->changed);
    pthread_mutex_destroy(&crew->lock);
    free(crew);
}
