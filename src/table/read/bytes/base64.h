#pragma once

#include "base/text.h"

/* Decodes text that arrives in pieces. Start from {0}. */
struct base64 {
    unsigned bits;
    int bit_count;
};

/* Appends the bytes to `out`, skipping white space. False if a character is not base64. */
bool base64_decode(struct base64 *decoder, const char *text, size_t length, struct text *out);
