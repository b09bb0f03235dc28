#include "ui/help/complete.h"
#include "ui/repl/repl.h"
#include "ui/session/command.h"
#include "ui/session/script.h"

#include <fcntl.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Otherwise the next file opened would take a closed stream's place, and get its output. */
static void fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)!open("/dev/null", O_RDONLY);
}

/* Takes --db from anywhere, and the settings before the command, which hold for the session. */
static bool read_arguments(char **argument, struct session *session, struct words *command,
                           struct error *error)
{
    bool ok = true;
    for (bool literal = false; ok && *argument; argument++) {
        const char *word = *argument, *equals = strchr(word, '=');
        const struct option *setting = command->count ? NULL : command_find_option(NULL, word);
        bool is_db = !literal && (strcmp(word, "--db") == 0 || strncmp(word, "--db=", 5) == 0);
        literal |= strcmp(word, "--") == 0;
        if (!is_db && !setting) {
            ok = words_add(command, word, error);
            continue;
        }
        const char *value = equals ? equals + 1 : *++argument;
        if (!value || (is_db && !*value))
            return usage_failure(error, "%s needs a value", word);
        if (is_db)
            session->workspace_path = value;
        else
            ok = session_set(session, setting_find(setting->name), value, error);
    }
    return ok;
}

/* For bash: where the word starts, then a line for each completion. */
static bool print_completions(struct session *session, const char *line)
{
    struct completions completions = complete_line(session, line);
    printf("%zu\n", completions.start);
    for (size_t i = 0; i < completions.count; i++)
        puts(completions.items[i]);
    completions_free(&completions);
    return true;
}

static bool run(struct session *session, struct shell *shell, const struct words *command,
                struct error *error)
{
    const char *first = command->count ? command->items[0].text : "";
    if (strcmp(first, "--version") == 0)
        return puts("gaiaprop " GAIAPROP_VERSION) >= 0;
    if (strcmp(first, "--complete") == 0 && command->count == 2)
        return print_completions(session, command->items[1].text);
    if (command->count) {
        session->stdin_is_free = true;
        return session_run_words(session, command, error);
    }
    if (!isatty(STDIN_FILENO))
        return script_run(session, stdin, "stdin", false, error);
    repl_run(session, shell);
    return true;
}

static bool output_is_closed(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP));
}

int main(int argc, char **argv)
{
    static const int exit_status[] = {
        [ERROR_NONE] = 1, [ERROR_FAILED] = 1, [ERROR_USAGE] = 2, [ERROR_INTERRUPTED] = 130};
    fill_closed_streams();
    setlocale(LC_CTYPE, ""); /* but not LC_NUMERIC: numbers always have a point */
    gsl_set_error_handler_off();

    struct shell shell;
    shell_start(&shell, commands);
    struct session session = {.frontend = &shell.frontend};
    struct words command = {0};
    struct error error = {0};
    bool ok = read_arguments(argv + (argc > 0), &session, &command, &error) &&
              run(&session, &shell, &command, &error);
    bool is_cut_off = !ok && error.kind == ERROR_INTERRUPTED && output_is_closed();
    if (!ok && !is_cut_off)
        shell_print_error(&shell, &error);
    words_free(&command);
    session_free(&session);
    if (is_cut_off) { /* end as any other tool does, now that the workspace is closed */
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    }
    return ok || shell.reader_left ? 0 : exit_status[error.kind];
}
