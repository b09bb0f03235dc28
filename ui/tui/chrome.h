/* What surrounds every view: the header, the status line and the footer. */
#pragma once

#include "ui/tui/services/view.h"

/* Draws the whole screen, with the current view inside. */
void chrome_draw(struct tui *tui);
