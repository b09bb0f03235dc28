#include "ui/tui/work/gather.h"

enum { MOST_OUTPUT_MB = 16 };

bool gather_text(struct task *task, struct result *result, bool last, struct viewer *viewer,
                 const struct progress *progress, struct error *error)
{
    bool ok = !result->figure.kind || viewer_show(viewer, result, &task->output, progress, error);
    if (ok && result->figure.kind && viewer->medium == MEDIUM_WINDOW)
        text_append(&task->notes, "Opened a gnuplot window.\n");
    result_render(result, last, &task->output);
    text_append(&task->notes, text_string(&result->notes));
    text_truncate(&result->notes, 0);
    if (task->output.length > MOST_OUTPUT_MB << 20)
        return failure(error,
                       "stopped after %d MB of output; run the command from a shell, into a file",
                       MOST_OUTPUT_MB);
    return ok && (!task->output.failed || memory_failure(error));
}
