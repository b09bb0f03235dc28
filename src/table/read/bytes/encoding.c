#include "table/read/bytes/encoding.h"

#include "base/array.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4 };

struct decoder {
    struct stream *encoded;
    char encoding[32];
    iconv_t converter;
};

static bool open_converter(iconv_t *converter, const char *to, const char *from)
{
    *converter = iconv_open(to, from);
    return (intptr_t)*converter != -1;
}

static bool read_decoded(void *state, char *bytes, size_t room, size_t *count, struct error *error)
{
    const struct decoder *decoder = state;
    struct stream *encoded = decoder->encoded;
    if (!stream_fill(encoded, LONGEST_CHARACTER, error))
        return false;
    char *at = (char *)encoded->at, *out = bytes;
    size_t left = stream_available(encoded);
    iconv(decoder->converter, &at, &left, &out, &room);
    encoded->at = at;
    *count = (size_t)(out - bytes);
    if (*count || !left)
        return true;
    return failure(error, "its %s text is %s; save or copy the file again", decoder->encoding,
                   errno == EINVAL ? "truncated" : "corrupt");
}

static void close_decoder(void *state)
{
    struct decoder *decoder = state;
    iconv_close(decoder->converter);
    free(decoder);
}

bool encoding_decode(struct stream **stream, const char *encoding, struct error *error)
{
    struct decoder *decoder = malloc(sizeof *decoder);
    if (!decoder || !open_converter(&decoder->converter, "UTF-8", encoding)) {
        free(decoder);
        return failure(error, "this system cannot decode %s; save the file as UTF-8", encoding);
    }
    decoder->encoded = *stream;
    snprintf(decoder->encoding, sizeof decoder->encoding, "%s", encoding);
    return stream_add_layer(stream, (struct byte_source){read_decoded, close_decoder, decoder},
                            error);
}

/* Whether the zero bytes at the start are where `pattern` has a 0. */
static bool zeros_match(const struct stream *stream, const char *pattern)
{
    for (size_t i = 0; pattern[i]; i++)
        if (i >= stream_available(stream) || (stream->at[i] == 0) != (pattern[i] == '0'))
            return false;
    return true;
}

static const char *wide_encoding(const struct stream *stream)
{
    static const struct {
        const char *name, *mark;
        size_t mark_length;
        const char *ascii_pattern;
    } encodings[] = {
        {"UTF-32LE", "\xff\xfe\0\0", 4, "x000x000"},
        {"UTF-32BE", "\0\0\xfe\xff", 4, "000x000x"},
        {"UTF-16LE", "\xff\xfe", 2, "x0x0x0x0"},
        {"UTF-16BE", "\xfe\xff", 2, "0x0x0x0x"},
    };
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        if (stream_starts_with(stream, encodings[i].mark, encodings[i].mark_length) ||
            zeros_match(stream, encodings[i].ascii_pattern))
            return encodings[i].name;
    return NULL;
}

bool encoding_unwrap(struct stream **stream, bool *decoded, struct error *error)
{
    if (!stream_fill(*stream, 2 * LONGEST_CHARACTER, error))
        return false;
    const char *encoding = wide_encoding(*stream);
    *decoded = encoding != NULL;
    if (encoding && !encoding_decode(stream, encoding, error))
        return false;
    for (; stream_fill(*stream, 3, error); (*stream)->at += 3)
        if (!stream_starts_with(*stream, "\xef\xbb\xbf", 3))
            return true;
    return false;
}

/* How many bytes at the start are valid UTF-8. */
static size_t utf8_span(const char *string)
{
    unsigned code_point;
    size_t span = 0;
    for (size_t length; string[span]; span += length)
        if (!(length = utf8_decode(string + span, &code_point)))
            break;
    return span;
}

bool encoding_mend(struct text *text)
{
    if (utf8_span(text_string(text)) == text->length)
        return false;
    struct text mended = {0};
    iconv_t converter;
    bool can_convert = open_converter(&converter, "UTF-8", "WINDOWS-1252");
    for (size_t i = 0;; i++) {
        size_t valid = utf8_span(&text->bytes[i]);
        text_append_bytes(&mended, &text->bytes[i], valid);
        if ((i += valid) == text->length)
            break;
        char character[LONGEST_CHARACTER], *in = &text->bytes[i], *out = character;
        size_t left = 1, room = sizeof character;
        if (can_convert && *in)
            iconv(converter, &in, &left, &out, &room);
        if (left == 0)
            text_append_bytes(&mended, character, sizeof character - room);
        else
            text_append(&mended, "\uFFFD");
    }
    if (can_convert)
        iconv_close(converter);
    text_free(text);
    *text = mended;
    return true;
}
