#include "ui/tui/standing.h"

#include <stdlib.h>
#include <string.h>

bool standing_take(struct session *session, struct standing *standing, struct error *error)
{
    struct workspace *workspace = session_workspace(session, error);
    standing->quitting = session->quitting;
    if (!workspace ||
        !sample_find(workspace, session->settings[SETTING_SAMPLE], &standing->sample, error) ||
        !datasets_list(workspace, &standing->datasets, &standing->dataset_count, error) ||
        !session_set(session, SETTING_SAMPLE, standing->sample.name, error))
        return false;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *text = session->settings[i];
        if (text && !(standing->texts[i] = strdup(text)))
            return memory_failure(error);
    }
    return settings_parse((const char *const *)standing->texts, &standing->settings, error);
}

static bool has_samples_of(const struct standing *standing, const struct standing *other)
{
    for (size_t i = 0; i < other->dataset_count; i++) {
        const struct dataset *wanted = &other->datasets[i];
        bool found = wanted->is_catalog;
        for (size_t k = 0; k < standing->dataset_count; k++)
            found |= standing->datasets[k].id == wanted->id &&
                     standing->datasets[k].row_count == wanted->row_count;
        if (!found)
            return false;
    }
    return true;
}

bool standing_same(const struct standing *a, const struct standing *b)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (i != SETTING_FORMAT && strcmp(a->settings.text[i], b->settings.text[i]) != 0)
            return false;
    /* A star may come from any sample. One that is replaced gets a new id. */
    return has_samples_of(a, b) && has_samples_of(b, a);
}

void standing_free(struct standing *standing)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        free(standing->texts[i]);
    free(standing->datasets);
    *standing = (struct standing){0};
}
