/* Reads a list of pairs: two columns of ids or names, in any table format. */
#pragma once

#include "base/progress.h"

#include <stdint.h>

struct pair_list_visitor {
    /* The texts are trimmed, and may be empty. `place` is the line, or else the row. */
    bool (*visit)(void *context, const char *first, const char *second, int64_t place,
                  struct error *error);
    void *context;
};

/* The columns are the two whose names begin with source_id, or else the only two. Plain text needs
 * no header. `path` may be "-" for standard input. */
bool pair_list_read(const char *path, const struct progress *progress,
                    const struct pair_list_visitor *visitor, struct error *error);
