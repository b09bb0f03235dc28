#include "ui/session/session.h"

#include "base/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void session_use_snapshot(struct session *session, bool uses)
{
    session->uses_snapshot = uses;
    if (session->workspace)
        workspace_release_snapshot(session->workspace);
}

bool session_may_page(const struct session *session, const struct settings *settings)
{
    return settings->pager && (!session->script_depth || session->is_narrated);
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

bool session_change_folder(struct session *session, const char *path, struct error *error)
{
    if (!session->first_folder)
        session->first_folder = getcwd(NULL, 0);
    return chdir(path) == 0 ||
           failure(error, "cannot go to the folder %s: %s", path, strerror(errno));
}

/* By its full path, so that it is still found after a change of folder. */
static bool locate_workspace(const struct session *session, struct text *path, struct error *error)
{
    const char *named = session->workspace_path ? session->workspace_path : getenv("GAIAPROP_DB");
    if (!named || !*named)
        return data_file_path("workspace.db", path, error);
    char *here = getcwd(NULL, 0);
    const char *start = session->first_folder ? session->first_folder : here;
    if (start && *named != '/' && strcmp(named, ":memory:") != 0)
        text_printf(path, "%s/", start);
    text_append(path, named);
    free(here);
    return !path->failed || memory_failure(error);
}

struct workspace *session_workspace(struct session *session, struct error *error)
{
    struct text path = {0};
    if (!session->workspace && locate_workspace(session, &path, error))
        session->workspace = workspace_open(path.bytes, error);
    text_free(&path);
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
    free(session->first_folder);
    for (int i = 0; i < SETTING_COUNT; i++)
        free(session->settings[i]);
}
