/* Runs one command, from its words to the showing of its result. */
#include "ui/session/command.h"
#include "ui/session/table_file.h"

#include <string.h>

/* With the session's settings spelled out, so that the line repeats the work anywhere. */
static void record_command(struct call *call, const struct words *words)
{
    struct text line = {0};
    text_append(&line, "gaiaprop");
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (call->session->settings[i]) {
            text_printf(&line, " --%s ", setting_rows[i].option.name);
            word_quote(&line, call->session->settings[i]);
        }
    }
    for (size_t i = 0; i < words->count; i++) {
        text_append(&line, " ");
        word_quote(&line, words->items[i].text);
    }
    call_record(call, "creator", "gaiaprop %s", GAIAPROP_VERSION);
    call_record(call, "command", "%s", text_string(&line));
    text_free(&line);
}

static bool run_call(struct call *call, const struct words *words, struct error *error)
{
    const char *path = command_table_option(call->command) ? call_option(call, "output") : NULL;
    if (path)
        call->settings.format = FORMAT_CSV;
    call->result.format = call->settings.format;
    call->result.data.threads = call->settings.threads;
    if (path && strcmp(path, "-") != 0) {
        if (!(call->table_file = table_file_open(path, error)))
            return false;
        record_command(call, words);
    }
    bool ok = call->command->run(call, error);
    if (call->table_file && (ok || call->result.is_partial) &&
        !table_file_finish(call->table_file, call->command->name, &call->result, call->progress,
                           error))
        ok = call->result.is_partial = false;
    if (call->result.asides.length)
        text_append(&call->result.notes, call->result.asides.bytes);
    return ok;
}

bool session_run_words(struct session *session, const struct words *words, struct error *error)
{
    if (!words->count)
        return true;
    const struct frontend *frontend = session->frontend;
    struct call call = {.session = session, .progress = &frontend->progress};
    bool ok = call_parse(&call, words, error);
    bool may_page = call.result.may_page = ok && session_may_page(session, &call.settings);
    session_use_snapshot(session, true);
    ok = ok && run_call(&call, words, error);
    session_use_snapshot(session, false);
    if (!ok && !call.result.is_partial) {
        struct text notes = call.result.notes;
        call.result.notes = (struct text){0};
        result_free(&call.result);
        call.result = (struct result){.notes = notes, .may_page = may_page};
    }
    struct error later;
    ok = frontend->present(frontend->context, &call.result, true, ok ? error : &later) && ok;
    call_free(&call);
    return ok;
}

bool session_run_line(struct session *session, const char *line, struct error *error)
{
    struct words words = {0};
    bool ok = words_split(line, &words, error) && session_run_words(session, &words, error);
    words_free(&words);
    return ok;
}
