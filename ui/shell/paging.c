#include "ui/shell/paging.h"

#include "base/system.h"
#include "ui/output/prose.h"
#include "ui/shell/child.h"
#include "ui/shell/terminal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool paging_is_possible(void)
{
    return terminal_takes_escapes(STDOUT_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp();
}

int paging_rows(const char *text, int columns, int most)
{
    struct text visible = {0};
    int rows = 0;
    for (; *text && rows < most; text++) {
        if (*text == '\033' && strchr(text, 'm')) /* a colour */
            text = strchr(text, 'm');
        else if (*text != '\n')
            text_append_bytes(&visible, text, 1);
        if (*text == '\n' || !text[1]) {
            rows += 1 + (prose_width(text_string(&visible)) - 1) / columns;
            text_truncate(&visible, 0);
        }
    }
    text_free(&visible);
    return rows;
}

/* The last row is the prompt's. */
static int window_rows(void)
{
    return terminal_size(STDOUT_FILENO).rows - 1;
}

int paging_room(const struct paging *paging)
{
    return window_rows() - paging->unread_rows;
}

bool paging_wait(struct paging *paging, const char *prompt, struct error *error)
{
    enum { CONTROL_D = 4 };
    int key = terminal_ask_key(prompt);
    paging->unread_rows = 0;
    if (key != EOF && key != 'q' && key != 'Q' && key != CONTROL_D)
        return true;
    error_set(error, ERROR_INTERRUPTED, "stopped");
    return false;
}

bool paging_make_room(struct paging *paging, int rows, struct error *error)
{
    if (rows && paging->unread_rows && rows > paging_room(paging) &&
        !paging_wait(paging, "-- More: Enter goes on; q stops --", error))
        return false;
    paging->unread_rows += rows;
    return true;
}

static bool start_pager(struct paging *paging, struct error *error)
{
    const char *chosen = getenv("PAGER");
    struct text script = {0};
    /* Ctrl-C is the pager's to handle. A plain `less` would show colours as escapes. Where there
     * is no pager, the text must still be shown. */
    text_printf(&script,
                "trap : INT; export LESS=\"${LESS--FRX}\"\n%s\n"
                "case $? in 126 | 127) cat ;; esac",
                chosen && *chosen ? chosen : "command -v less >/dev/null || exec cat; less -FRX");
    int ends[2];
    bool ok = system_pipe(ends) ||
              failure(error, "cannot start the pager: %s; set pager off", strerror(errno));
    if (ok) {
        ok = child_start(text_string(&script), ends[0], &paging->pager, error);
        close(ends[0]);
        paging->to_pager = ends[1];
        if (!ok)
            close(ends[1]);
    }
    text_free(&script);
    return ok;
}

/* False once the reader has left the pager, or has pressed Ctrl-C. */
static bool feed_pager(struct paging *paging)
{
    struct text *held = &paging->held;
    size_t sent = 0;
    for (ssize_t count = 1; sent < held->length && count > 0; sent += count > 0 ? (size_t)count : 0)
        count = write(paging->to_pager, held->bytes + sent, held->length - sent);
    bool ok = sent == held->length;
    text_truncate(held, 0);
    return ok;
}

bool paging_take(struct paging *paging, struct text *part, bool last, struct error *error)
{
    text_append_bytes(&paging->held, text_string(part), part->length);
    text_truncate(part, 0);
    if (paging->held.failed)
        return memory_failure(error);
    if (!paging->pager) {
        int rows = paging_rows(text_string(&paging->held), terminal_size(STDOUT_FILENO).columns,
                               window_rows() + 1);
        bool fits_window = rows <= window_rows();
        if (!last && fits_window && rows > paging_room(paging))
            return true; /* a wait for a key would hold up the work */
        if (!paging_make_room(paging, rows, error))
            return false;
        if (fits_window) {
            text_append_bytes(part, text_string(&paging->held), paging->held.length);
            text_truncate(&paging->held, 0);
            return true;
        }
        if (!start_pager(paging, error))
            return false;
    }
    if (feed_pager(paging) || last)
        return true;
    error_set(error, ERROR_INTERRUPTED, "stopped");
    return false;
}

void paging_finish(struct paging *paging)
{
    if (paging->pager) {
        close(paging->to_pager);
        child_wait(paging->pager);
        paging->pager = 0;
        paging->unread_rows = 0;
    }
    text_free(&paging->held);
}
