#include "ui/tui/terminal/scroll.h"

#include "ui/tui/terminal/paint.h"

#include <limits.h>

void scroll_fit(struct scroll *scroll, size_t count, int rows)
{
    scroll->count = count < INT_MAX / 2 ? (int)count : INT_MAX / 2;
    scroll->rows = rows;
    scroll->at = count ? clamp(scroll->at, 0, scroll->count - 1) : 0;
    int lowest_top = scroll->count > rows ? scroll->count - rows : 0;
    int top = rows > 0 ? clamp(scroll->top, scroll->at - rows + 1, scroll->at) : scroll->at;
    scroll->top = clamp(top, 0, lowest_top);
}

void scroll_move(struct scroll *scroll, enum motion motion)
{
    int pages = (motion == MOVE_PAGE_DOWN) - (motion == MOVE_PAGE_UP);
    scroll->top += pages * scroll->rows;
    scroll->at += pages * scroll->rows + (motion == MOVE_DOWN) - (motion == MOVE_UP);
    if (motion == MOVE_FIRST || motion == MOVE_LAST)
        scroll->at = motion == MOVE_LAST ? scroll->count : 0;
    scroll_fit(scroll, (size_t)scroll->count, scroll->rows);
}
