#include "table/read/bytes/inflater.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WRAPPER = 16 }; /* added to zlib's window bits */

struct inflater {
    z_stream zlib;
};

struct inflater *inflater_new(void)
{
    struct inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater && inflateInit2(&inflater->zlib, MAX_WBITS + GZIP_WRAPPER) == Z_OK)
        return inflater;
    free(inflater);
    return NULL;
}

void inflater_restart(struct inflater *inflater)
{
    inflateReset(&inflater->zlib);
}

struct inflated inflater_run(struct inflater *inflater, struct stream *packed, char *bytes,
                             size_t room)
{
    z_stream *zlib = &inflater->zlib;
    zlib->next_in = (const Bytef *)packed->at;
    zlib->avail_in = (uInt)stream_available(packed);
    zlib->next_out = (Bytef *)bytes;
    zlib->avail_out = (uInt)room;
    int status = inflate(zlib, Z_NO_FLUSH);
    packed->at = (const char *)zlib->next_in;
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        return (struct inflated){INFLATE_CORRUPT, 0, zlib->msg ? zlib->msg : zError(status)};
    return (struct inflated){status == Z_STREAM_END ? INFLATE_MEMBER_ENDED : INFLATE_GOES_ON,
                             room - zlib->avail_out, NULL};
}

void inflater_free(struct inflater *inflater)
{
    if (inflater)
        inflateEnd(&inflater->zlib);
    free(inflater);
}
