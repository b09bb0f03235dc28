/* A list that pops up over the view, to choose one item from or to tick several. */
#pragma once

#include "ui/tui/services/view.h"
#include "ui/tui/terminal/screen.h"

enum { MENU_MOST = 48 };

struct menu {
    const char *title;
    bool ticks;
    /* Is given the chosen names, with commas between. NULL while no menu is open. */
    void (*accept)(struct tui *tui, const char *names, int argument);
    int argument;
    int count;
    struct menu_item {
        char name[64];
        char remark[96];
        bool chosen;
    } items[MENU_MOST];
    struct scroll scroll;
};

/* In a menu without ticks, the cursor starts on the item that is `chosen`. */
void menu_add(struct menu *menu, const char *name, const char *remark, bool chosen);

/* Returns whether the key was one of the menu's own; those that move are not. */
bool menu_key(struct tui *tui, int key);

void menu_draw(struct tui *tui, struct box body);
