/* The list behind the Sources view. Only its ids are in memory, and the rows near the screen. */
#pragma once

#include "ui/tui/tui.h"

enum {
    COLUMN_ID,
    COLUMN_FRACTION,
    COLUMN_DEVIATIONS, /* one for each quantity, in a bin only */
    COLUMN_FIELDS = COLUMN_DEVIATIONS + QUANTITY_COUNT,
    COLUMN_COUNT = COLUMN_FIELDS + FIELD_COUNT,
};

static inline bool is_deviation(int column)
{
    return column >= COLUMN_DEVIATIONS && column < COLUMN_FIELDS;
}

/* As --sort takes it. */
const char *column_name(int column);

/* Of a column from COLUMN_FIELDS on. */
const struct field *column_field(int column);

struct listed_source {
    struct source source;
    double fraction;
    char remark[96]; /* its name, and why it cannot be used */
};

/* Asks for the list in its order, a bin's deviations, and the rows near the screen. */
void source_list_ask(struct tui *tui);

/* The task that gives the order: sorted by a deviation, the list has the compared stars only. */
const struct task *source_list_task(const struct tui *tui);

/* Appends the command that lists the same. */
void source_list_command(const struct tui *tui, struct text *line);

/* 0 until that task is done. */
size_t source_list_count(const struct tui *tui);

int64_t source_list_id(const struct tui *tui, size_t row);

/* NULL until it has been fetched. */
const struct listed_source *source_list_row(const struct tui *tui, size_t row);

/* The cells of its deviations; NULL if it has not been compared. */
const struct cell *source_list_deviations(const struct tui *tui, size_t row);
