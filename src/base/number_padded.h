/* number_parse() for text that has spare bytes after it. It reads sixteen digits at once, which
 * makes plain decimals such as -12.0345 about three times as fast. Most of the time that it takes
 * to read a text file is spent on these. */
#pragma once

#include "base/number.h"

#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* This many bytes after the text are loaded, though they do not affect the result. */
enum { NUMBER_PADDING = 18 };

#if defined(__x86_64__) && LDBL_MANT_DIG == 64

#include <emmintrin.h>
#include <string.h>

static inline __m128i decimal_load(const void *bytes)
{
    return _mm_loadu_si128(bytes);
}

/* All ones in the first `count` (0 to 32) bytes. */
static inline __m128i decimal_mask(size_t count)
{
    static const uint64_t ones_then_zeros[6] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    return decimal_load((const char *)ones_then_zeros + 32 - count);
}

/* The number that sixteen bytes of 0 to 9 spell: joined in pairs, then fours, then eights. */
static inline uint64_t decimal_join(__m128i digits)
{
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
    __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
    uint64_t both = (uint64_t)_mm_cvtsi128_si64(eights);
    return (both & UINT32_MAX) * 100000000 + (both >> 32);
}

/* digits / power, after appending `count` (0 to 3) more digits. */
static inline bool decimal_divide_long(uint64_t digits, double power, const char *more,
                                       size_t count, double *quotient)
{
    bool valid = true;
    for (size_t i = 0; i < 3; i++) {
        unsigned digit = (unsigned char)(more[i] - '0') * (i < count);
        valid &= digit <= 9;
        digits = digits * 10 + digit;
    }
    /* Rounding twice errs only if the first rounding lands halfway between two doubles. */
    long double wide = (long double)digits / (power * 1000);
    uint64_t mantissa;
    memcpy(&mantissa, &wide, sizeof mantissa);
    *quotient = (double)wide;
    return valid && (mantissa & 0x7ff) != 0x400;
}

/* The correctly rounded value. False unless the text is up to 19 digits, with a point after the
 * first and perhaps a minus. */
static inline bool decimal_shortcut(const char *text, size_t length, double *value)
{
    static const double powers[16] = {1e16, 1e15, 1e14, 1e13, 1e12, 1e11, 1e10, 1e9,
                                      1e8,  1e7,  1e6,  1e5,  1e4,  1e3,  1e2,  1e1};
    static const double signs[2] = {1, -1};
    size_t negative = text[0] == '-';
    text += negative;
    size_t count = length - negative - 1; /* of digits; huge if there is no room for a point */
    __m128i start = decimal_load(text);
    unsigned points = (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(start, _mm_set1_epi8('.')));
    size_t whole = (size_t)__builtin_ctz(points | 1U << 31);
    if (count > 19 || whole == 0 || whole > count)
        return false;

    /* Close the gap that the point leaves, and fill up with zeros. */
    __m128i before = decimal_mask(whole);
    __m128i digits = _mm_or_si128(_mm_and_si128(before, start),
                                  _mm_andnot_si128(before, decimal_load(text + 1)));
    digits = _mm_and_si128(_mm_sub_epi8(digits, _mm_set1_epi8('0')), decimal_mask(count));
    if (_mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x80 - 10))))
        return false;

    uint64_t joined = decimal_join(digits);
    double size;
    if (count < 16) /* then `joined` is even and below 2^54, so a double holds it exactly */
        size = (double)(int64_t)joined / powers[whole];
    else if (!decimal_divide_long(joined, powers[whole], text + 17, count - 16, &size))
        return false;
    *value = size * signs[negative];
    return true;
}

#else

static inline bool decimal_shortcut(const char *text, size_t length, double *value)
{
    (void)text, (void)length, (void)value;
    return false;
}

#endif

/* Gives exactly what number_parse() gives. */
static inline bool number_parse_padded(const char *text, size_t length, double *value)
{
    return decimal_shortcut(text, length, value) || number_parse(text, length, value);
}
