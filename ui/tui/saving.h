/* What leaves the screen: the view's figure, and the script of all that was done. */
#pragma once

#include "ui/tui/views/views.h"

action open_figure, ask_to_save_figure, ask_to_save_script;
