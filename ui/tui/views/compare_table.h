/* The Compare view's tables and words, for a run as far as it has come. */
#pragma once

#include "study/compare/run_judge.h"
#include "ui/tui/services/services.h"

struct compare_table {
    const struct run *run;
    const struct timing *timing; /* NULL until the methods have been timed */
    struct scroll bins, methods; /* the cursor */
    int quantity;
    enum statistic statistic;
};

/* The columns that it takes to show every method. */
int compare_table_width(const struct compare_table *table);

/* Bins by methods, with the method to use in each bin. A click on a cell calls `click` with
 * bin × METHODS_MOST + method. */
void compare_table_draw(struct tui *tui, struct compare_table *table, struct box box,
                        action *click);

/* Appends the recommendation for the cursor's bin, in words. */
void compare_table_advise(const struct compare_table *table, struct text *out);

/* What the cells' colours mean. */
void compare_table_draw_key(const struct compare_table *table, struct box line);

/* Every statistic of the cell under the cursor. */
enum { DETAIL_WIDTH = 54, DETAIL_ROWS = 6 };
void compare_table_draw_detail(const struct compare_table *table, struct box box);
