#include "ui/tui/gather.h"

#include "plots/render.h"
#include "ui/prose.h"
#include "ui/shell/terminal.h"
#include "ui/tui/paint.h"

#include <unistd.h>

enum { MOST_OUTPUT_MB = 16 };

void gather_rows(struct grid *table, const struct grid *rows)
{
    for (size_t i = table->column_count; i < rows->column_count; i++)
        grid_column(table, rows->columns[i].name, rows->columns[i].left);
    for (size_t i = 0; i < rows->cell_count; i++)
        grid_add(table, rows->cells[i]);
    table->failed |= rows->failed;
}

static bool show_figure(struct task *task, const struct result *result,
                        const struct progress *progress, struct error *error)
{
    const struct figure *figure = &result->figure;
    const char *window = gnuplot_abilities(progress).window;
    if (window) {
        bool opened = figure_open_window(figure, window, progress, error);
        text_append(&task->notes, opened ? "Opened a gnuplot window.\n" : "");
        return opened;
    }
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    int least_rows = figure->least_text_rows ? figure->least_text_rows : 16;
    if (!figure_as_text(figure, clamp(size.columns, 40, 160), clamp(size.rows - 8, least_rows, 56),
                        false, &task->output, progress, error))
        return false;
    prose_paragraph(&task->output, "%s", text_string(&result->caption));
    return true;
}

bool gather_text(struct task *task, struct result *result, bool last,
                 const struct progress *progress, struct error *error)
{
    bool ok = !result->figure.kind || show_figure(task, result, progress, error);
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
