#include "ui/commands/describe.h"

#include <stdio.h>
#include <string.h>

static struct phrase phrase_from(struct text *text)
{
    struct phrase phrase;
    struct text printable = {0};
    text_append_printable(&printable, text_string(text), false);
    if (snprintf(phrase.text, sizeof phrase.text, "%s", text_string(&printable)) >=
        (int)sizeof phrase.text)
        memcpy(phrase.text + sizeof phrase.text - 4, "...", 4);
    text_free(&printable);
    text_free(text);
    return phrase;
}

struct phrase describe_sample(const char *name, unsigned releases)
{
    struct text text = {0};
    text_printf(&text, "'%s'", name);
    if (releases) {
        text_append(&text, " (");
        releases_spell(releases, &text);
        text_append(&text, ")");
    }
    return phrase_from(&text);
}

void append_what_if(const struct call *call, struct text *text)
{
    for (size_t i = 0; i < call->option_count; i++)
        if (strcmp(call->options[i].option->name, "with") == 0)
            text_printf(text, ", with %s", call->options[i].value);
}

struct phrase describe_selection(const struct call *call, const struct study *study,
                                 unsigned releases)
{
    struct text text = {0};
    text_printf(&text, "sample %s", describe_sample(study->sample.name, releases).text);
    if (study->where)
        text_printf(&text, ", where %s", study->where);
    append_what_if(call, &text);
    return phrase_from(&text);
}

struct phrase describe_subject(const struct call *call, const struct subject *subject)
{
    struct text text = {0};
    subject_title(subject, &text);
    if (*subject->sample)
        append_what_if(call, &text);
    return phrase_from(&text);
}

void note_if_simulated(struct call *call, unsigned releases)
{
    bool titled = call->result.format == FORMAT_TABLE && call->result.display.bytes;
    if (releases_include_simulated(releases) && !titled)
        text_append(&call->result.notes, releases == 1U << RELEASE_SIMULATED
                                             ? "These stars are simulated.\n"
                                             : "Some of these stars are simulated.\n");
}
