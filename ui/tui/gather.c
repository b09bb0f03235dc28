#include "ui/tui/gather.h"

enum { MOST_OUTPUT_MB = 16 };

void gather_rows(struct grid *table, const struct grid *rows)
{
    for (size_t i = table->column_count; i < rows->column_count; i++)
        grid_column(table, rows->columns[i].name, rows->columns[i].left);
    for (size_t i = 0; i < rows->cell_count; i++)
        grid_add(table, rows->cells[i]);
    table->failed |= rows->failed;
}

bool gather_text(struct task *task, struct result *result, bool last, struct viewer *viewer,
                 const struct progress *progress, struct error *error)
{
    bool ok = !result->figure.kind || viewer_show(viewer, result, &task->output, progress, error);
    if (ok && result->figure.kind && viewer->medium == MEDIUM_WINDOW)
        text_append(&task->notes, "Opened a gnuplot window.\n");
    result_render(result, last, &task->output);
    text_append(&task->notes, text_string(&result->notes));
    text_truncate(&result->notes, 0);
    if (last)
        text_append(&task->caveats, text_string(&result->caveats));
    if (task->output.length > MOST_OUTPUT_MB << 20)
        return failure(error,
                       "stopped after %d MB of output; run the command from a shell, into a file",
                       MOST_OUTPUT_MB);
    return ok && (!task->output.failed || memory_failure(error));
}
