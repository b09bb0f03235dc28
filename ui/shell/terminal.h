/* What the user's terminal can do. */
#pragma once

#include <stdbool.h>

struct terminal_size {
    int columns, rows;
    int width_px, height_px; /* 0 where the terminal does not tell */
};

/* COLUMNS and LINES, or else 80 by 24, for what is no terminal. */
struct terminal_size terminal_size(int descriptor);

bool terminal_takes_escapes(int descriptor);

/* On standard output, and unless NO_COLOR is set. */
bool terminal_has_colour(void);

/* By the locale and TERM. */
bool terminal_has_braille(void);

/* By the variables that such terminals set. False inside tmux or screen, which drop the images. */
bool terminal_has_kitty_images(void);
bool terminal_has_iterm_images(void);

/* Asks the terminal, and waits briefly for its answer. */
bool terminal_has_sixel(void);

/* Shows `prompt` until a key is pressed, and returns the key's first byte; EOF after Ctrl-C. */
int terminal_ask_key(const char *prompt);
