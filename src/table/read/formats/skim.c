#include "table/read/formats/skim.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BLOCK = 64 };
_Static_assert((int)BLOCK <= (int)STREAM_PADDING, "a block may start at the text's last byte");

/* A bit for each byte of a block. */
struct marks {
    uint64_t delimiters, quotes, controls;
};

static inline struct marks marks_in(const char *block, char delimiter)
{
    struct marks marks = {0};
#ifdef __SSE2__
#pragma GCC unroll 4
    for (int i = 0; i < BLOCK; i += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(block + i));
        __m128i control = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8('\r')), bytes);
        __m128i parting = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(delimiter));
        marks.delimiters |= (uint64_t)_mm_movemask_epi8(parting) << i;
        marks.quotes |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('"'))) << i;
        marks.controls |= (uint64_t)_mm_movemask_epi8(control) << i;
    }
#else
    for (int i = 0; i < BLOCK; i++) {
        marks.delimiters |= (uint64_t)(block[i] == delimiter) << i;
        marks.quotes |= (uint64_t)(block[i] == '"') << i;
        marks.controls |= (uint64_t)((unsigned char)block[i] <= '\r') << i;
    }
#endif
    marks.controls &= ~marks.delimiters; /* a tab may be both */
    return marks;
}

/* Sets the bits from each odd quote up to, but without, the next quote. */
static inline uint64_t between_quotes(uint64_t quotes)
{
#pragma GCC unroll 6
    for (int shift = 1; shift < BLOCK; shift *= 2)
        quotes ^= quotes << shift;
    return quotes;
}

/* Sums pairs of bits, then fours, then bytes. The builtin is a slow call on plain x86-64. */
static inline size_t count_bits(uint64_t bits)
{
    const uint64_t ones = UINT64_MAX / 255; /* 1 in each byte */
    bits -= bits >> 1 & 0x55 * ones;
    bits = (bits & 0x33 * ones) + (bits >> 2 & 0x33 * ones);
    return (size_t)(((bits + (bits >> 4)) & 0x0f * ones) * ones >> 56);
}

bool skim_row(const char *text, size_t length, char delimiter, struct skim *skim)
{
    /* What the last byte of the block before was. A row starts as if after a delimiter. */
    uint64_t was_delimiter = 1, was_quoted = 0, was_closing = 0;
    size_t count = 0;
    for (size_t block = 0; block < SKIM_MOST_BLOCKS && block * BLOCK < length; block++) {
        struct marks marks = marks_in(text + block * BLOCK, delimiter);
        uint64_t end = marks.controls & -marks.controls, in_row = end - 1;
        uint64_t delimiters = marks.delimiters & in_row, quotes = marks.quotes & in_row;
        if (quotes | was_quoted | was_closing) {
            uint64_t quoted = between_quotes(quotes) ^ -was_quoted;
            uint64_t opening = quotes & quoted, closing = quotes & ~quoted;
            if (quoted & (delimiters | end) || opening & ~(delimiters << 1 | was_delimiter) ||
                (closing << 1 | was_closing) & ~(delimiters | end))
                return false;
            was_quoted = quoted >> (BLOCK - 1);
            was_closing = closing >> (BLOCK - 1);
        }
        was_delimiter = delimiters >> (BLOCK - 1);
        skim->delimiters[block] = delimiters;
        skim->before[block] = count;
        count += count_bits(delimiters);
        if (!end)
            continue;
        skim->text = text;
        skim->count = count + 1;
        skim->length = block * BLOCK + (size_t)__builtin_ctzll(end);
        skim->full_length = skim->length + 1 + (text[skim->length] == '\r');
        return skim->full_length <= length && text[skim->full_length - 1] == '\n';
    }
    return false;
}

/* The offset of the delimiter or line end that follows a field. */
static size_t field_end(const struct skim *skim, size_t index)
{
    if (index + 1 == skim->count)
        return skim->length;
    size_t block = skim->length / BLOCK;
    while (skim->before[block] > index)
        block--;
    uint64_t delimiters = skim->delimiters[block];
    for (size_t i = skim->before[block]; i < index; i++)
        delimiters &= delimiters - 1;
    return block * BLOCK + (size_t)__builtin_ctzll(delimiters);
}

struct value skim_field(const struct skim *skim, size_t index)
{
    size_t start = index ? field_end(skim, index - 1) + 1 : 0;
    return value_of_text(skim->text + start, field_end(skim, index) - start);
}
