#include "table/read/bytes/stream.h"

#include "table/read/read_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 128 * 1024, /* stays in the cache */
    MOST_UNATTENDED = 2 * LONGEST_ROW,
};

struct stream *stream_new(struct byte_source source, double size, const struct progress *progress,
                          struct error *error)
{
    struct stream *stream = malloc(sizeof *stream);
    char *buffer = calloc(FIRST_CAPACITY + STREAM_PADDING, 1);
    if (!stream || !buffer) {
        free(stream);
        free(buffer);
        source.close(source.state);
        (void)memory_failure(error);
        return NULL;
    }
    *stream = (struct stream){.at = buffer,
                              .end = buffer,
                              .source = source,
                              .buffer = buffer,
                              .capacity = FIRST_CAPACITY,
                              .size = size,
                              .progress = progress};
    return stream;
}

bool stream_add_layer(struct stream **stream, struct byte_source source, struct error *error)
{
    struct stream *layer = stream_new(source, NAN, (*stream)->progress, error);
    if (!layer)
        return false;
    layer->below = *stream;
    (*stream)->progress = NULL;
    *stream = layer;
    return true;
}

/* Moves the window to the start of a buffer that holds at least `count` bytes. */
static bool make_room(struct stream *stream, size_t count, struct error *error)
{
    size_t available = stream_available(stream);
    if (stream->at != stream->buffer)
        memmove(stream->buffer, stream->at, available);
    char *buffer = stream->buffer;
    if (count > stream->capacity && (buffer = realloc(buffer, 2 * count + STREAM_PADDING))) {
        stream->buffer = buffer;
        stream->capacity = 2 * count;
    }
    stream->at = stream->buffer;
    stream->end = stream->buffer + available;
    return buffer || memory_failure(error);
}

static bool read_more(struct stream *stream, struct error *error)
{
    size_t available = stream_available(stream), count = 0;
    char *room = stream->buffer + available;
    if (!stream->source.read(stream->source.state, room, stream->capacity - available, &count,
                             error))
        return false;
    memset(room + count, 0, STREAM_PADDING);
    stream->end += count;
    stream->finished = count == 0;
    stream->delivered += (double)count;
    stream->unattended += count;
    if (stream->unattended < MOST_UNATTENDED)
        return true;
    stream->unattended = 0;
    return progress_report(stream->progress, "reading", 0, 0, error);
}

bool stream_fill(struct stream *stream, size_t count, struct error *error)
{
    if (stream_available(stream) >= count || stream->finished)
        return true;
    if (!make_room(stream, count + STREAM_LEAST_ROOM, error))
        return false;
    while (stream_available(stream) < count && !stream->finished)
        if (!read_more(stream, error))
            return false;
    return true;
}

bool stream_skip(struct stream *stream, uint64_t *count, struct error *error)
{
    while (*count > stream_available(stream)) {
        *count -= stream_available(stream);
        stream->at = stream->end;
        if (stream->finished)
            return true;
        if (!stream_fill(stream, 1, error))
            return false;
    }
    stream->at += *count;
    *count = 0;
    return true;
}

bool stream_drain(struct stream *stream, struct error *error)
{
    uint64_t everything = UINT64_MAX;
    return stream_skip(stream, &everything, error);
}

bool stream_starts_with(const struct stream *stream, const char *bytes, size_t count)
{
    return stream_available(stream) >= count && memcmp(stream->at, bytes, count) == 0;
}

const char *stream_path(const struct stream *stream)
{
    while (stream->below)
        stream = stream->below;
    return stream->path;
}

double stream_share_read(const struct stream *stream)
{
    while (stream->below)
        stream = stream->below;
    double share = (stream->delivered - (double)stream_available(stream)) / stream->size;
    return share > 1 ? 1 : share;
}

void stream_close(struct stream *stream)
{
    while (stream) {
        struct stream *below = stream->below;
        stream->source.close(stream->source.state);
        free(stream->buffer);
        free(stream->path);
        free(stream);
        stream = below;
    }
}
