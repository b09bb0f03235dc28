/* The list behind the Sources view. Only its ids are in memory, and the rows near the screen. */
#pragma once

#include "ui/tui/services/services.h"

enum {
    COLUMN_ID,
    COLUMN_FRACTION,
    COLUMN_DEVIATIONS, /* one for each of a run's quantities, in a bin only */
    COLUMN_FIELDS = COLUMN_DEVIATIONS + RUN_QUANTITIES_MOST,
    COLUMN_COUNT = COLUMN_FIELDS + FIELD_COUNT,
};

static inline bool is_deviation(int column)
{
    return column >= COLUMN_DEVIATIONS && column < COLUMN_FIELDS;
}

/* Start from {0}, which lists the whole sample by id. */
struct source_list {
    int bin_number;       /* from 1; 0 for the whole sample */
    struct run names;     /* only its axes are set, which name the deviations */
    struct method method; /* whose deviations are shown */
    int sort_column;
    bool descending;
    struct scroll rows;

    struct task *listing, *comparison;
    struct task_pair fetched;
};

struct column_name {
    char text[48];
};

/* As --sort takes it. */
struct column_name column_name(const struct source_list *list, int column);

/* Of a column from COLUMN_FIELDS on. */
const struct field *column_field(int column);

/* Asks for the list in its order, a bin's deviations, and the rows near the screen. */
void source_list_ask(struct tui *tui, struct source_list *list);

void source_list_drop_tasks(struct tui *tui, struct source_list *list);

/* The task that gives the order. Sorted by a deviation, the list has the compared stars only. */
const struct task *source_list_task(const struct source_list *list);

/* Appends the command that lists the same. */
void source_list_command(const struct source_list *list, struct text *line);

/* 0 until that task is done. */
size_t source_list_count(const struct source_list *list);

int64_t source_list_id(const struct source_list *list, size_t row);

struct fetched_source {
    struct source source;
    double fraction;
    char remark[96];
};

/* NULL until it has been fetched. */
const struct fetched_source *source_list_row(const struct source_list *list, size_t row);

struct star_deviations {
    const double *of; /* by quantity; NULL if the star has not been compared */
    bool is_dominated;
};

struct star_deviations source_list_deviations(const struct source_list *list, size_t row);

/* The comparison of the one bin; NULL until it is done. */
const struct run *source_list_run(const struct source_list *list);

/* The corrections that the stars really got; empty until that is known. */
struct applied_text source_list_applied(const struct source_list *list, unsigned asked);
