#include "base/text.h"

#include "base/array.h"
#include "base/c_locale.h"

#include <string.h>

const char *text_string(const struct text *text)
{
    return text->bytes ? text->bytes : "";
}

char *text_extend(struct text *text, size_t count)
{
    char *bytes = NULL;
    if (!text->failed)
        bytes = array_reserve(text->bytes, &text->capacity, text->length + count + 1, 1);
    if (!bytes) {
        text->failed = true;
        return NULL;
    }
    text->bytes = bytes;
    text->length += count;
    bytes[text->length] = '\0';
    return bytes + text->length - count;
}

void text_append_bytes(struct text *text, const void *bytes, size_t count)
{
    char *room = text_extend(text, count);
    if (room && count)
        memcpy(room, bytes, count);
}

void text_append(struct text *text, const char *string)
{
    text_append_bytes(text, string, strlen(string));
}

void text_append_spaces(struct text *text, int count)
{
    char *room = count > 0 ? text_extend(text, (size_t)count) : NULL;
    if (room)
        memset(room, ' ', (size_t)count);
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    char line[256]; /* most fit, and are formatted only once */
    va_list again;
    va_copy(again, arguments);
    int length = c_vsnprintf(line, sizeof line, format, again);
    va_end(again);
    char *room = length < 0 ? NULL : text_extend(text, (size_t)length);
    if (!room)
        text->failed = true;
    else if ((size_t)length < sizeof line)
        memcpy(room, line, (size_t)length);
    else
        c_vsnprintf(room, (size_t)length + 1, format, arguments);
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_append_item(struct text *text, const char *separator, const char *item)
{
    if (text->length)
        text_append(text, separator);
    text_append(text, item);
}

void text_append_quoted(struct text *text, const char *string, char quote)
{
    text_append_bytes(text, &quote, 1);
    for (; *string; string++) {
        if (*string == quote)
            text_append_bytes(text, &quote, 1);
        text_append_bytes(text, string, 1);
    }
    text_append_bytes(text, &quote, 1);
}

size_t utf8_decode(const char *string, unsigned *code_point)
{
    static const unsigned least_for_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    *code_point = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    unsigned value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(string[i]))
            return 0;
        value = value << 6 | (bytes[i] & 0x3f);
    }
    if (value < least_for_length[length] || value > 0x10ffff || (value & ~0x7ffU) == 0xd800)
        return 0;
    *code_point = value;
    return length;
}

void text_append_printable(struct text *text, const char *string, bool keep_newlines)
{
    while (*string) {
        size_t plain = 0;
        while ((string[plain] >= ' ' && string[plain] <= '~') ||
               (keep_newlines && string[plain] == '\n'))
            plain++;
        text_append_bytes(text, string, plain);
        if (!*(string += plain))
            break;
        unsigned code;
        size_t length = utf8_decode(string, &code);
        bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
        if (length && !control) {
            text_append_bytes(text, string, length);
            string += length;
        } else {
            text_printf(text, "\\x%02x", (unsigned char)*string++);
        }
    }
}

void text_append_base64(struct text *text, const void *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *in = bytes;
    size_t groups = (count + 2) / 3, padding = 3 * groups - count;
    char *at = text_extend(text, 4 * groups);
    if (!at)
        return;
    for (size_t i = 0; i < count; i += 3, at += 4) {
        unsigned bits = (unsigned)in[i] << 16 | (i + 1 < count ? (unsigned)in[i + 1] << 8 : 0) |
                        (i + 2 < count ? in[i + 2] : 0);
        at[0] = digits[bits >> 18];
        at[1] = digits[bits >> 12 & 63];
        at[2] = digits[bits >> 6 & 63];
        at[3] = digits[bits & 63];
    }
    memset(at - padding, '=', padding);
}

void text_truncate(struct text *text, size_t length)
{
    if (length < text->length) {
        text->length = length;
        text->bytes[length] = '\0';
    }
}

void text_free(struct text *text)
{
    free(text->bytes);
    *text = (struct text){0};
}
