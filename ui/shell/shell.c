#include "ui/shell/shell.h"

#include "base/clock.h"
#include "base/output_file.h"
#include "ui/output/prose.h"
#include "ui/shell/child.h"
#include "ui/shell/terminal.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A signal handler can reach nothing but a global. */
static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = true;
}

bool shell_take_interrupt(void)
{
    bool was = interrupted;
    interrupted = false;
    return was;
}

static void erase_progress(struct shell *shell)
{
    if (shell->progress_shown)
        fputs("\r\033[K", stderr);
    shell->progress_shown = false;
}

static void draw_progress(struct shell *shell)
{
    enum { BAR_WIDTH = 20 };
    struct text line = {0};
    double share = meter_share(&shell->meter);
    if (!isnan(share))
        text_printf(&line, "[%-*.*s] ", BAR_WIDTH, (int)(share * BAR_WIDTH),
                    "####################");
    struct text words = {0};
    meter_describe(&shell->meter, &words);
    text_append_printable(&line, text_string(&words), false);
    text_append(&line, "  (Ctrl-C stops)");
    fprintf(stderr, "\r%.*s\033[K", terminal_size(STDERR_FILENO).columns - 1, text_string(&line));
    shell->progress_shown = true;
    text_free(&words);
    text_free(&line);
}

static bool report(void *context, const char *task, double done, double total)
{
    struct shell *shell = context;
    if (shell->shows_progress && task && !shell->paging.pager) {
        double now = wall_seconds();
        meter_update(&shell->meter, task, done, total, now);
        if (shell->next_update_s == 0) { /* quick work shows nothing */
            shell->next_update_s = now + 0.3;
        } else if (now >= shell->next_update_s) {
            shell->next_update_s = now + 0.1;
            draw_progress(shell);
        }
    }
    return !interrupted;
}

/* Only a terminal gets wrapped lines, so that a log can be searched. */
static void prepare_for_stderr(const char *text, struct text *out)
{
    struct text printable = {0};
    text_append_printable(&printable, text, true);
    if (isatty(STDERR_FILENO))
        prose_wrap(out, text_string(&printable), terminal_size(STDERR_FILENO).columns);
    else
        text_append(out, text_string(&printable));
    text_free(&printable);
}

static bool print_to_stdout(const struct text *text, struct error *error)
{
    if (text->failed)
        return memory_failure(error);
    for (size_t sent = 0; sent < text->length;) {
        ssize_t count = write(STDOUT_FILENO, text->bytes + sent, text->length - sent);
        if (count < 0 && errno != EINTR)
            return output_failure("-", error);
        sent += count > 0 ? (size_t)count : 0;
        if (interrupted && sent < text->length) {
            error_set(error, ERROR_INTERRUPTED, "interrupted");
            return false;
        }
    }
    return true;
}

/* On a terminal, narration has a bar in the margin and a colour, and an echoed command is bold. */
static void mark_voice(enum voice voice, struct text *text)
{
    bool narrates = voice == VOICE_NARRATOR, colour = terminal_has_colour();
    const char *bar = !narrates ? "" : MB_CUR_MAX > 1 ? "\u2502 " : "| ";
    const char *style = !colour ? "" : narrates ? "\033[36m" : "\033[1m";
    struct text wrapped = {0};
    prose_wrap(&wrapped, text_string(text),
               terminal_size(STDOUT_FILENO).columns - prose_width(bar));
    text_truncate(text, 0);
    for (const char *line = text_string(&wrapped); *line;) {
        int length = (int)strcspn(line, "\n");
        text_printf(text, "%s%s%.*s%s\n", style, bar, length, line, colour ? "\033[0m" : "");
        line += length + (line[length] == '\n');
    }
    text_free(&wrapped);
}

static bool print_figure(struct shell *shell, struct result *result, bool pages, struct text *out,
                         struct error *error)
{
    shell->viewer.rows_taken = pages ? shell->paging.unread_rows : 0;
    if (!viewer_show(&shell->viewer, result, out, &shell->frontend.progress, error))
        return false;
    if (!shell->viewer.image_rows)
        return true;
    /* An image cannot go through a pager. */
    erase_progress(shell);
    bool ok = (!pages || paging_make_room(&shell->paging, shell->viewer.image_rows, error)) &&
              print_to_stdout(out, error);
    text_truncate(out, 0);
    return ok;
}

