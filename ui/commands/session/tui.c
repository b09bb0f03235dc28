#include "ui/tui/tui.h"

#include "ui/commands/session/commands.h"

/* As `tui --per-bin 20`: they hold from then on, like those set inside. */
static bool keep_settings(struct call *call, struct error *error)
{
    for (size_t i = 0; i < call->option_count; i++) {
        int setting = setting_find(call->options[i].option->name);
        if (setting >= 0 && !session_set(call->session, setting, call->options[i].value, error))
            return false;
    }
    return true;
}

static bool run_tui(struct call *call, struct error *error)
{
    if (call->session->frontend->owns_screen)
        return failure(error, "this is the full screen already; q leaves it");
    session_use_snapshot(call->session, false);
    return keep_settings(call, error) && tui_run(call->session, error);
}

const struct command tui_command = {
    .name = "tui",
    .arguments = "",
    .summary = "Explore on the full screen",
    .details = "Compare the methods, open a bin, and look at a star. ? lists the keys, : runs any "
               "command, and q leaves. Settings are shared with the prompt, including any that you "
               "give to this command.",
    .examples = "tui\n",
    .settings = "every one",
    .run = run_tui,
};
