/* Text that scrolls both ways. */
#pragma once

#include "ui/tui/terminal/paint.h"
#include "ui/tui/terminal/scroll.h"

/* Start from {0}. */
struct pager {
    struct scroll tops; /* its cursor is the first line shown */
    int skipped;        /* columns scrolled off to the left */
};

void pager_move(struct pager *pager, enum motion motion);

void pager_draw(struct pager *pager, struct box box, const char *text);
