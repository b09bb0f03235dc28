/* Parses and completes any bytes as a command line. No command is run. */
#include "ui/help/complete.h"
#include "ui/output/prose.h"
#include "ui/session/command.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_quoting(const char *text)
{
    struct text line = {0};
    struct words words = {0};
    word_quote(&line, text);
    if (!words_split(line.bytes, &words, &(struct error){0}) || words.count != 1 ||
        strcmp(words.items[0].text, text) != 0)
        abort();
    words_free(&words);
    text_free(&line);
}

static void parse(struct session *session, const char *line)
{
    struct words words = {0};
    struct call call = {.session = session};
    struct study study;
    struct error error;
    if (words_split(line, &words, &error) && call_parse(&call, &words, &error) &&
        call_study_of_files(&call, &study, &error)) {
        struct source source = source_blank();
        struct star star;
        source.value[INPUT_RA] = source.value[INPUT_DEC] = source.value[INPUT_PARALLAX] = 1;
        if (study_prepare(&study, &source, &star) == DEFECT_NONE && !isfinite(star_fraction(&star)))
            abort();
        bins_label(&call.settings.bins, 0);
        call_joined(&call, 0, true);
        call_fraction(&call, "mean", &(double){0}, &error);
        call_whole_number(&call, "limit", 0, 9, &(int64_t){0}, &error);
    }
    call_free(&call);
    words_free(&words);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct frontend silent = {.commands = commands};
    static struct session session = {.frontend = &silent, .workspace_path = ":memory:"};
    char *line = strndup((const char *)bytes, size);
    check_quoting(line);
    parse(&session, line);

    struct completions completions = complete_line(&session, line);
    if (completions.start > strlen(line))
        abort();
    completions_free(&completions);

    struct text wrapped = {0};
    prose_wrap(&wrapped, line, 20);
    text_free(&wrapped);
    free(line);
    return 0;
}
