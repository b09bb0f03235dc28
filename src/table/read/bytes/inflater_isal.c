#include "table/read/bytes/inflater.h"

#include <isa-l/igzip_lib.h>
#include <stdlib.h>

struct inflater {
    struct inflate_state state;
    /* Kept here because isal_inflate() forgets a header that arrives in pieces. */
    struct isal_gzip_header header;
    bool has_header;
};

struct inflater *inflater_new(void)
{
    struct inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater)
        inflater_restart(inflater);
    return inflater;
}

void inflater_restart(struct inflater *inflater)
{
    isal_inflate_init(&inflater->state);
    inflater->state.crc_flag = ISAL_GZIP_NO_HDR_VER; /* which does verify the trailer */
    isal_gzip_header_init(&inflater->header);
    inflater->has_header = false;
}

struct inflated inflater_run(struct inflater *inflater, struct stream *packed, char *bytes,
                             size_t room)
{
    struct inflate_state *state = &inflater->state;
    state->next_in = (uint8_t *)packed->at; /* which it only reads */
    state->avail_in = (uint32_t)stream_available(packed);
    state->next_out = (uint8_t *)bytes;
    state->avail_out = (uint32_t)room;
    int status = inflater->has_header ? isal_inflate(state)
                                      : isal_read_gzip_header(state, &inflater->header);
    packed->at = (const char *)state->next_in;
    if (status != ISAL_DECOMP_OK && status != ISAL_END_INPUT)
        return (struct inflated){INFLATE_CORRUPT, 0,
                                 !inflater->has_header               ? "incorrect header"
                                 : status == ISAL_INCORRECT_CHECKSUM ? "incorrect data check"
                                                                     : "invalid block"};
    inflater->has_header |= status == ISAL_DECOMP_OK;
    return (struct inflated){state->block_state == ISAL_BLOCK_FINISH ? INFLATE_MEMBER_ENDED
                                                                     : INFLATE_GOES_ON,
                             room - state->avail_out, NULL};
}

void inflater_free(struct inflater *inflater)
{
    free(inflater);
}
