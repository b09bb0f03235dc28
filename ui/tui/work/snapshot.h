/* A copy of the session's settings and samples, which the screen's thread may read. */
#pragma once

#include "ui/session/session.h"

/* Start from {0}. */
struct snapshot {
    char *texts[SETTING_COUNT]; /* NULL where the default holds; the sample is always named */
    struct settings settings;   /* parsed from these */
    struct dataset sample;
    struct dataset *datasets;
    size_t dataset_count;
    bool quitting;
};

/* Call it on the thread that has the session. It also sets the session's sample, because another
 * program may change the workspace's current one, and commands must mean what the screen shows. */
bool snapshot_take(struct session *session, struct snapshot *snapshot, struct error *error);

/* Whether a result that was made under one holds under the other. */
bool snapshot_same(const struct snapshot *a, const struct snapshot *b);

/* The settings that a command uses with these --axes. */
struct settings snapshot_settings_for(const struct snapshot *snapshot,
                                      const struct axis_list *axes);

void snapshot_free(struct snapshot *snapshot);
