#include "ui/tui/standing.h"

#include <stdlib.h>
#include <string.h>

bool standing_take(struct session *session, struct standing *standing, struct error *error)
{
    struct workspace *workspace = session_workspace(session, error);
    standing->quitting = session->quitting;
    if (!workspace ||
        !sample_find(workspace, session->settings[SETTING_SAMPLE], &standing->sample, error) ||
        !datasets_list(workspace, &standing->datasets, &standing->dataset_count, error))
        return false;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *text = i == SETTING_SAMPLE ? standing->sample.name : session->settings[i];
        if (text && !(standing->texts[i] = strdup(text)))
            return memory_failure(error);
    }
    return settings_parse((const char *const *)standing->texts, &standing->settings, error);
}

bool standing_same(const struct standing *a, const struct standing *b)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (i != SETTING_FORMAT && strcmp(a->settings.text[i], b->settings.text[i]) != 0)
            return false;
    return a->sample.id == b->sample.id && a->sample.row_count == b->sample.row_count &&
           strcmp(a->sample.created, b->sample.created) == 0;
}

void standing_free(struct standing *standing)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        free(standing->texts[i]);
    free(standing->datasets);
    *standing = (struct standing){0};
}
