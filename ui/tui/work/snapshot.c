#include "ui/tui/work/snapshot.h"

#include "study/model.h"

#include <stdlib.h>
#include <string.h>

bool snapshot_take(struct session *session, struct snapshot *snapshot, struct error *error)
{
    struct workspace *workspace = session_workspace(session, error);
    snapshot->quitting = session->quitting;
    if (!workspace ||
        !sample_find(workspace, session->settings[SETTING_SAMPLE], &snapshot->sample, error) ||
        !datasets_list(workspace, &snapshot->datasets, &snapshot->dataset_count, error) ||
        !session_set(session, SETTING_SAMPLE, snapshot->sample.name, error))
        return false;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *text = session->settings[i];
        if (text && !(snapshot->texts[i] = strdup(text)))
            return memory_failure(error);
    }
    return settings_parse((const char *const *)snapshot->texts, &snapshot->settings, error);
}

static bool has_samples_of(const struct snapshot *snapshot, const struct snapshot *other)
{
    for (size_t i = 0; i < other->dataset_count; i++) {
        const struct dataset *wanted = &other->datasets[i];
        bool found = wanted->is_catalog;
        for (size_t k = 0; k < snapshot->dataset_count; k++)
            found |= snapshot->datasets[k].id == wanted->id &&
                     snapshot->datasets[k].row_count == wanted->row_count;
        if (!found)
            return false;
    }
    return true;
}

bool snapshot_same(const struct snapshot *a, const struct snapshot *b)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (i != SETTING_FORMAT && i != SETTING_PAGER &&
            strcmp(a->settings.text[i], b->settings.text[i]) != 0)
            return false;
    /* A star may come from any sample. One that is replaced gets a new id. */
    return has_samples_of(a, b) && has_samples_of(b, a);
}

struct settings snapshot_settings_for(const struct snapshot *snapshot, const struct axis_list *axes)
{
    struct settings settings = snapshot->settings;
    model_limit_methods(axes, snapshot->texts[SETTING_METHODS] ? NULL : &settings.methods,
                        snapshot->texts[SETTING_REFERENCE] ? NULL : &settings.reference);
    return settings;
}

void snapshot_free(struct snapshot *snapshot)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        free(snapshot->texts[i]);
    free(snapshot->datasets);
    *snapshot = (struct snapshot){0};
}
