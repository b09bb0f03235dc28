/* The keys that work in every view, and where a keystroke goes. */
#pragma once

#include "ui/tui/services/view.h"
#include "ui/tui/terminal/screen.h"

struct binding_group {
    const char *title; /* NULL where it goes on from the group before */
    const struct binding *bindings;
};

enum { GROUP_MOVING, GROUP_SETTINGS, GROUP_FIGURES, GROUP_GENERAL, GROUP_LAST, GROUP_COUNT };
extern const struct binding_group binding_groups[GROUP_COUNT];

void keys_handle(struct tui *tui, struct keystroke stroke);

/* As if the key were pressed. */
void keys_press(struct tui *tui, int key);
