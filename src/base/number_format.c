/* From numbers to decimal text that reads back exactly. */
#include "base/c_locale.h"
#include "base/number.h"
#include "base/powers_of_five.h"
#include "base/unrolled.h"

#include <math.h>
#include <string.h>

enum { EIGHT_DIGITS = 100000000 };

/* mantissa × 2^exponent, with the mantissa from 2^52 up to 2^53. */
struct binary {
    uint64_t mantissa;
    int exponent;
};

/* A number scaled to 17 digits: digits + fraction / 2^shift. In the fraction's units, the
 * neighbouring doubles are `spacing` away, or half that just below a power of two. */
struct scaled {
    uint64_t digits, fraction, spacing;
    int shift;
    bool is_power_of_two;
};

struct decimal {
    uint64_t digits;
    bool reads_back; /* as the double that it was rounded from */
};

/* Rounds to a multiple of `step`, which is at most 100. */
INLINE struct decimal round_to(struct scaled size, uint64_t step)
{
    uint64_t excess = size.digits % step, span = step << size.shift;
    uint64_t below = (excess << size.shift) + size.fraction, above = span - below;
    bool goes_up = above <= below;
    uint64_t miss = goes_up ? above : below;
    return (struct decimal){size.digits - excess + step * goes_up,
                            miss << (1 + (size.is_power_of_two & !goes_up)) < size.spacing};
}

static struct binary binary_of(double size)
{
    uint64_t bits, leading_one = UINT64_C(1) << 52;
    memcpy(&bits, &size, sizeof bits);
    return (struct binary){bits % leading_one + leading_one, (int)(bits >> 52) - 1075};
}

/* The fewest digits from 15 to 17 that read back, filled up to 17 with zeros. Stores the power of
 * ten of the first. Sizes from 1e-5 to 1e14 keep the shift between 1 and 50. */
static uint64_t shortest_digits(double size, int *decade)
{
    static const double tens[] = {1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0,  1e1,  1e2,  1e3,  1e4,
                                  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14};
    struct binary binary = binary_of(size);
    /* floor(log10(size)), from the binary exponent, which can only underestimate it by one.
     * 78913/2^18 is log10(2). */
    int power = (binary.exponent + 52) * 78913 >> 18;
    *decade = power += size >= tens[power + 1 + 5];

    uint64_t fives = powers_of_five[16 - power];
    uint128 product = (uint128)binary.mantissa * fives;
    int shift = (-binary.exponent - (16 - power)) & 63; /* the mask only tells the compiler so */
    struct scaled scaled = {(uint64_t)(product >> shift),
                            (uint64_t)product & ((UINT64_C(1) << shift) - 1), fives, shift,
                            binary.mantissa == UINT64_C(1) << 52};

    /* The first that reads back is picked by counting, since a branch would be unpredictable. */
    struct decimal fifteen = round_to(scaled, 100), sixteen = round_to(scaled, 10);
    uint64_t tried[] = {fifteen.digits, sixteen.digits, round_to(scaled, 1).digits};
    return tried[!fifteen.reads_back + !(fifteen.reads_back | sixteen.reads_back)];
}

/* Eight digits as bytes of 0 to 9, the first in the lowest byte. All are split off at once: into
 * fours, pairs, then single digits, dividing by 100 and 10 with a multiplication and a shift. */
INLINE uint64_t spread_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (pairs * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (pairs - 10 * tens) << 8;
}

INLINE void store_digits(char *text, uint64_t digits)
{
    digits |= UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(text, &digits, sizeof digits);
}

INLINE void store_sixteen_digits(char *text, uint128 digits)
{
    store_digits(text, (uint64_t)digits);
    store_digits(text + 8, (uint64_t)(digits >> 64));
}

/* Writes digits × 10^(decade − 16), without trailing zeros, for 17 digits and a decade from −5 to
 * 13. Stores of a fixed length are the quickest; the excess is overwritten or cut off. */
static size_t write_decimal(char *text, bool negative, uint64_t digits, int decade)
{
    uint64_t upper = digits / EIGHT_DIGITS;
    char first = (char)('0' + upper / EIGHT_DIGITS);
    uint64_t middle = spread_digits((uint32_t)(upper % EIGHT_DIGITS));
    uint64_t last = spread_digits((uint32_t)(digits % EIGHT_DIGITS));
    uint128 rest = (uint128)last << 64 | middle;
    int count = last     ? 16 - __builtin_clzll(last) / 8
                : middle ? 8 - __builtin_clzll(middle) / 8
                         : 0; /* of those after the first */
    char *at = text + negative;
    *text = '-';
    if (decade < 0) {
        store_digits(at, 0);
        at[1] = '.';
        at += 1 - decade;
        *at++ = first;
        store_sixteen_digits(at, rest);
        at += count;
    } else {
        *at++ = first;
        store_sixteen_digits(at, rest);
        at += decade;
        *at = '.';
        store_sixteen_digits(at + 1, rest >> 8 * decade);
        at += count > decade ? count - decade + 1 : 0;
    }
    *at = '\0';
    return (size_t)(at - text);
}

size_t number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    if (fabs(value) >= 1e-5 && fabs(value) < 1e14) {
        int decade;
        uint64_t digits = shortest_digits(fabs(value), &decade);
        return write_decimal(text, value < 0, digits, decade);
    }
    for (int precision = 15;; precision++) {
        int length = c_snprintf(text, NUMBER_TEXT_SIZE, "%.*g", precision, value);
        if (precision == 17 || c_strtod(text) == value)
            return (size_t)length;
    }
}

struct number_text number_exact(double value)
{
    struct number_text result;
    number_format(value, result.text);
    return result;
}

/* Writes digits / 10^decimals, with all its decimals. */
static size_t write_fixed(char *text, bool negative, uint64_t digits, int decimals)
{
    char reversed[NUMBER_TEXT_SIZE];
    int count = 0;
    for (; digits || count <= decimals; digits /= 10)
        reversed[count++] = (char)('0' + digits % 10);
    char *at = text + negative;
    *text = '-';
    while (count > 0) {
        if (count == decimals)
            *at++ = '.';
        *at++ = reversed[--count];
    }
    *at = '\0';
    return (size_t)(at - text);
}

size_t number_format_integer(int64_t value, char text[NUMBER_TEXT_SIZE])
{
    return write_fixed(text, value < 0, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, 0);
}

struct number_text number_integer(int64_t value)
{
    struct number_text result;
    number_format_integer(value, result.text);
    return result;
}

struct number_text number_fixed(double value, int decimals)
{
    struct number_text result;
    struct binary size = binary_of(fabs(value));
    int shift = -size.exponent - decimals;
    if (decimals >= 0 && decimals <= MOST_FIVES && shift > 0 && shift < 128) {
        uint128 product = (uint128)size.mantissa * powers_of_five[decimals];
        uint128 odd = product >> shift & 1; /* a tie goes to the even digit */
        uint128 digits = (product + ((uint128)1 << (shift - 1)) - 1 + odd) >> shift;
        if (digits <= UINT64_MAX) {
            write_fixed(result.text, value < 0, (uint64_t)digits, decimals);
            return result;
        }
    }
    c_snprintf(result.text, sizeof result.text, "%.*f", decimals, value);
    return result;
}
