/* From words to a call: the command, its arguments and options, and the settings. */
#include "ui/output/prose.h"
#include "ui/session/command.h"
#include "ui/session/table_file.h"

#include <stdlib.h>
#include <string.h>

static bool unknown_option(const struct command *command, const char *word, struct error *error)
{
    if (!command)
        return usage_failure(error, "there is no setting %s; help settings lists them", word);
    if (strcmp(word, "--db") == 0)
        return usage_failure(error, "--db can only be given when gaiaprop starts");
    struct closest closest = {.typed = word + 2};
    for (const struct option *own = command->options; own && own->name; own++)
        closest_offer(&closest, own->name);
    for (int i = 0; i < SETTING_COUNT; i++)
        closest_offer(&closest, setting_rows[i].option.name);
    if (closest.best)
        return usage_failure(error, "%s has no option %s; did you mean --%s?", command->name, word,
                             closest.best);
    return usage_failure(error, "%s has no option %s; help %s lists its options", command->name,
                         word, command->name);
}

/* Moves `*at` on to the option's value, if that is a word of its own. */
static bool take_option(struct call *call, const struct words *words, size_t *at,
                        struct error *error)
{
    const char *word = words->items[*at].text, *equals = strchr(word, '='), *value = "";
    const struct option *option = command_find_option(call->command, word);
    if (!option)
        return unknown_option(call->command, word, error);
    if (!option->value && equals)
        return usage_failure(error, "--%s takes no value", option->name);
    if (equals)
        value = equals + 1;
    else if (option->value && *at + 1 < words->count &&
             !command_find_option(call->command, words->items[*at + 1].text))
        value = words->items[++*at].text;
    else if (option->value)
        return usage_failure(error, "%s needs a value: %s", word, option->value);
    call->options[call->option_count++] = (struct given_option){option, value};
    return true;
}

static bool ask_for_help(struct call *call, struct error *error)
{
    call->argument_count = call->command ? 1 : 0;
    call->arguments[0] = call->typed[0] = call->command ? call->command->name : NULL;
    call->option_count = 0;
    return (call->command = session_find_command(call->session, "help", error));
}

static bool sort_words(struct call *call, const struct words *words, struct error *error)
{
    bool options_ended = false;
    for (size_t at = 0; at < words->count; at++) {
        const struct word *word = &words->items[at];
        bool quoted = *word->typed != '-';
        if (options_ended || quoted || !word_is_option(word->text)) {
            if (!call->command) {
                if (!(call->command = session_find_command(call->session, word->text, error)))
                    return false;
                continue;
            }
            call->typed[call->argument_count] = word->typed;
            call->arguments[call->argument_count++] = word->text;
        } else if (strcmp(word->text, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word->text, "--help") == 0 || strcmp(word->text, "-h") == 0) {
            return ask_for_help(call, error);
        } else if (!take_option(call, words, &at, error)) {
            return false;
        }
    }
    return call->command || usage_failure(error, "there is no command here; help lists them");
}

static bool check_argument_count(const struct call *call, struct error *error)
{
    const struct command *command = call->command;
    if (call->argument_count < command->least)
        return usage_failure(error, "%s needs more: %s %s; help %s has examples", command->name,
                             command->name, command->arguments, command->name);
    if (call->argument_count > command->most)
        return usage_failure(error,
                             "%s does not expect '%s'; quote a value that has spaces, and "
                             "see help %s",
                             command->name, call->arguments[command->most], command->name);
    return true;
}

static bool settle_settings(struct call *call, struct error *error)
{
    const char *texts[SETTING_COUNT];
    for (int i = 0; i < SETTING_COUNT; i++) {
        texts[i] = call->session->settings[i];
        for (size_t k = 0; k < call->option_count; k++)
            if (call->options[k].option == &setting_rows[i].option)
                texts[i] = call->options[k].value;
    }
    return settings_parse(texts, &call->settings, error);
}

bool call_parse(struct call *call, const struct words *words, struct error *error)
{
    call->arguments = calloc(words->count + 1, sizeof *call->arguments);
    call->typed = calloc(words->count + 1, sizeof *call->typed);
    call->options = calloc(words->count + 1, sizeof *call->options);
    if (!call->arguments || !call->typed || !call->options)
        return memory_failure(error);
    return sort_words(call, words, error) && check_argument_count(call, error) &&
           settle_settings(call, error);
}

void call_free(struct call *call)
{
    free(call->arguments);
    free(call->typed);
    free(call->options);
    text_free(&call->joined);
    table_file_free(call->table_file);
    result_free(&call->result);
}
