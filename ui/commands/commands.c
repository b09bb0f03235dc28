#include "ui/commands/commands.h"

#include "ui/prose.h"

#include <string.h>

/* clang-format off */
const struct command *const commands[] = {
    &load_command,
    &download_command,
    &simulate_command,
    &samples_command,
    &use_command,
    &drop_command,
    &sources_command,
    &bins_command,
    &sql_command,
    &compare_command,
    &timing_command,
    &recommend_command,
    &runs_command,
    &cache_command,
    &propagate_command,
    &show_command,
    &explain_command,
    &plot_command,
    &catalog_command,
    &reproduce_command,
    &tui_command,
    &lesson_command,
    &set_command,
    &source_command,
    &pause_command,
    &help_command,
    &quit_command,
    NULL,
};
/* clang-format on */

const struct command *command_find(const char *name, struct error *error)
{
    if (strcmp(name, "exit") == 0)
        return &quit_command;
    struct closest closest = {.typed = name};
    for (const struct command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        closest_offer(&closest, (*command)->name);
    }
    if (closest.best)
        error_set(error, ERROR_USAGE, "there is no command '%s'; did you mean %s?", name,
                  closest.best);
    else
        error_set(error, ERROR_USAGE, "there is no command '%s'; help lists them", name);
    return NULL;
}
