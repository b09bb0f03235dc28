#include "ui/tui/outcomes.h"

#include "ui/tui/services/services.h"
#include "ui/tui/views/views.h"

#include <string.h>

static void adopt(struct tui *tui, const struct task *task, struct snapshot *snapshot)
{
    if (!snapshot_same(&tui->snapshot, snapshot)) {
        tui_forget(tui, strcmp(tui->snapshot.sample.name, snapshot->sample.name) != 0);
        tui_close(tui, &output_view);
    }
    if (task_has_failed(task)) /* it is left out of the script, but what it changed is not */
        journal_add_changes(&tui->journal, &tui->snapshot, snapshot);
    snapshot_free(&tui->snapshot);
    tui->snapshot = *snapshot;
    *snapshot = (struct snapshot){0};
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
        output_open(tui, line, output, notes);
        output = notes = "";
    }
    if (task->state == TASK_DONE)
        tui_say(tui, INK_PLAIN, ":%s\n%s%s", line, output, notes);
    else if (task->error.kind == ERROR_INTERRUPTED)
        tui_say(tui, INK_PLAIN, "Stopped :%s", line);
    else if (!is_long && wrapped_rows(task->error.message, COLS) + wrapped_rows(notes, COLS) >=
                             MOST_MESSAGE_ROWS)
        output_open(tui, line, notes, task->error.message);
    else
        tui_say(tui, INK_ERROR, "%s%s%s", output, notes, task->error.message);
}

void outcomes_collect(struct tui *tui)
{
    while (tui->command_count && !task_is_busy(tui->commands[0])) {
        struct task *task = tui->commands[0];
        struct command_outcome *after = task->data;
        tui->leaving |= after->snapshot.quitting;
        if (after->has_snapshot)
            adopt(tui, task, &after->snapshot);
        if (task->line.length || task_has_failed(task))
            report_command(tui, task);
        pool_drop(tui->pool, &task);
        tui->command_count--;
        for (int i = 0; i < tui->command_count; i++)
            tui->commands[i] = tui->commands[i + 1];
    }
}
