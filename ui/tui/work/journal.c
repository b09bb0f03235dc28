#include "ui/tui/work/journal.h"

#include "ui/session/command.h"

#include <string.h>

void spell_set(struct text *line, enum setting setting, const char *value)
{
    text_printf(line, "set %s ", setting_rows[setting].option.name);
    word_quote(line, *value ? value : "default");
}

static void end_command(struct journal *journal)
{
    text_append(&journal->script, "\n");
    journal->looks_start = journal->script.length;
    journal->last_view = NULL;
}

static bool differs(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "") != 0;
}

void journal_add_changes(struct journal *journal, const struct snapshot *before,
                         const struct snapshot *after)
{
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (!differs(before->texts[i], after->texts[i]))
            continue;
        if (i == SETTING_SAMPLE) {
            text_append(&journal->script, "use ");
            word_quote(&journal->script, after->sample.name);
        } else {
            spell_set(&journal->script, i, after->texts[i] ? after->texts[i] : "");
        }
        end_command(journal);
    }
}

void journal_start(struct journal *journal, const struct snapshot *snapshot)
{
    text_append(&journal->script,
                "# Saved from gaiaprop's full screen. `gaiaprop source FILE` runs it.\n");
    journal_add_changes(journal, &(struct snapshot){0}, snapshot);
}

/* A command that stored a sample would refuse to store it a second time. */
static bool needs_replace(const struct journal *journal, const struct words *words)
{
    struct error ignored;
    const struct command *command = command_find(journal->commands, words->items[0].text, &ignored);
    for (size_t i = 1; i < words->count; i++)
        if (strcmp(words->items[i].text, "--replace") == 0 ||
            strcmp(words->items[i].text, "--append") == 0)
            return false;
    return command && command_find_option(command, "--replace");
}

void journal_add_command(struct journal *journal, const char *line)
{
    struct words words = {0};
    struct error ignored;
    if (words_split(line, &words, &ignored) && words.count) {
        for (size_t i = 0; i < words.count; i++)
            text_printf(&journal->script, "%s%s%s", i ? " " : "", words.items[i].typed,
                        !i && needs_replace(journal, &words) ? " --replace" : "");
        end_command(journal);
    }
    words_free(&words);
}

static bool has_look(const struct journal *journal, const char *line)
{
    size_t length = strlen(line);
    for (const char *at = journal->script.bytes + journal->looks_start; *at;
         at += strcspn(at, "\n") + 1)
        if (strncmp(at, line, length) == 0 && at[length] == '\n')
            return true;
    return false;
}

void journal_add_look(struct journal *journal, const void *view, const char *line)
{
    struct text *script = &journal->script;
    if (script->failed || has_look(journal, line))
        return;
    const char *options = strstr(line, " --");
    size_t stem = options ? (size_t)(options - line) : strlen(line);
    const char *last = script->bytes + journal->last_start;
    if (view == journal->last_view && strncmp(last, line, stem) == 0 && strchr(" \n", last[stem]))
        text_truncate(script, journal->last_start);
    journal->last_view = view;
    journal->last_start = script->length;
    text_printf(script, "%s\n", line);
}
