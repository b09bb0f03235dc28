#include "ui/repl/repl.h"

#include "store/dataset.h"
#include "ui/help/complete.h"
#include "ui/output/prose.h"
#include "ui/repl/history.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/readline.h>

/* Readline's callbacks take no context. */
static struct {
    struct session *session;
    struct completions completions;
    bool has_line;
    char *line; /* NULL at the end of input */
} prompt;

static void take_line(char *line)
{
    prompt.has_line = true;
    prompt.line = line;
    rl_callback_handler_remove();
}

/* Readline is told of no word breaks, so that it is our parser that finds them. It therefore
 * hands over, and replaces, the whole line before the cursor. */
static char *next_match(const char *line, int index)
{
    static size_t next;
    next = index ? next + 1 : 0;
    char *match;
    if (next >= prompt.completions.count ||
        asprintf(&match, "%.*s%s", (int)prompt.completions.start, line,
                 prompt.completions.items[next]) < 0)
        return NULL;
    rl_completion_suppress_append = strchr("/:", match[strlen(match) - 1]) != NULL;
    return match;
}

static char **complete(const char *line, int start, int end)
{
    (void)start, (void)end;
    rl_attempted_completion_over = true;
    completions_free(&prompt.completions);
    prompt.completions = complete_line(prompt.session, line);
    return rl_completion_matches(line, next_match);
}

static void list_matches(char **matches, int count, int longest)
{
    size_t start = prompt.completions.start;
    char **words = calloc((size_t)count + 2, sizeof *words);
    for (int i = 0; words && i <= count; i++)
        words[i] = matches[i] + strnlen(matches[i], start);
    if (words)
        rl_display_match_list(words, count, longest - (int)start);
    free(words);
    rl_forced_update_display();
}

static void discard_line(void)
{
    rl_replace_line("", 1);
    rl_crlf();
    rl_on_new_line();
    rl_redisplay();
}

/* readline() itself would not return on Ctrl-C, nor let us clear the line. */
static char *read_line(void)
{
    shell_take_interrupt();
    prompt.has_line = false;
    rl_reset_screen_size();
    rl_callback_handler_install("gaiaprop> ", take_line);
    while (!prompt.has_line) {
        rl_check_signals(); /* which hands a SIGINT on to the shell's handler */
        if (shell_take_interrupt())
            discard_line();
        if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1) > 0)
            rl_callback_read_char();
        else if (errno != EINTR)
            take_line(NULL);
    }
    return prompt.line;
}

static void greet(struct session *session, struct shell *shell)
{
    struct error error;
    struct dataset sample;
    struct workspace *workspace = session_workspace(session, &error);
    if (!workspace || !sample_find(workspace, session->settings[SETTING_SAMPLE], &sample, &error)) {
        shell_print_error(shell, &error);
        return;
    }
    struct result result = {0};
    struct text releases = {0};
    releases_spell(sample.releases, &releases);
    prose_paragraph(&result.display,
                    "gaiaprop " GAIAPROP_VERSION ", on the sample '%s' (%s, %s).\n"
                    "Try compare, show 7, lesson, tui or help. Tab completes; Ctrl-D quits.",
                    sample.name, number_counted(sample.row_count, "source").text,
                    text_string(&releases));
    shell->frontend.present(shell, &result, true, &error);
    text_free(&releases);
    result_free(&result);
}

static void set_up_readline(struct session *session)
{
    prompt.session = session;
    rl_readline_name = "gaiaprop";
    rl_change_environment = false; /* LINES and COLUMNS would freeze the TUI's size */
    rl_persistent_signal_handlers = true;
    rl_completer_word_break_characters = "";
    rl_attempted_completion_function = complete;
    rl_completion_display_matches_hook = list_matches;
    rl_initialize(); /* rl_reset_screen_size() needs its streams */
    history_open();
}

/* Only here does ! run a program, so that no script can. */
static bool run_typed(struct session *session, struct shell *shell, const char *line,
                      struct error *error)
{
    const char *start = line + strspn(line, " \t");
    shell->paging.unread_rows = 0;
    shell->reader_left = false;
    return *start == '!' ? shell_run_outside(start + 1, error)
                         : session_run_line(session, line, error);
}

void repl_run(struct session *session, struct shell *shell)
{
    struct error error;
    set_up_readline(session);
    greet(session, shell);

    for (char *lines; !session->quitting && (lines = read_line()); free(lines)) {
        /* A paste can hold several lines. */
        char *rest = lines;
        for (char *line; !session->quitting && (line = strsep(&rest, "\n"));) {
            history_remember(line);
            if (!run_typed(session, shell, line, &error)) {
                shell_print_error(shell, &error);
                break;
            }
        }
    }
    if (!session->quitting)
        fputs("\n", stderr);
    completions_free(&prompt.completions);
}
