/* The commands that a prompt shares with a shell. */
#include "ui/commands/session/commands.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool change_folder(struct session *session, const char *typed, struct error *error)
{
    const char *home = getenv("HOME");
    bool from_home = home && (strcmp(typed, "~") == 0 || strncmp(typed, "~/", 2) == 0);
    struct text path = {0};
    text_printf(&path, "%s%s", from_home ? home : "", typed + from_home);
    bool ok = session_change_folder(session, text_string(&path), error);
    text_free(&path);
    return ok;
}

static bool run_cd(struct call *call, struct error *error)
{
    if (call->argument_count && !change_folder(call->session, call->arguments[0], error))
        return false;
    char *here = getcwd(NULL, 0);
    if (!here)
        return failure(error, "the current folder is gone; name another, as in: cd ~");
    if (call->argument_count)
        text_printf(&call->result.notes, "Now in %s\n", here);
    else
        text_printf(&call->result.display, "%s\n", here);
    free(here);
    return true;
}

const struct command cd_command = {
    .name = "cd",
    .arguments = "[FOLDER]",
    .most = 1,
    .summary = "Change the current folder, or show it",
    .details =
        "From then on, file names are relative to that folder. The workspace stays the same.",
    .examples = "cd\ncd ~\n",
    .argument_kind = VALUE_FILE,
    .run = run_cd,
};

static bool run_clear(struct call *call, struct error *error)
{
    (void)error;
    call->result.clears_screen = true;
    return true;
}

const struct command clear_command = {
    .name = "clear",
    .arguments = "",
    .summary = "Clear the screen",
    .details = "Without a terminal, clear does nothing.",
    .examples = "clear\n",
    .run = run_clear,
};
