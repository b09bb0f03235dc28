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

/* Asks the terminal, and waits briefly for its answer. */
bool terminal_has_sixel(void);
