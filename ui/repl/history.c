#include "ui/repl/history.h"

#include "ui/session/session.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <readline/history.h>

enum { HISTORY_LINES = 2000 };

/* False where there is nowhere to keep it. */
static bool find_file(struct text *path)
{
    struct error ignored;
    return data_file_path("history", path, &ignored);
}

void history_open(void)
{
    if (history_is_stifled())
        return;
    struct text path = {0};
    using_history();
    stifle_history(HISTORY_LINES);
    if (find_file(&path)) {
        history_truncate_file(path.bytes, HISTORY_LINES);
        read_history(path.bytes);
    }
    text_free(&path);
}

void history_remember(const char *line)
{
    const char *last = history_line(1);
    if (!line[strspn(line, " \t")] || (last && strcmp(last, line) == 0))
        return;
    struct text path = {0};
    add_history(line);
    if (find_file(&path) && append_history(1, path.bytes) == ENOENT)
        write_history(path.bytes);
    text_free(&path);
}

const char *history_line(int back)
{
    HIST_ENTRY *entry = history_get(history_base + history_length - back);
    return entry ? entry->line : NULL;
}
