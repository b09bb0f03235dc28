/* A growing string, which may also hold binary data. Start from {0}. If memory runs out, later
 * appends do nothing and `failed` stays set, so one check after the last append is enough. */
#pragma once

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>

struct text {
    char *bytes; /* NUL-terminated; NULL until the first append */
    size_t length, capacity;
    bool failed;
};

/* Never NULL. */
const char *text_string(const struct text *text);

/* Lengthens the text by `count` bytes and returns them for the caller to fill, or NULL. */
char *text_extend(struct text *text, size_t count);

void text_append_bytes(struct text *text, const void *bytes, size_t count);
void text_append(struct text *text, const char *string);
void text_append_spaces(struct text *text, int count);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(struct text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Appends `separator` unless the text is empty, then `item`. */
void text_append_item(struct text *text, const char *separator, const char *item);

/* Appends `string` between two `quote`s, doubling those inside it, as CSV and SQL do. */
void text_append_quoted(struct text *text, const char *string, char quote);

/* Appends `string` with control characters and invalid UTF-8 spelled as \xNN, so that a terminal
 * shows it and does not obey it. Newlines stay if `keep_newlines`. */
void text_append_printable(struct text *text, const char *string, bool keep_newlines);

/* Appends the bytes in base64, padded with "=", and without line breaks. */
void text_append_base64(struct text *text, const void *bytes, size_t count);

/* Cuts the text to at most `length` bytes, and keeps its memory. */
void text_truncate(struct text *text, size_t length);
void text_free(struct text *text);

/* Whether the byte lies within a UTF-8 character, after its first. */
static inline bool utf8_is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Bytes in the valid UTF-8 character that starts `string`, or 0. Stores its code point. */
size_t utf8_decode(const char *string, unsigned *code_point);
