/* Bytes from memory. */
#include "table/read/bytes/stream.h"

#include <stdlib.h>
#include <string.h>

struct memory {
    const char *bytes;
    size_t left;
};

static bool read_memory(void *state, char *bytes, size_t room, size_t *count, struct error *error)
{
    (void)error;
    struct memory *memory = state;
    *count = room < memory->left ? room : memory->left;
    if (*count) {
        memcpy(bytes, memory->bytes, *count);
        memory->bytes += *count;
        memory->left -= *count;
    }
    return true;
}

struct stream *stream_open_memory(const void *bytes, size_t size, const struct progress *progress,
                                  struct error *error)
{
    struct memory *memory = malloc(sizeof *memory);
    if (!memory) {
        (void)memory_failure(error);
        return NULL;
    }
    *memory = (struct memory){bytes, size};
    return stream_new((struct byte_source){read_memory, free, memory}, (double)size, progress,
                      error);
}
