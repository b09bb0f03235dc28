/* What leaves the screen: the view's figure, and the script of all that was done. */
#pragma once

#include "ui/tui/services/view.h"

action open_figure, ask_to_save_figure, ask_to_save_script;
