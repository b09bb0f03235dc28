#include "table/read/bytes/gzip.h"

#include "table/read/read_limits.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WRAPPER = 16 }; /* added to zlib's window bits */

struct gzip {
    struct stream *packed;
    z_stream zlib;
    bool between_members; /* files joined by cat are one gzip file of several members */
};

static bool inflate_some(struct gzip *gzip, struct error *error)
{
    struct stream *packed = gzip->packed;
    if (gzip->between_members) {
        while (packed->at < packed->end && *packed->at == '\0') /* padding, as tape tools add */
            packed->at++;
        if (packed->at == packed->end)
            return true;
        inflateReset(&gzip->zlib);
    }
    gzip->zlib.next_in = (const Bytef *)packed->at;
    gzip->zlib.avail_in = (uInt)stream_available(packed);
    int status = inflate(&gzip->zlib, Z_NO_FLUSH);
    packed->at = (const char *)gzip->zlib.next_in;
    gzip->between_members = status == Z_STREAM_END;
    if (status == Z_OK || status == Z_STREAM_END)
        return true;
    if (status == Z_BUF_ERROR)
        return failure(error, "the gzip data are truncated; fetch or copy the file again");
    return failure(error, "the gzip data are corrupt (%s); fetch or copy the file again",
                   gzip->zlib.msg ? gzip->zlib.msg : zError(status));
}

static bool read_gzip(void *state, char *bytes, size_t room, size_t *count, struct error *error)
{
    struct gzip *gzip = state;
    gzip->zlib.next_out = (Bytef *)bytes;
    gzip->zlib.avail_out = (uInt)room;
    while (gzip->zlib.avail_out == room) {
        if (!stream_fill(gzip->packed, 1, error))
            return false;
        if (gzip->between_members && stream_available(gzip->packed) == 0)
            break;
        if (!inflate_some(gzip, error))
            return false;
    }
    *count = room - gzip->zlib.avail_out;
    return true;
}

static void close_gzip(void *state)
{
    struct gzip *gzip = state;
    inflateEnd(&gzip->zlib);
    free(gzip);
}

static bool add_gzip_layer(struct stream **stream, struct error *error)
{
    struct gzip *gzip = calloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->zlib, MAX_WBITS + GZIP_WRAPPER) != Z_OK) {
        free(gzip);
        return memory_failure(error);
    }
    gzip->packed = *stream;
    return stream_add_layer(stream, (struct byte_source){read_gzip, close_gzip, gzip}, error);
}

bool gzip_unwrap(struct stream **stream, struct error *error)
{
    for (int layers = 0; stream_fill(*stream, 2, error); layers++) {
        if (!stream_starts_with(*stream, "\x1f\x8b", 2))
            return true;
        if (layers == MOST_GZIP_LAYERS)
            return failure(error, "it is gzipped more than %d times over, the limit; unpack it",
                           MOST_GZIP_LAYERS);
        if (!add_gzip_layer(stream, error))
            break;
    }
    return false;
}
