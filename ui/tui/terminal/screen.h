/* Takes the terminal and gives it back, and waits for keys and signals. */
#pragma once

#include "base/error.h"

#include <curses.h>

/* A key is a character, or one of curses' function keys under this. */
#define FUNCTION_KEY(code) (-(code))
#define CONTROL(letter) ((letter)&0x1f)

enum { NO_KEY = 0, ESCAPE = 27, ENTER = '\r', BACKSPACE = 127, CLICK = FUNCTION_KEY(KEY_MOUSE) };

/* The wheel comes as keys. */
enum { WHEEL_UP = FUNCTION_KEY(KEY_MAX + 1000), WHEEL_DOWN, UNKNOWN_KEY };

struct keystroke {
    int key;
    int row, column; /* of a click */
};

/* There is one screen, so at most one is open. Fails where there is no fit terminal. */
bool screen_open(struct error *error);

/* Restores the terminal and the signal handlers. */
void screen_close(void);

/* Ends a screen_wait(). Any thread may call it while the screen is open. */
void screen_wake(void);

/* Sleeps until there is something to do, and sees to a resize or a Ctrl-Z. Returns a signal that
 * asks the program to end, or 0. */
int screen_wait(void);

/* Never waits: gives NO_KEY instead. */
struct keystroke screen_read(void);
