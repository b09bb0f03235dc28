/* How long work says where it is, and learns that it should stop. */
#pragma once

#include "base/error.h"

struct progress {
    /* Called some tens of times per second, by the thread that started the work. `total` is 0 when
     * it is unknown, and `task` is NULL when the work only asks whether to go on. Returns false to
     * cancel. */
    bool (*report)(void *context, const char *task, double done, double total);
    void *context;
};

/* False, with `error` set, once the work is cancelled. `progress` may be NULL. */
static inline bool progress_report(const struct progress *progress, const char *task, double done,
                                   double total, struct error *error)
{
    if (!progress || !progress->report || progress->report(progress->context, task, done, total))
        return true;
    error_set(error, ERROR_INTERRUPTED, "interrupted");
    return false;
}
