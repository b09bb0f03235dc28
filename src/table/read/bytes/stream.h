/* A window that slides over the input's bytes. Layers, such as gzip, stack beneath it. */
#pragma once

#include "base/progress.h"

#include <stddef.h>
#include <stdint.h>

enum {
    STREAM_PADDING = 64,   /* may be read beyond a window's end, so that scanners can take blocks */
    STREAM_LEAST_ROOM = 4, /* that a source is offered: enough for any character */
};

struct byte_source {
    /* Gives up to `room` bytes, and a `count` of 0 only at the end. */
    bool (*read)(void *state, char *bytes, size_t room, size_t *count, struct error *error);
    void (*close)(void *state);
    void *state;
};

struct stream {
    const char *at, *end; /* the window: consume by moving `at` */
    bool finished;        /* nothing follows `end` */
    struct byte_source source;
    char *buffer;
    size_t capacity;
    char *path;                      /* of the file that this reads directly, or NULL */
    struct stream *below;            /* what this layer decodes, or NULL */
    double size, delivered;          /* of the source, in bytes; the size is NaN if unknown */
    const struct progress *progress; /* may be NULL */
    size_t unattended;               /* bytes read since the caller last had a chance to cancel */
};

/* Takes over `source`, also on failure. */
struct stream *stream_new(struct byte_source source, double size, const struct progress *progress,
                          struct error *error);

/* `path` may be "-" for standard input. */
struct stream *stream_open_file(const char *path, const struct progress *progress,
                                struct error *error);

struct stream *stream_open_memory(const void *bytes, size_t size, const struct progress *progress,
                                  struct error *error);

/* Replaces `*stream` by a layer whose `source` decodes it. Takes over `source`, also on failure. */
bool stream_add_layer(struct stream **stream, struct byte_source source, struct error *error);

static inline size_t stream_available(const struct stream *stream)
{
    return (size_t)(stream->end - stream->at);
}

/* Widens the window to `count` bytes, or to all that remain. It may move. */
bool stream_fill(struct stream *stream, size_t count, struct error *error);

/* Consumes `count` bytes, or all that remain, and leaves in `count` how many were lacking. */
bool stream_skip(struct stream *stream, uint64_t *count, struct error *error);

/* Consumes the rest, so that the layers check it. */
bool stream_drain(struct stream *stream, struct error *error);

bool stream_starts_with(const struct stream *stream, const char *bytes, size_t count);

/* Of the file beneath all the layers, or NULL. */
const char *stream_path(const struct stream *stream);

/* 0 to 1, or NaN. */
double stream_share_read(const struct stream *stream);

/* Closes the layers below too. Accepts NULL. */
void stream_close(struct stream *stream);
