/* Inflates one gzip member after another, and checks each one's CRC and length. The build takes
 * inflater_isal.c where ISA-L is installed, and else the slower inflater_zlib.c. */
#pragma once

#include "table/read/bytes/stream.h"

struct inflater;

/* NULL if memory ran out. */
struct inflater *inflater_new(void);

/* Prepares for the next member. */
void inflater_restart(struct inflater *inflater);

enum inflate_status { INFLATE_GOES_ON, INFLATE_MEMBER_ENDED, INFLATE_CORRUPT };

struct inflated {
    enum inflate_status status;
    size_t count;      /* of the bytes that it gave */
    const char *fault; /* for INFLATE_CORRUPT */
};

/* Consumes what it can of the window of `packed`, and gives at most `room` bytes. */
struct inflated inflater_run(struct inflater *inflater, struct stream *packed, char *bytes,
                             size_t room);

/* Accepts NULL. */
void inflater_free(struct inflater *inflater);
