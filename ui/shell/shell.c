#include "ui/shell/shell.h"

#include "base/clock.h"
#include "base/output_file.h"
#include "ui/output/prose.h"
#include "ui/shell/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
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
    if (shell->shows_progress && task) {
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
static void print_to_stderr(const char *text)
{
    struct text printable = {0}, wrapped = {0};
    text_append_printable(&printable, text, true);
    bool wraps = isatty(STDERR_FILENO);
    if (wraps)
        prose_wrap(&wrapped, text_string(&printable), terminal_size(STDERR_FILENO).columns);
    fputs(text_string(wraps ? &wrapped : &printable), stderr);
    text_free(&printable);
    text_free(&wrapped);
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

static bool present(void *context, struct result *result, bool last, struct error *error)
{
    struct shell *shell = context;
    struct text out = {0};
    bool ok = !result->figure.kind ||
              viewer_show(&shell->viewer, result, &out, &shell->frontend.progress, error);
    result_render(result, last, &out);
    if (last || (out.length && isatty(STDOUT_FILENO)) || result->notes.length)
        erase_progress(shell);
    ok = ok && print_to_stdout(&out, error);
    if (ok || error->kind != ERROR_INTERRUPTED)
        print_to_stderr(text_string(&result->notes));
    text_truncate(&result->notes, 0);
    text_free(&out);
    if (last) {
        shell->meter = (struct meter){0};
        shell->next_update_s = 0;
    }
    return ok;
}

static bool pause_for_reader(void *context, struct error *error)
{
    (void)context;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return true;
    fputs("-- Enter goes on; q and Enter stops -- ", stderr);
    char answer[256];
    if (read(STDIN_FILENO, answer, sizeof answer) > 0 && *answer != 'q' && !interrupted)
        return true;
    error_set(error, ERROR_INTERRUPTED, "stopped");
    return false;
}

static bool draws_in_text(void *context)
{
    struct shell *shell = context;
    return viewer_medium(&shell->viewer, &shell->frontend.progress) == MEDIUM_TEXT;
}

void shell_start(struct shell *shell, const struct command *const *commands)
{
    *shell = (struct shell){
        .frontend = {.progress = {report, shell}, .present = present, .pause = pause_for_reader, .draws_in_text = draws_in_text, .context = shell, .commands = commands},
        .shows_progress = terminal_takes_escapes(STDERR_FILENO),
    };
    /* Without SA_RESTART, so that Ctrl-C also ends a wait for input. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
}

void shell_print_error(struct shell *shell, const struct error *error)
{
    struct text line = {0};
    erase_progress(shell);
    text_printf(&line, "gaiaprop: %s\n", error->message);
    print_to_stderr(text_string(&line));
    text_free(&line);
}
