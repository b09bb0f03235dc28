#include "ui/tui/services/services.h"

#include "plots/render.h"

#include <string.h>

void *tui_state(const struct tui *tui, const struct view *view)
{
    int place = 0;
    while (tui->views[place] != view)
        place++;
    return tui->states[place];
}

void tui_open(struct tui *tui, const struct view *view)
{
    int place = 0;
    while (place < tui->trail_length && tui->trail[place] != view)
        place++;
    /* A view is on the trail once at most, so going back always ends. */
    if (place < tui->trail_length)
        tui->trail_length = place;
    else if (view != tui->view)
        tui->trail[tui->trail_length++] = tui->view;
    tui->view = view;
}

void tui_back(struct tui *tui)
{
    if (tui->trail_length)
        tui->view = tui->trail[--tui->trail_length];
}

void tui_close(struct tui *tui, const struct view *view)
{
    int kept = 0;
    for (int i = 0; i < tui->trail_length; i++)
        if (tui->trail[i] != view)
            tui->trail[kept++] = tui->trail[i];
    tui->trail_length = kept;
    if (tui->view == view)
        tui_back(tui);
}

void tui_say(struct tui *tui, enum ink ink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_truncate(&tui->message, 0);
    text_vprintf(&tui->message, format, arguments);
    va_end(arguments);
    tui->message_ink = ink;
}

static bool run_command(struct task *task, struct session *session, struct error *error)
{
    struct command_outcome *after = task->data;
    struct error later;
    bool ok = session_run_line(session, text_string(&task->line), error);
    after->has_snapshot = snapshot_take(session, &after->snapshot, &later);
    if (!after->has_snapshot && !after->snapshot.datasets) /* another program dropped the sample */
        after->has_snapshot = session_set(session, SETTING_SAMPLE, NULL, &later) &&
                              snapshot_take(session, &after->snapshot, &later);
    if (ok && !after->has_snapshot)
        *error = later;
    return ok && after->has_snapshot;
}

static bool run_for_window(struct task *task, struct session *session, struct error *error)
{
    if (!gnuplot_abilities(&session->frontend->progress).window)
        return failure(error, "no window can open: that needs a display, and a gnuplot with qt, "
                              "wxt or x11; s saves the figure instead");
    return run_command(task, session, error);
}

static void free_outcome(void *data)
{
    snapshot_free(&((struct command_outcome *)data)->snapshot);
}

static const struct task_kind command_kind = {WORKER_COMMANDS, sizeof(struct command_outcome),
                                              free_outcome, .run = run_command};
static const struct task_kind window_kind = {WORKER_COMMANDS, sizeof(struct command_outcome),
                                             free_outcome, .run = run_for_window};

static void queue_command(struct tui *tui, const struct task_kind *kind, const char *line)
{
    struct task *task = tui->command_count < MOST_COMMANDS
                            ? pool_add(tui->pool, kind, line, tui->snapshot.texts)
                            : NULL;
    if (task)
        tui->commands[tui->command_count++] = task;
    else
        tui_say(tui, INK_ERROR, "too many commands are waiting; z stops them");
}

void tui_queue(struct tui *tui, const char *line)
{
    queue_command(tui, &command_kind, line);
}

void tui_queue_for_window(struct tui *tui, const char *line)
{
    queue_command(tui, &window_kind, line);
}

static bool is_for_line(const struct task *task, const char *line)
{
    return task && strcmp(text_string(&task->line), line) == 0;
}

struct task *tui_ask(struct tui *tui, struct task **task, const struct task_kind *kind,
                     const char *line)
{
    if (is_for_line(*task, line))
        return NULL;
    pool_drop(tui->pool, task);
    return *task = pool_add(tui->pool, kind, line, tui->snapshot.texts);
}

struct task *tui_ask_next(struct tui *tui, struct task_pair *pair, const struct task_kind *kind,
                          const char *line)
{
    if (task_is_busy(pair->next))
        return NULL;
    if (pair->next) {
        pool_drop(tui->pool, &pair->shown);
        *pair = (struct task_pair){pair->next, NULL};
    }
    return is_for_line(pair->shown, line) ? NULL : tui_ask(tui, &pair->next, kind, line);
}

void tui_drop_pair(struct tui *tui, struct task_pair *pair)
{
    pool_drop(tui->pool, &pair->shown);
    pool_drop(tui->pool, &pair->next);
}

void tui_forget(struct tui *tui, bool has_new_sample)
{
    for (int i = 0; i < VIEW_COUNT; i++)
        if (tui->views[i]->forget)
            tui->views[i]->forget(tui, has_new_sample);
}

void tui_on_click(struct tui *tui, struct box box, action *act, int argument)
{
    if (tui->target_count < MOST_TARGETS)
        tui->targets[tui->target_count++] = (struct click_target){box, act, argument};
}

struct box tui_overlay(struct box *box, int rows)
{
    struct box part = box_cut_bottom(box, rows);
    fill(part, ink(INK_PLAIN), " ");
    fill(box_cut_bottom(box, 1), ink(INK_FAINT), glyph("─", "-"));
    return part;
}

bool tui_draw_absence(const struct task *task, struct box box)
{
    box_cut_top(&box, box.height > 4);
    box_cut_left(&box, 1);
    if (!task || task_is_busy(task))
        put_wrapped(&box, ink(INK_FAINT), glyph("Working…", "Working..."));
    else if (task->state == TASK_FAILED && task->error.kind == ERROR_INTERRUPTED)
        put_wrapped(&box, ink(INK_PLAIN), "Stopped. R continues.");
    else if (task->state == TASK_FAILED)
        put_wrapped(&box, ink(INK_ERROR), task->error.message);
    return !task_is_done(task);
}
