#include "plots/gnuplot.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/number.h"
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAM_COUNT = 3, MOST_OUTPUT = 1 << 28 };

struct child {
    pid_t pid;
    struct pollfd pipe[STREAM_COUNT]; /* our ends of its stdin, stdout and stderr; −1 once shut */
    bool exited;
    int status;
};

static void shut(struct pollfd *end)
{
    if (end->fd >= 0)
        close(end->fd);
    end->fd = -1;
}

/* On plain stdin gnuplot goes on after an error; given as a file, it stops. -d skips ~/.gnuplot.
 * In a process group of its own, it does not get the terminal's Ctrl-C and Ctrl-Z. */
static int spawn(struct child *child, const int theirs[STREAM_COUNT], bool persist)
{
    char *arguments[] = {"gnuplot", "-d", persist ? "-p" : "/dev/stdin",
                         persist ? "/dev/stdin" : NULL, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    for (int i = 0; i < STREAM_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, theirs[i], i);
    int code = posix_spawnp(&child->pid, "gnuplot", &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static bool start(struct child *child, bool persist, struct error *error)
{
    int theirs[STREAM_COUNT], code = 0;
    for (int i = 0; i < STREAM_COUNT; i++) {
        int ends[2] = {-1, -1};
        bool we_write = i == STDIN_FILENO;
        if (!system_pipe(ends) || fcntl(ends[we_write], F_SETFL, O_NONBLOCK) != 0)
            code = errno;
        theirs[i] = ends[!we_write];
        child->pipe[i] =
            (struct pollfd){.fd = ends[we_write], .events = we_write ? POLLOUT : POLLIN};
    }
    code = code ? code : spawn(child, theirs, persist);
    for (int i = 0; i < STREAM_COUNT; i++)
        close(theirs[i]);
    if (code == ENOENT)
        return failure(error, "figures need gnuplot 5.4 or later, and there is none on the PATH; "
                              "install it (Debian: gnuplot-nox), or save the script with -o x.gp");
    return !code || failure(error, "cannot start gnuplot: %s", strerror(code));
}

static void feed(struct pollfd *end, const struct text *script, size_t *sent)
{
    if (end->fd < 0)
        return;
    ssize_t count = write(end->fd, script->bytes + *sent, script->length - *sent);
    *sent += count > 0 ? (size_t)count : 0;
    if (*sent == script->length || (count < 0 && errno != EAGAIN && errno != EINTR))
        shut(end);
}

static void drain(struct pollfd *end, struct text *into)
{
    char buffer[1 << 16];
    while (end->fd >= 0) {
        ssize_t count = read(end->fd, buffer, sizeof buffer);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        if (count <= 0 || into->length > MOST_OUTPUT)
            shut(end);
        else
            text_append_bytes(into, buffer, (size_t)count);
    }
}

static double time_limit_s(void)
{
    const char *text = getenv("GAIAPROP_GNUPLOT_SECONDS");
    double seconds;
    return text && number_parse(text, strlen(text), &seconds) && seconds > 0 ? seconds : 60;
}

/* Where the display is gone, as after a new login to an old tmux, qt tries again without end, and
 * x11 exits with 0. Only their words tell. */
static bool lacks_display(const struct text *complaints)
{
    static const char *const signs[] = {"no Qt platform plugin could be initialized",
                                        "Failed to initialize wxWidgets", "X11 aborted"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(text_string(complaints), signs[i]))
            return true;
    return false;
}

/* Its exit ends the talk, not the end of its output: a window keeps the pipes open. */
static bool converse(struct child *child, const struct text *script, struct text *output,
                     struct text *complaints, const struct progress *progress, struct error *error)
{
    double limit_s = time_limit_s(), deadline = wall_seconds() + limit_s;
    for (size_t sent = 0; !child->exited;) {
        if (!progress_report(progress, "drawing", 0, 0, error))
            return false;
        if (wall_seconds() > deadline)
            return failure(error,
                           "gnuplot did not finish in %g s, and was stopped; "
                           "GAIAPROP_GNUPLOT_SECONDS gives it longer",
                           limit_s);
        poll(child->pipe, STREAM_COUNT, child->pipe[STDOUT_FILENO].fd < 0 ? 1 : 20);
        feed(&child->pipe[STDIN_FILENO], script, &sent);
        child->exited = waitpid(child->pid, &child->status, WNOHANG) != 0;
        drain(&child->pipe[STDOUT_FILENO], output);
        drain(&child->pipe[STDERR_FILENO], complaints);
        if (lacks_display(complaints))
            return failure(error, "gnuplot cannot reach the display; check DISPLAY, or unset it");
    }
    return true;
}

static const char *last_line(struct text *text)
{
    while (text->length && strchr(" \n\r\t", text->bytes[text->length - 1]))
        text_truncate(text, text->length - 1);
    const char *line = strrchr(text_string(text), '\n');
    return line ? line + 1 : text_string(text);
}

static bool check_exit(int status, struct text *complaints, struct error *error)
{
    if (WIFSIGNALED(status))
        return failure(error, "gnuplot died (%s); -o x.gp saves the script, to try it by hand",
                       strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) == 0)
        return true;
    return failure(error,
                   "gnuplot failed with status %d: %.500s\nFigures need gnuplot 5.4 or later; "
                   "-o x.gp saves the script, to try it by hand",
                   WEXITSTATUS(status), last_line(complaints));
}

bool gnuplot_run(const struct text *script, bool persist, struct text *output,
                 const struct progress *progress, struct error *error)
{
    if (script->failed)
        return memory_failure(error);
    struct child child = {0};
    struct text complaints = {0};
    bool started = start(&child, persist, error);
    bool ok = started && converse(&child, script, output, &complaints, progress, error) &&
              check_exit(child.status, &complaints, error) &&
              (!output->failed || memory_failure(error));
    if (started && !child.exited) {
        kill(-child.pid, SIGKILL);
        waitpid(child.pid, NULL, 0);
    }
    for (int i = 0; i < STREAM_COUNT; i++)
        shut(&child.pipe[i]);
    text_free(&complaints);
    return ok;
}
