/* A cursor in a list, and the part of the list that is on the screen. */
#pragma once

#include <stddef.h>

enum motion {
    MOVE_UP,
    MOVE_DOWN,
    MOVE_LEFT,
    MOVE_RIGHT,
    MOVE_PAGE_UP,
    MOVE_PAGE_DOWN,
    MOVE_FIRST,
    MOVE_LAST,
};

/* Start from {0}. */
struct scroll {
    int at, top;
    int count, rows; /* as of the last scroll_fit() */
};

/* Brings the cursor into a list of `count` items, and into the `rows` of them that are shown. */
void scroll_fit(struct scroll *scroll, size_t count, int rows);

/* Left and right do nothing. */
void scroll_move(struct scroll *scroll, enum motion motion);

/* −1 for left, 1 for right, else 0. */
static inline int motion_across(enum motion motion)
{
    return (motion == MOVE_RIGHT) - (motion == MOVE_LEFT);
}

/* One past the last item that is shown. */
static inline int scroll_end(const struct scroll *scroll)
{
    return scroll->count - scroll->top < scroll->rows ? scroll->count : scroll->top + scroll->rows;
}
