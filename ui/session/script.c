#include "ui/session/script.h"

#include "ui/output/prose.h"

#include <errno.h>
#include <string.h>

enum { DEEPEST_NESTING = 16, LONGEST_LINE = 1 << 20 };

static bool is_pause(const char *line)
{
    return strcmp(line, "pause") == 0 || strncmp(line, "pause ", strlen("pause ")) == 0;
}

/* A long list of changes is spelled out once, so that its repeats do not bury the results. */
static void echo_command(const char *line, struct text *last_changes, struct text *out)
{
    const char *changes = strstr(line, " --with ");
    if (changes && strlen(changes) > PAGE_WIDTH &&
        strcmp(changes, text_string(last_changes)) == 0) {
        prose_paragraph(out, "gaiaprop> %.*s --with ... (as before)", (int)(changes - line), line);
        return;
    }
    prose_paragraph(out, "%s%s", *line ? "gaiaprop> " : "", line);
    if (changes) {
        text_truncate(last_changes, 0);
        text_append(last_changes, changes);
    }
}

static bool echo_line(struct session *session, const char *line, struct text *last_changes,
                      struct error *error)
{
    struct settings settings;
    if (is_pause(line))
        return true;
    if (!session_settings(session, &settings, error))
        return false;
    struct result result = {.voice = *line == '#' ? VOICE_NARRATOR : VOICE_TYPIST,
                            .may_page = session_may_page(session, &settings)};
    if (*line == '#')
        text_printf(&result.display, "%s\n", line + 1 + (line[1] == ' '));
    else
        echo_command(line, last_changes, &result.display);
    bool ok = session->frontend->present(session->frontend->context, &result, true, error);
    result_free(&result);
    return ok;
}

/* At the end of the file, the line is empty and feof() is true. */
static bool read_line(FILE *file, struct text *line, struct error *error)
{
    text_truncate(line, 0);
    for (int byte; (byte = getc(file)) != EOF && byte != '\n';) {
        if (byte == '\0' || line->length == LONGEST_LINE)
            return usage_failure(error, "this is not a line of text; a script holds commands, so "
                                        "use load to read data");
        text_append_bytes(line, &(char){(char)byte}, 1);
    }
    if (line->length && line->bytes[line->length - 1] == '\r')
        text_truncate(line, line->length - 1);
    if (ferror(file) && errno == EINTR)
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    else if (ferror(file))
        error_set(error, ERROR_FAILED, "cannot read it: %s", strerror(errno));
    return !ferror(file) && (!line->failed || memory_failure(error));
}

static bool run_line(struct session *session, const char *line, bool echo,
                     struct text *last_changes, struct error *error)
{
    const char byte_order_mark[] = "\xef\xbb\xbf";
    if (strncmp(line, byte_order_mark, strlen(byte_order_mark)) == 0)
        line += strlen(byte_order_mark);
    return progress_report(&session->frontend->progress, NULL, 0, 0, error) &&
           (!echo || echo_line(session, line, last_changes, error)) &&
           session_run_line(session, line, error);
}

bool script_run(struct session *session, FILE *file, const char *label, bool echo,
                struct error *error)
{
    if (session->script_depth == DEEPEST_NESTING)
        return failure(error, "scripts are nested %d deep; does one source itself?",
                       DEEPEST_NESTING);
    bool was_narrated = session->is_narrated;
    session->is_narrated |= echo;
    session->script_depth++;
    struct text line = {0}, last_changes = {0};
    bool ok = true;
    for (long number = 1; ok && !session->quitting && !feof(file); number++) {
        ok = read_line(file, &line, error) &&
             ((feof(file) && !line.length) ||
              run_line(session, text_string(&line), echo, &last_changes, error));
        if (!ok && error->kind != ERROR_INTERRUPTED)
            error_locate(error, "%s:%ld", label, number);
    }
    text_free(&line);
    text_free(&last_changes);
    session->script_depth--;
    session->is_narrated = was_narrated;
    return ok;
}
