#include "ui/session/session.h"

#include "base/output_file.h"
#include "ui/session/command.h"
#include "ui/session/table_file.h"

#include <stdlib.h>
#include <string.h>

void call_record(struct call *call, const char *key, const char *format, ...)
{
    struct table_about *about = &call->result.about;
    size_t place = 0;
    while (place < about->fact_count && strcmp(about->keys[place], key) != 0)
        place++;
    if (place == TABLE_MOST_FACTS) {
        call->result.data.failed = true;
        return;
    }
    about->fact_count += place == about->fact_count;
    about->keys[place] = key;
    text_truncate(&about->values[place], 0);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&about->values[place], format, arguments);
    va_end(arguments);
}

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
    return ok;
}

void session_use_snapshot(struct session *session, bool uses)
{
    session->uses_snapshot = uses;
    if (session->workspace)
        workspace_release_snapshot(session->workspace);
}

bool session_run_words(struct session *session, const struct words *words, struct error *error)
{
    if (!words->count)
        return true;
    const struct frontend *frontend = session->frontend;
    struct call call = {.session = session, .progress = &frontend->progress};
    bool ok = call_parse(&call, words, error);
    session_use_snapshot(session, true);
    ok = ok && run_call(&call, words, error);
    session_use_snapshot(session, false);
    if (!ok && !call.result.is_partial) {
        struct text notes = call.result.notes;
        call.result.notes = (struct text){0};
        result_free(&call.result);
        call.result.notes = notes;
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

bool data_file_path(const char *name, struct text *path, struct error *error)
{
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (data && *data == '/')
        text_printf(path, "%s/gaiaprop", data);
    else if (home && *home)
        text_printf(path, "%s/.local/share/gaiaprop", home);
    else
        return failure(error, "HOME is not set; name a workspace with --db FILE");
    if (!make_folders(text_string(path), error))
        return false;
    text_printf(path, "/%s", name);
    return !path->failed || memory_failure(error);
}

struct workspace *session_workspace(struct session *session, struct error *error)
{
    if (!session->workspace) {
        const char *path =
            session->workspace_path ? session->workspace_path : getenv("GAIAPROP_DB");
        struct text usual = {0};
        if (path && *path)
            session->workspace = workspace_open(path, error);
        else if (data_file_path("workspace.db", &usual, error))
            session->workspace = workspace_open(usual.bytes, error);
        text_free(&usual);
    }
    if (session->workspace)
        workspace_watch(session->workspace, &session->frontend->progress);
    if (session->workspace && session->uses_snapshot)
        workspace_hold_snapshot(session->workspace);
    return session->workspace;
}

bool session_set(struct session *session, enum setting setting, const char *value,
                 struct error *error)
{
    const char *texts[SETTING_COUNT] = {0};
    struct settings checked;
    texts[setting] = value;
    if (!settings_parse(texts, &checked, error))
        return false;
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy)
        return memory_failure(error);
    free(session->settings[setting]);
    session->settings[setting] = copy;
    return true;
}

bool session_settings(const struct session *session, struct settings *settings, struct error *error)
{
    return settings_parse((const char *const *)session->settings, settings, error);
}

void session_free(struct session *session)
{
    workspace_close(session->workspace);
    for (int i = 0; i < SETTING_COUNT; i++)
        free(session->settings[i]);
}
