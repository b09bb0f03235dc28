/* Takes in the user's commands as they end. */
#pragma once

#include "ui/tui/services/view.h"

/* Shows what each ended command gave, and clears the views if it changed a setting or a sample. */
void outcomes_collect(struct tui *tui);
