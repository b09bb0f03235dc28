#include "ui/commands/session/commands.h"
#include "ui/help/manual.h"

static const char *const markups[] = {"text", "markdown", "man", NULL};

static bool run_help(struct call *call, struct error *error)
{
    int markup = MARKUP_TEXT;
    struct text *out = &call->result.display;
    if (!call_choice(call, "all", &markup, error))
        return false;
    if (call_option(call, "all")) {
        manual_whole(session_commands(call->session), markup, out);
        return true;
    }
    if (!call->argument_count) {
        manual_overview(session_commands(call->session), out);
        return true;
    }
    const char *topic = call->arguments[0];
    const struct command *command = session_find_command(call->session, topic, error);
    if (command)
        manual_command(command, out);
    return command || manual_topic(topic, out);
}

static const struct option options[] = {
    {"all", "MARKUP", "Prints the whole manual, as text, markdown or man", VALUE_OTHER, markups},
    {0},
};

const struct command help_command = {
    .name = "help",
    .arguments = "[COMMAND or TOPIC]",
    .most = 1,
    .summary = "List the commands, or describe one",
    .details = "The topics are settings, methods, axes, flags and environment. The name of a "
               "setting, a method or an axis also works.",
    .examples = "help compare\nhelp settings\nhelp UVW\n",
    .options = options,
    .words = manual_topic_names,
    .argument_kind = VALUE_TOPIC,
    .run = run_help,
};
