#include "table/read/bytes/gzip.h"

#include "table/read/bytes/inflater.h"
#include "table/read/read_limits.h"

#include <stdlib.h>

enum { HEADER_SIGHT = 4096 }; /* ISA-L checks a header's own CRC only if it comes in one piece */

struct gzip {
    struct stream *packed;
    struct inflater *inflater;
    bool between_members; /* files joined by cat are one gzip file of several members */
};

static bool corrupt_failure(const char *fault, struct error *error)
{
    return failure(error, "the gzip data are corrupt (%s); fetch or copy the file again", fault);
}

/* Stays between members if none follows. */
static bool find_member(struct gzip *gzip, struct error *error)
{
    struct stream *packed = gzip->packed;
    do {
        while (packed->at < packed->end && *packed->at == '\0') /* padding, as tape tools add */
            packed->at++;
        if (!stream_fill(packed, HEADER_SIGHT, error))
            return false;
    } while (stream_starts_with(packed, "", 1));
    gzip->between_members = stream_available(packed) == 0;
    inflater_restart(gzip->inflater);
    return gzip->between_members || stream_starts_with(packed, "\x1f", 1) ||
           corrupt_failure("other data follow them", error);
}

static bool read_gzip(void *state, char *bytes, size_t room, size_t *count, struct error *error)
{
    struct gzip *gzip = state;
    for (*count = 0; *count == 0;) {
        if (!(gzip->between_members ? find_member(gzip, error)
                                    : stream_fill(gzip->packed, 1, error)))
            return false;
        if (gzip->between_members)
            break;
        bool is_drained = stream_available(gzip->packed) == 0;
        struct inflated inflated = inflater_run(gzip->inflater, gzip->packed, bytes, room);
        if (inflated.status == INFLATE_CORRUPT)
            return corrupt_failure(inflated.fault, error);
        if (inflated.status == INFLATE_GOES_ON && inflated.count == 0 && is_drained)
            return failure(error, "the gzip data are truncated; fetch or copy the file again");
        gzip->between_members = inflated.status == INFLATE_MEMBER_ENDED;
        *count = inflated.count;
    }
    return true;
}

static void close_gzip(void *state)
{
    struct gzip *gzip = state;
    inflater_free(gzip->inflater);
    free(gzip);
}

static bool add_gzip_layer(struct stream **stream, struct error *error)
{
    struct gzip *gzip = malloc(sizeof *gzip);
    if (gzip)
        *gzip = (struct gzip){*stream, inflater_new(), true};
    if (!gzip || !gzip->inflater) {
        free(gzip);
        return memory_failure(error);
    }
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
