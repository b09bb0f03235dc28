/* How the session stands: a copy of its settings and samples that the screen's thread may read. */
#pragma once

#include "ui/session/session.h"

/* Start from {0}. */
struct standing {
    char *texts[SETTING_COUNT]; /* NULL where the default holds; the sample is always named */
    struct settings settings;   /* parsed from these */
    struct dataset sample;
    struct dataset *datasets;
    size_t dataset_count;
    bool quitting;
};

/* By the thread that has the session. It also holds the session to the sample, since another
 * program may change the workspace's current one, and commands must mean what the screen shows. */
bool standing_take(struct session *session, struct standing *standing, struct error *error);

/* Whether a result that was made under one holds under the other. */
bool standing_same(const struct standing *a, const struct standing *b);

void standing_free(struct standing *standing);