static bool print_output(struct shell *shell, struct result *result, bool pages, bool last,
                         struct error *error)
{
    struct text out = {0};
    bool on_terminal = isatty(STDOUT_FILENO);
    bool ok = !result->figure.kind || print_figure(shell, result, pages, &out, error);
    if (on_terminal)
        result->data.screen_width = terminal_size(STDOUT_FILENO).columns;
    result_render(result, last, &out);
    if (on_terminal && result->voice != VOICE_OUTPUT)
        mark_voice(result->voice, &out);
    if (last || (out.length && on_terminal) || result->notes.length)
        erase_progress(shell);
    if (ok && pages && !(ok = paging_take(&shell->paging, &out, last, error)))
        shell->reader_left = shell->paging.pager != 0;
    ok = ok && print_to_stdout(&out, error);
    text_free(&out);
    return ok;
}

/* Notes follow the pager, so that leaving it early does not hide a warning. */
static void print_notes(struct shell *shell, struct result *result, bool pages)
{
    struct text notes = {0};
    struct error ignored;
    prepare_for_stderr(text_string(&result->notes), &notes);
    if (pages && isatty(STDERR_FILENO)) {
        int rows = paging_rows(text_string(&notes), terminal_size(STDERR_FILENO).columns, INT_MAX);
        paging_make_room(&shell->paging, rows, &ignored);
    }
    fputs(text_string(&notes), stderr);
    text_truncate(&result->notes, 0);
    text_free(&notes);
}

static bool present(void *context, struct result *result, bool last, struct error *error)
{
    struct shell *shell = context;
    bool pages = result->may_page && paging_is_possible();
    if (result->clears_screen && terminal_takes_escapes(STDOUT_FILENO)) {
        dprintf(STDOUT_FILENO, "\033[H\033[2J");
        shell->paging.unread_rows = 0;
    }
    bool ok = print_output(shell, result, pages, last, error);
    if (last) {
        bool was_paged = shell->paging.pager;
        paging_finish(&shell->paging);
        if (was_paged) /* a Ctrl-C was meant for the pager */
            shell_take_interrupt();
        shell->meter = (struct meter){0};
        shell->next_update_s = 0;
    }
    bool output_waits = shell->paging.pager || shell->paging.held.length;
    if (!output_waits && (ok || pages || error->kind != ERROR_INTERRUPTED))
        print_notes(shell, result, pages && ok && last);
    return ok;
}

static bool pause_for_reader(void *context, const char *prompt, struct error *error)
{
    struct shell *shell = context;
    return !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO) ||
           paging_wait(&shell->paging, prompt, error);
}

static bool draws_in_text(void *context)
{
    struct shell *shell = context;
    return viewer_medium(&shell->viewer, &shell->frontend.progress) == MEDIUM_TEXT;
}

void shell_start(struct shell *shell, const struct command *const *commands)
{
    *shell = (struct shell){
        .frontend = {.progress = {report, shell},
                     .present = present,
                     .pause = pause_for_reader,
                     .draws_in_text = draws_in_text,
                     .context = shell,
                     .commands = commands},
        .shows_progress = terminal_takes_escapes(STDERR_FILENO),
    };
    /* Without SA_RESTART, so that Ctrl-C also ends a wait for input. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
}

bool shell_run_outside(const char *line, struct error *error)
{
    pid_t child;
    if (!child_start(line, STDIN_FILENO, &child, error))
        return false;
    int status = child_wait(child);
    if (shell_take_interrupt())
        fputs("\n", stderr);
    else if (status)
        return failure(error, "the command ended with status %d", status);
    return true;
}

void shell_print_error(struct shell *shell, const struct error *error)
{
    struct text line = {0}, shown = {0};
    if (shell->reader_left)
        return;
    erase_progress(shell);
    text_printf(&line, "gaiaprop: %s\n", error->message);
    prepare_for_stderr(text_string(&line), &shown);
    fputs(text_string(&shown), stderr);
    text_free(&line);
    text_free(&shown);
}
