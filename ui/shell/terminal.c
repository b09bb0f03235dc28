#include "ui/shell/terminal.h"

#include <langinfo.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static int size_from(const char *variable, int otherwise)
{
    const char *text = getenv(variable);
    long size = text ? strtol(text, NULL, 10) : 0;
    return size > 0 && size < 10000 ? (int)size : otherwise;
}

struct terminal_size terminal_size(int descriptor)
{
    struct winsize size;
    if (ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col && size.ws_row)
        return (struct terminal_size){size.ws_col, size.ws_row, size.ws_xpixel, size.ws_ypixel};
    return (struct terminal_size){size_from("COLUMNS", 80), size_from("LINES", 24), 0, 0};
}

bool terminal_takes_escapes(int descriptor)
{
    const char *name = getenv("TERM");
    return isatty(descriptor) && name && *name && strcmp(name, "dumb") != 0;
}

bool terminal_has_colour(void)
{
    const char *refusal = getenv("NO_COLOR"), *name = getenv("TERM");
    return terminal_takes_escapes(STDOUT_FILENO) && !(refusal && *refusal) && name &&
           strncmp(name, "vt", 2) != 0;
}

static bool variable_starts(const char *name, const char *start)
{
    const char *value = getenv(name);
    return value && strncmp(value, start, strlen(start)) == 0;
}

static bool is_reached_directly(void)
{
    return terminal_takes_escapes(STDOUT_FILENO) && !getenv("TMUX") &&
           !variable_starts("TERM", "screen") && !variable_starts("TERM", "tmux");
}

/* The VT series has no UTF-8, and the Linux console's fonts have no Braille. */
bool terminal_has_braille(void)
{
    const char *name = getenv("TERM");
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0 &&
           !(name && (strncmp(name, "vt", 2) == 0 || strcmp(name, "linux") == 0));
}

bool terminal_has_kitty_images(void)
{
    return is_reached_directly() &&
           (variable_starts("TERM", "xterm-kitty") || variable_starts("TERM", "xterm-ghostty"));
}

bool terminal_has_iterm_images(void)
{
    return is_reached_directly() &&
           (variable_starts("TERM_PROGRAM", "iTerm") || variable_starts("LC_TERMINAL", "iTerm2") ||
            variable_starts("TERM_PROGRAM", "WezTerm") || variable_starts("TERM", "wezterm"));
}

/* From now on, keys arrive one by one and are not shown. */
static bool take_single_keys(struct termios *before)
{
    if (tcgetattr(STDIN_FILENO, before) != 0)
        return false;
    struct termios raw = *before;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    return tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
}

int terminal_ask_key(const char *prompt)
{
    struct termios before;
    if (!take_single_keys(&before))
        return EOF;
    dprintf(STDOUT_FILENO, terminal_has_colour() ? "\033[7m%s\033[0m" : "%s", prompt);
    unsigned char key;
    bool pressed = read(STDIN_FILENO, &key, 1) == 1;
    /* An arrow key sends more bytes after an escape. */
    tcsetattr(STDIN_FILENO, pressed && key == '\033' ? TCSAFLUSH : TCSANOW, &before);
    dprintf(STDOUT_FILENO, "%s", terminal_takes_escapes(STDOUT_FILENO) ? "\r\033[K" : "\n");
    return pressed ? key : EOF;
}

/* The answer to "Primary Device Attributes" is ESC [ ? CLASS ; FEATURE ; ... c, and 4 is sixel. */
bool terminal_has_sixel(void)
{
    struct termios before;
    if (!terminal_takes_escapes(STDOUT_FILENO) || tcgetpgrp(STDIN_FILENO) != getpgrp() ||
        !take_single_keys(&before))
        return false;

    char answer[128] = "";
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    bool typed_ahead = poll(&input, 1, 0) > 0; /* which reading the answer would swallow */
    if (!typed_ahead && write(STDOUT_FILENO, "\033[c", 3) == 3)
        for (size_t at = 0; at + 1 < sizeof answer && !strchr(answer, 'c'); at++)
            if (poll(&input, 1, 500) <= 0 || read(STDIN_FILENO, &answer[at], 1) != 1)
                break;
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    return strstr(answer, ";4;") || strstr(answer, ";4c");
}
