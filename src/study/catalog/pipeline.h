/* Reads several inputs, computes and writes them, on many threads and in bounded memory. An input
 * is read in pieces, by one thread at a time. Any thread computes any piece, and the pieces are
 * written in their order. A thread with nothing to do sleeps. */
#pragma once

#include "base/progress.h"

#include <stddef.h>
#include <stdint.h>

enum piece_status {
    PIECE_READ,
    PIECE_IS_LAST,
    PIECE_DEFERRED, /* none was read: ask again once the inputs before this one have been read */
    PIECE_FAILED,
};

struct reading {
    size_t input;
    bool is_foremost; /* the inputs before it have been read */
    /* The reader sets these. */
    double share; /* of the input that has been read, or NaN */
    int64_t rows; /* read so far */
};

struct pipeline_plan {
    const char *task; /* for the progress */
    size_t input_count;
    /* Pieces start zeroed, and are used again. */
    size_t piece_size;
    /* Each input has its own output. Otherwise the calling thread writes them, one after another.
     */
    bool has_separate_outputs;
    bool only_caller_reads;
    int threads;

    /* Any thread may use the `progress` that these are given, to learn that it should stop. */
    enum piece_status (*read)(void *context, struct reading *reading, void *piece,
                              const struct progress *progress, struct error *error);
    bool (*compute)(void *context, void *piece, const struct progress *progress,
                    struct error *error);
    bool (*write)(void *context, size_t input, const void *piece, bool is_last,
                  struct error *error);
    void (*free_piece)(void *piece);
    void *context;
};

/* When an input with a separate output fails, the inputs before it are still finished. */
bool pipeline_run(const struct pipeline_plan *plan, const struct progress *progress,
                  struct error *error);
