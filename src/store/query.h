/* A user's SQL, which may only read. Each dataset goes by its name, and the chosen sample also by
 * `sources`. */
#pragma once

#include "base/cell.h"
#include "store/dataset.h"

struct query_sink {
    void (*column)(void *context, const char *name);
    bool (*row)(void *context, const struct cell *cells, size_t count, struct error *error);
    void *context;
};

bool query_run(struct workspace *workspace, const struct dataset *sample, const char *sql,
               const struct query_sink *sink, struct error *error);
