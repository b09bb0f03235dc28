/* The commands that steer a session or a script. */
#include "ui/commands/session/commands.h"
#include "ui/output/prose.h"
#include "ui/session/script.h"

#include <errno.h>
#include <string.h>

static void list_settings(struct call *call, int first, int last)
{
    grid_columns(&call->result.data, "<name,<value");
    for (int i = first; i <= last; i++) {
        grid_text(&call->result.data, setting_rows[i].option.name);
        grid_text(&call->result.data, call->settings.text[i]);
    }
}

static bool unknown_setting(const char *name, struct error *error)
{
    struct closest closest = {.typed = name};
    for (int i = 0; i < SETTING_COUNT; i++)
        closest_offer(&closest, setting_rows[i].option.name);
    if (closest.best)
        return usage_failure(error, "there is no setting '%s'; did you mean %s?", name,
                             closest.best);
    return usage_failure(error, "there is no setting '%s'; type set to list them", name);
}

/* An unknown sample or a faulty condition is refused now, or every later command would fail. */
static bool check_against_workspace(struct call *call, enum setting setting, const char *value,
                                    struct error *error)
{
    if (!value || !*value || (setting != SETTING_SAMPLE && setting != SETTING_WHERE))
        return true;
    struct workspace *workspace = session_workspace(call->session, error);
    struct dataset sample;
    if (!workspace ||
        !sample_find(workspace, setting == SETTING_SAMPLE ? value : call->settings.sample, &sample,
                     error))
        return false;
    struct cursor *cursor = cursor_open_selection(
        workspace, &sample, setting == SETTING_WHERE ? value : NULL, 0, error);
    bool ok = cursor;
    cursor_close(cursor);
    return ok;
}

static bool run_set(struct call *call, struct error *error)
{
    if (!call->argument_count) {
        list_settings(call, 0, SETTING_COUNT - 1);
        return true;
    }
    int setting = setting_find(call->arguments[0]);
    if (setting < 0)
        return unknown_setting(call->arguments[0], error);
    const char *value = call_joined(call, 1, setting == SETTING_WHERE);
    if (!value) {
        list_settings(call, setting, setting);
        return true;
    }
    if (strcmp(value, "default") == 0)
        value = NULL;
    return check_against_workspace(call, setting, value, error) &&
           session_set(call->session, setting, value, error);
}

const struct command set_command = {
    .name = "set",
    .arguments = "[NAME [VALUE]]",
    .most = ANY_COUNT,
    .summary = "List the settings, or change one for the rest of the session",
    .details = "The value `default` restores a setting. To change a setting for one command only, "
               "add --NAME VALUE to that command. `help settings` describes them.",
    .examples = "set methods linear,second,mc4\n"
                "set where ruwe < 1.4\n"
                "set\n"
                "set where default\n",
    .argument_kind = VALUE_SETTING,
    .run = run_set,
};

static bool run_source(struct call *call, struct error *error)
{
    const char *path = call->arguments[0];
    FILE *file = fopen(path, "re");
    if (!file)
        return failure(error, "cannot read the script %s: %s", path, strerror(errno));
    bool ok = script_run(call->session, file, path, call_option(call, "echo"), error);
    fclose(file);
    return ok;
}

static const struct option source_options[] = {
    {"echo", NULL, "Shows comments as text, and each command before its result", VALUE_OTHER, NULL},
    {0},
};

const struct command source_command = {
    .name = "source",
    .arguments = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Run the commands in a file",
    .details = "The file has one command per line, and # starts a comment. The script stops at the "
               "first error, and names its line. Settings that it changes stay changed.",
    .examples = "lesson 1 -o mine.txt\nsource mine.txt --echo\n",
    .options = source_options,
    .argument_kind = VALUE_FILE,
    .run = run_source,
};

static bool run_pause(struct call *call, struct error *error)
{
    const struct frontend *frontend = call->session->frontend;
    const char *prompt = call_option(call, "answer") ? "-- Enter shows the answer; q stops --"
                                                     : "-- Enter goes on; q stops --";
    return !frontend->pause || frontend->pause(frontend->context, prompt, error);
}

static const struct option pause_options[] = {
    {"answer", NULL, "Tells the reader that the answer to a question comes next", VALUE_OTHER,
     NULL},
    {0},
};

const struct command pause_command = {
    .name = "pause",
    .arguments = "",
    .summary = "In a script, wait for a key",
    .details = "q stops the script, and any other key continues it. Without a terminal, pause does "
               "nothing.",
    .examples = "pause\n",
    .options = pause_options,
    .run = run_pause,
};

static bool run_quit(struct call *call, struct error *error)
{
    (void)error;
    call->session->quitting = true;
    return true;
}

const struct command quit_command = {
    .name = "quit",
    .arguments = "",
    .summary = "Leave gaiaprop",
    .details = "exit and Ctrl-D do the same. The workspace is always saved.",
    .examples = "quit\n",
    .run = run_quit,
};
