/* For tests of the readers: input that arrives a few bytes at a time, as from a slow pipe. */
#pragma once

#include "table/read/bytes/stream.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct trickle {
    const char *bytes;
    size_t left, step;
};

static inline bool trickle_read(void *state, char *bytes, size_t room, size_t *count,
                                struct error *error)
{
    (void)error;
    struct trickle *trickle = state;
    *count = trickle->left < trickle->step ? trickle->left : trickle->step;
    *count = *count < room ? *count : room;
    memcpy(bytes, trickle->bytes, *count);
    trickle->bytes += *count;
    trickle->left -= *count;
    return true;
}

static inline struct stream *trickle_open(const void *bytes, size_t size, size_t step,
                                          struct error *error)
{
    struct trickle *trickle = malloc(sizeof *trickle);
    if (!trickle)
        abort();
    *trickle = (struct trickle){bytes, size, step};
    return stream_new((struct byte_source){trickle_read, free, trickle}, NAN, NULL, error);
}
