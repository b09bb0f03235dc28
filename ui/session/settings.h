/* The settings: each is --NAME VALUE on one command, or `set NAME VALUE` from then on. */
#pragma once

#include "axes/galaxy.h"
#include "base/list.h"
#include "base/parse.h"
#include "store/run.h"
#include "ui/output/grid.h"
#include "ui/session/option.h"

enum setting {
    SETTING_SAMPLE,
    SETTING_METHODS,
    SETTING_REFERENCE,
    SETTING_BINS,
    SETTING_PER_BIN,
    SETTING_FRAME,
    SETTING_SUN,
    SETTING_CORRECTIONS,
    SETTING_WHERE,
    SETTING_SEED,
    SETTING_THREADS,
    SETTING_KERNEL,
    SETTING_FORMAT,
    SETTING_PRIOR,
    SETTING_LSR,
    SETTING_POTENTIAL,
    SETTING_ORBIT_TIME,
    SETTING_PAGER,
    SETTING_COUNT,
};

struct settings {
    const char *text[SETTING_COUNT]; /* borrowed; the rest is parsed from these */
    const char *sample;              /* NULL for the current one */
    struct method_list methods;
    struct method reference;
    struct bins bins;
    int64_t per_bin;
    enum frame_kind frame;
    struct galaxy galaxy;
    struct prior prior;
    unsigned corrections;
    const char *where; /* NULL for none */
    uint64_t seed;
    int threads;
    const struct kernel *kernel;
    enum format format;
    bool pager;
};

struct setting_row {
    struct option option;
    const char *initial;
    bool (*parse)(const char *text, struct settings *settings, struct error *error);
};

extern const struct setting_row setting_rows[SETTING_COUNT];

/* Whether the user has left the setting alone. */
static inline bool setting_is_default(const struct settings *settings, enum setting setting)
{
    return settings->text[setting] == setting_rows[setting].initial;
}

/* −1 if no setting has this name. */
int setting_find(const char *name);

/* A NULL among `texts` stands for that setting's default. */
bool settings_parse(const char *const texts[SETTING_COUNT], struct settings *settings,
                    struct error *error);
