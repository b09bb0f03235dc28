/* The help, the command reference and the man page, all from the tables of commands and settings.
 */
#pragma once

#include "ui/session/command.h"

enum markup { MARKUP_TEXT, MARKUP_MARKDOWN, MARKUP_MAN };

extern const char *const manual_topic_names[]; /* NULL ends it */

void manual_overview(const struct command *const *table, struct text *out);

void manual_command(const struct command *command, struct text *out);

/* `name` may also be that of a setting, a method, an axis or a group. False if it is unknown. */
bool manual_topic(const char *name, struct text *out);

void manual_whole(const struct command *const *table, enum markup markup, struct text *out);
