/* Looking up a command, and the options that it takes. */
#include "ui/session/command.h"

#include "ui/output/prose.h"

#include <string.h>

const struct command *const *session_commands(const struct session *session)
{
    return session->frontend->commands;
}

const struct command *command_find(const struct command *const *table, const char *name,
                                   struct error *error)
{
    if (strcmp(name, "exit") == 0)
        name = "quit";
    if (strcmp(name, "?") == 0)
        name = "help";
    struct closest closest = {.typed = name};
    for (const struct command *const *command = table; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        closest_offer(&closest, (*command)->name);
    }
    if (*name == '!')
        error_set(error, ERROR_USAGE, "!COMMAND works only at the interactive prompt");
    else if (closest.best)
        error_set(error, ERROR_USAGE, "there is no command '%s'; did you mean %s?", name,
                  closest.best);
    else
        error_set(error, ERROR_USAGE, "there is no command '%s'; help lists them", name);
    return NULL;
}

const struct command *session_find_command(const struct session *session, const char *name,
                                           struct error *error)
{
    return command_find(session_commands(session), name, error);
}

bool word_is_option(const char *word)
{
    return strncmp(word, "--", 2) == 0 || strcmp(word, "-o") == 0 || strcmp(word, "-h") == 0;
}

static bool names(const char *word, const struct option *option)
{
    const char *name = strcmp(word, "-o") == 0 ? "output" : word + 2;
    size_t length = strcspn(name, "=");
    return strlen(option->name) == length && strncmp(name, option->name, length) == 0;
}

const struct option *command_table_option(const struct command *command)
{
    static const struct option output = {
        "output", "FILE",
        "Saves the table: .csv, .ecsv, .fits or .vot with exact numbers, or .md or .tex with "
        "values rounded to their errors",
        VALUE_FILE, NULL};
    if (!command || !command->settings)
        return NULL;
    const char *used = command->settings;
    if (strncmp(used, "all", 3) == 0 ? strstr(used, "format") != NULL : !strstr(used, "format"))
        return NULL;
    for (const struct option *own = command->options; own && own->name; own++)
        if (strcmp(own->name, output.name) == 0)
            return NULL;
    return &output;
}

const struct option *command_find_option(const struct command *command, const char *word)
{
    if (!word_is_option(word))
        return NULL;
    for (const struct option *own = command ? command->options : NULL; own && own->name; own++)
        if (names(word, own))
            return own;
    const struct option *output = command_table_option(command);
    if (output && names(word, output))
        return output;
    for (int i = 0; i < SETTING_COUNT; i++)
        if (names(word, &setting_rows[i].option))
            return &setting_rows[i].option;
    return NULL;
}
