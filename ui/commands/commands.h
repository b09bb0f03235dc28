/* Every command, each defined in the file of its name or its family's. */
#pragma once

#include "ui/command.h"

extern const struct command bins_command;
extern const struct command cache_command;
extern const struct command catalog_command;
extern const struct command compare_command;
extern const struct command download_command;
extern const struct command drop_command;
extern const struct command explain_command;
extern const struct command help_command;
extern const struct command lesson_command;
extern const struct command load_command;
extern const struct command pause_command;
extern const struct command plot_command;
extern const struct command propagate_command;
extern const struct command quit_command;
extern const struct command recommend_command;
extern const struct command reproduce_command;
extern const struct command runs_command;
extern const struct command samples_command;
extern const struct command set_command;
extern const struct command show_command;
extern const struct command simulate_command;
extern const struct command source_command;
extern const struct command sources_command;
extern const struct command sql_command;
extern const struct command timing_command;
extern const struct command tui_command;
extern const struct command use_command;
