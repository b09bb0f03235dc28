#include "ui/commands/archive/commands.h"
#include "ui/commands/browse/commands.h"
#include "ui/commands/catalog/commands.h"
#include "ui/commands/compare/commands.h"
#include "ui/commands/dynamics/commands.h"
#include "ui/commands/plot/commands.h"
#include "ui/commands/samples/commands.h"
#include "ui/commands/session/commands.h"
#include "ui/commands/stars/commands.h"
#include "ui/lessons/commands.h"

/* clang-format off */
const struct command *const commands[] = {
    SAMPLE_COMMANDS,
    ARCHIVE_COMMANDS,
    BROWSE_COMMANDS,
    COMPARE_COMMANDS,
    STAR_COMMANDS,
    DYNAMICS_COMMANDS,
    PLOT_COMMANDS,
    CATALOG_COMMANDS,
    LESSON_COMMANDS,
    SESSION_COMMANDS,
    NULL,
};
/* clang-format on */
