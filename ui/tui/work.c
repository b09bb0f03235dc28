/* Hands commands and the views' questions to the crew, and takes in what comes back. */
#include "plots/render.h"
#include "ui/tui/tui.h"

#include <string.h>

/* How the session stands after a command, which may have changed it before it failed. */
struct aftermath {
    bool known;
    struct standing standing;
};

static bool run_command(struct task *task, struct session *session, struct error *error)
{
    struct aftermath *after = task->data;
    struct error later;
    bool ok = session_run_line(session, text_string(&task->line), error);
    after->known = standing_take(session, &after->standing, &later);
    if (!after->known && !after->standing.datasets) /* another program dropped the sample */
        after->known = session_set(session, SETTING_SAMPLE, NULL, &later) &&
                       standing_take(session, &after->standing, &later);
    if (ok && !after->known)
        *error = later;
    return ok && after->known;
}

static bool run_for_window(struct task *task, struct session *session, struct error *error)
{
    if (!gnuplot_abilities(&session->frontend->progress).window)
        return failure(error, "no window can open: that needs a display, and a gnuplot with qt, "
                              "wxt or x11; s saves the figure instead");
    return run_command(task, session, error);
}

static void free_aftermath(void *data)
{
    standing_free(&((struct aftermath *)data)->standing);
}

static const struct task_kind command_kind = {LANE_COMMANDS, run_command, sizeof(struct aftermath),
                                              free_aftermath, false};
static const struct task_kind window_kind = {LANE_COMMANDS, run_for_window,
                                             sizeof(struct aftermath), free_aftermath, false};

static void queue_command(struct tui *tui, const struct task_kind *kind, const char *line)
{
    struct task *task = tui->command_count < MOST_COMMANDS
                            ? crew_add(tui->crew, kind, line, tui->standing.texts)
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

void tui_forget(struct tui *tui)
{
    for (int i = 0; i < ANSWER_COUNT; i++)
        crew_drop(tui->crew, &tui->answers[i]);
}

static void adopt(struct tui *tui, const struct task *task, struct standing *standing)
{
    if (!standing_same(&tui->standing, standing)) {
        tui_forget(tui);
        tui_close(tui, &output_view);
    }
    if (task_has_failed(task)) /* it is left out of the script, but what it changed is not */
        journal_add_changes(&tui->journal, &tui->standing, standing);
    if (strcmp(tui->standing.sample.name, standing->sample.name) != 0) {
        tui->sources = (struct sources_view){.bin = BIN_NONE};
        tui->samples.at = 0;
        star_choose(tui, "");
    }
    standing_free(&tui->standing);
    tui->standing = *standing;
    *standing = (struct standing){0};
}

/* A line of output and a few notes fit the status line. More opens a page. */
static void report_command(struct tui *tui, const struct task *task)
{
    const char *line = text_string(&task->line), *notes = text_string(&task->notes);
    const char *output = text_string(&task->output);
    bool is_long = strcspn(output, "\n") + 1 < task->output.length ||
                   wrapped_rows(notes, COLS) > MOST_MESSAGE_ROWS - 3;
    if (task->state == TASK_DONE)
        journal_add_command(&tui->journal, line);
    if (is_long) {
        output_show(tui, line, output, notes);
        output = notes = "";
    }
    if (task->state == TASK_DONE)
        tui_say(tui, INK_PLAIN, ":%s\n%s%s", line, output, notes);
    else if (task->error.kind == ERROR_INTERRUPTED)
        tui_say(tui, INK_PLAIN, "Stopped :%s", line);
    else if (!is_long && wrapped_rows(task->error.message, COLS) + wrapped_rows(notes, COLS) >=
                             MOST_MESSAGE_ROWS)
        output_show(tui, line, notes, task->error.message);
    else
        tui_say(tui, INK_ERROR, "%s%s%s", output, notes, task->error.message);
}

void tui_collect(struct tui *tui)
{
    while (tui->command_count && !task_is_busy(tui->commands[0])) {
        struct task *task = tui->commands[0];
        struct aftermath *after = task->data;
        tui->leaving |= after->standing.quitting;
        if (after->known)
            adopt(tui, task, &after->standing);
        if (task->line.length || task_has_failed(task))
            report_command(tui, task);
        crew_drop(tui->crew, &task);
        tui->command_count--;
        for (int i = 0; i < tui->command_count; i++)
            tui->commands[i] = tui->commands[i + 1];
    }
}

static bool answers_to(const struct task *task, const char *line)
{
    return task && strcmp(text_string(&task->line), line) == 0;
}

struct task *tui_ask(struct tui *tui, enum answer answer, const struct task_kind *kind,
                     const char *line)
{
    if (answers_to(tui->answers[answer], line))
        return NULL;
    crew_drop(tui->crew, &tui->answers[answer]);
    return tui->answers[answer] = crew_add(tui->crew, kind, line, tui->standing.texts);
}

struct task *tui_ask_next(struct tui *tui, enum answer shown, enum answer next,
                          const struct task_kind *kind, const char *line)
{
    struct task **answers = tui->answers;
    if (task_is_busy(answers[next]))
        return NULL;
    if (answers[next]) {
        crew_drop(tui->crew, &answers[shown]);
        answers[shown] = answers[next];
        answers[next] = NULL;
    }
    return answers_to(answers[shown], line) ? NULL : tui_ask(tui, next, kind, line);
}

bool task_study(struct task *task, struct session *session, struct settings *settings,
                struct study *study, struct error *error)
{
    return session_settings(session, settings, error) &&
           session_study(session, settings, &task->notes, study, error);
}
