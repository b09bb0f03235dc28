/* The settings above a view, and how each is changed. */
#pragma once

#include "ui/tui/views/views.h"

/* Opens a menu or a prompt for it. */
void setting_edit(struct tui *tui, int setting);

/* Draws those that the view heeds, and cuts their rows off the top of the box. */
void setting_strip_draw(struct tui *tui, struct box *box);
