#include "ui/tui/terminal/screen.h"

#include "base/array.h"
#include "base/system.h"
#include "ui/shell/terminal.h"
#include "ui/tui/terminal/paint.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <term.h>
#include <unistd.h>

#undef columns /* term.h claims the word */

enum { ESCAPE_DELAY_MS = 25 };

static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH};

/* A signal handler can reach nothing but a global. */
static struct {
    SCREEN *curses;
    TERMINAL *readline_terminal;
    int waking[2]; /* a pipe, whose bytes end a wait */
    struct sigaction before[COUNT_OF(caught)];
    atomic_int ending;
    atomic_bool suspended, resized;
} screen;

void screen_wake(void)
{
    (void)!write(screen.waking[1], "", 1);
}

static void on_signal(int number)
{
    int saved = errno;
    if (number == SIGWINCH)
        screen.resized = true;
    else if (number == SIGTSTP)
        screen.suspended = true;
    else
        screen.ending = number;
    screen_wake();
    errno = saved;
}

/* Curses leaves alone a signal that already has a handler. */
static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    screen.ending = 0;
    for (size_t i = 0; i < COUNT_OF(caught); i++)
        sigaction(caught[i], &action, &screen.before[i]);
}

static void fit_window(void)
{
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    resize_term(size.rows, size.columns);
    clearok(curscr, true);
}

/* Terminals send these, whatever TERM says of them. */
static void define_common_keys(void)
{
    static const struct {
        const char *sent;
        int key;
    } common[] = {{"\033[A", KEY_UP},   {"\033[B", KEY_DOWN},   {"\033[C", KEY_RIGHT},
                  {"\033[D", KEY_LEFT}, {"\033[H", KEY_HOME},   {"\033[F", KEY_END},
                  {"\033[Z", KEY_BTAB}, {"\033[1~", KEY_HOME},  {"\033[3~", KEY_DC},
                  {"\033[4~", KEY_END}, {"\033[5~", KEY_PPAGE}, {"\033[6~", KEY_NPAGE}};
    for (size_t i = 0; i < COUNT_OF(common); i++)
        if (!key_defined(common[i].sent))
            define_key(common[i].sent, common[i].key);
}

bool screen_open(struct error *error)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return failure(error, "tui needs a terminal for its input and output; in a pipe or a "
                              "script, use commands such as compare and show");
    if (!system_pipe(screen.waking))
        return failure(error, "cannot open a pipe: %s", strerror(errno));
    for (int end = 0; end < 2; end++)
        fcntl(screen.waking[end], F_SETFL, O_NONBLOCK);
    catch_signals();
    screen.readline_terminal = cur_term;
    screen.curses = newterm(NULL, stdout, stdin);
    if (!screen.curses || !cursor_address) {
        const char *name = getenv("TERM");
        screen_close();
        return failure(error,
                       "tui needs a terminal that can move its cursor, and TERM is '%s'; set it "
                       "to yours, such as xterm-256color",
                       name ? name : "");
    }
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, true);
    define_common_keys();
    nodelay(stdscr, true);
    typeahead(-1);
    set_escdelay(ESCAPE_DELAY_MS);
    mouseinterval(0);
    mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    paint_start();
    fit_window();
    return true;
}

void screen_close(void)
{
    if (screen.curses && !isendwin()) {
        erase(); /* for a terminal without a second screen */
        refresh();
        endwin();
    }
    if (screen.curses)
        delscreen(screen.curses);
    set_curterm(screen.readline_terminal);
    for (size_t i = 0; i < COUNT_OF(caught); i++)
        sigaction(caught[i], &screen.before[i], NULL);
    close(screen.waking[0]);
    close(screen.waking[1]);
}

static void suspend(void)
{
    struct sigaction ours;
    endwin();
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
    if (!screen.ending) /* a job that is killed in the background may not take the terminal */
        refresh();
    screen.resized = true;
}

int screen_wait(void)
{
    struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {screen.waking[0], POLLIN, 0}};
    poll(watched, COUNT_OF(watched), -1);
    for (char rung[256]; read(screen.waking[0], rung, sizeof rung) > 0;)
        continue;
    if (watched[0].revents & (POLLHUP | POLLERR | POLLNVAL))
        return SIGHUP;
    if (atomic_exchange(&screen.suspended, false))
        suspend();
    if (atomic_exchange(&screen.resized, false))
        fit_window();
    return screen.ending;
}

static struct keystroke read_mouse(void)
{
    MEVENT event;
    mmask_t pressed = getmouse(&event) == OK ? event.bstate : 0;
    if (pressed & BUTTON1_PRESSED)
        return (struct keystroke){CLICK, event.y, event.x};
    return (struct keystroke){.key = pressed & BUTTON4_PRESSED   ? WHEEL_UP
                                     : pressed & BUTTON5_PRESSED ? WHEEL_DOWN
                                                                 : UNKNOWN_KEY};
}

/* After an Escape. The bytes of a key that curses does not know must not act as letters. */
static bool skip_sequence(void)
{
    int byte = getch();
    if (byte != '[' && byte != 'O') {
        if (byte != ERR)
            ungetch(byte);
        return false;
    }
    do
        byte = getch();
    while (byte >= ' ' && byte < '@');
    return true;
}

struct keystroke screen_read(void)
{
    wint_t code;
    int kind = get_wch(&code);
    int key = kind == ERR ? NO_KEY : kind == KEY_CODE_YES ? FUNCTION_KEY((int)code) : (int)code;
    if (key == CLICK)
        return read_mouse();
    if (key == ESCAPE && skip_sequence())
        key = UNKNOWN_KEY;
    if (key == '\n' || key == FUNCTION_KEY(KEY_ENTER))
        key = ENTER;
    if (key == '\b' || key == FUNCTION_KEY(KEY_BACKSPACE))
        key = BACKSPACE;
    return (struct keystroke){.key = key};
}
