#include "ui/commands/archive/commands.h"
#include "ui/commands/browse/commands.h"
#include "ui/commands/catalog/commands.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/samples/commands.h"
#include "ui/commands/session/commands.h"
#include "ui/commands/stars/commands.h"
#include "ui/lessons/commands.h"

#include "ui/output/prose.h"

#include <string.h>

/* clang-format off */
const struct command *const commands[] = {
    SAMPLE_COMMANDS,
    ARCHIVE_COMMANDS,
    BROWSE_COMMANDS,
    COMPARE_COMMANDS,
    STAR_COMMANDS,
    PLOT_COMMANDS,
    CATALOG_COMMANDS,
    LESSON_COMMANDS,
    SESSION_COMMANDS,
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
