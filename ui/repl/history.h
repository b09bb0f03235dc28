/* The commands typed before, in the REPL or at the TUI's prompt, in this run or an earlier one. */
#pragma once

/* Reads the history's file, the first time that it is called. */
void history_open(void);

/* Passes over a blank line, and a repeat of the last. */
void history_remember(const char *line);

/* 1 is the latest. NULL beyond the oldest. */
const char *history_line(int back);
