#include "base/number.h"

#include "base/array.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

enum {
    MOST_EXACT_DIGITS = 19, /* that always fit 64 bits */
    MOST_FIVES = 27,        /* 5^27 is the last power below 2^63 */
    LONGEST_NUMBER = 400,
};

static const uint64_t powers_of_five[MOST_FIVES + 1] = {1,
                                                        5,
                                                        25,
                                                        125,
                                                        625,
                                                        3125,
                                                        15625,
                                                        78125,
                                                        390625,
                                                        1953125,
                                                        9765625,
                                                        48828125,
                                                        244140625,
                                                        1220703125,
                                                        6103515625,
                                                        30517578125,
                                                        152587890625,
                                                        762939453125,
                                                        3814697265625,
                                                        19073486328125,
                                                        95367431640625,
                                                        476837158203125,
                                                        2384185791015625,
                                                        11920928955078125,
                                                        59604644775390625,
                                                        298023223876953125,
                                                        1490116119384765625,
                                                        7450580596923828125};

static double power_of_two(int exponent)
{
    uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* digits / 10^decimals, correctly rounded, for decimals up to MOST_FIVES. */
static double decimal_value(uint64_t digits, int decimals)
{
    uint64_t fives = powers_of_five[decimals];
    if (digits == 0 || (digits | fives) < UINT64_C(1) << 53)
        return (double)digits / (double)fives * power_of_two(-decimals);
    /* A quotient of 62 or 63 bits, with any remainder noted in its last, rounds as the true one. */
    int shift = 62 + __builtin_clzll(digits) - __builtin_clzll(fives);
    shift = shift < 0 ? 0 : shift;
    uint128 numerator = (uint128)digits << shift;
    uint64_t quotient = (uint64_t)(numerator / fives);
    quotient |= (uint64_t)numerator != quotient * fives;
    return (double)quotient * power_of_two(-shift - decimals);
}

static const char *read_digits(const char *at, const char *end, uint64_t *digits)
{
    uint64_t value = *digits;
    for (; at < end && *at >= '0' && *at <= '9'; at++)
        value = value * 10 + (uint64_t)(*at - '0');
    *digits = value;
    return at;
}

static const char *read_sign(const char *at, const char *end, bool *negative)
{
    *negative = at < end && *at == '-';
    return at + (at < end && (*at == '-' || *at == '+'));
}

static bool parse_with_strtod(const char *text, size_t length, double *value)
{
    char copy[LONGEST_NUMBER];
    if (length >= sizeof copy)
        return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    *value = strtod(copy, NULL);
    return isfinite(*value);
}

bool number_parse(const char *text, size_t length, double *value)
{
    const char *end = text + length;
    bool negative;
    const char *first = read_sign(text, end, &negative);
    uint64_t digits = 0;
    const char *at = read_digits(first, end, &digits);
    ptrdiff_t count = at - first, decimals = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = read_digits(fraction, end, &digits);
        decimals = at - fraction;
        count += decimals;
    }
    if (count == 0)
        return false;
    if (at < end) {
        int64_t exponent;
        if ((*at != 'e' && *at != 'E') ||
            !number_parse_integer(at + 1, (size_t)(end - at - 1), &exponent))
            return false;
        if (exponent < -LONGEST_NUMBER || exponent > LONGEST_NUMBER)
            return parse_with_strtod(text, length, value);
        decimals -= exponent;
    }
    for (; count > MOST_EXACT_DIGITS && (*first == '0' || *first == '.'); first++)
        count -= *first == '0';
    if (count > MOST_EXACT_DIGITS || decimals < 0 || decimals > MOST_FIVES)
        return parse_with_strtod(text, length, value);
    double size = decimal_value(digits, (int)decimals);
    *value = negative ? -size : size;
    return true;
}

bool number_parse_integer(const char *text, size_t length, int64_t *value)
{
    const char *end = text + length;
    bool negative;
    const char *first = read_sign(text, end, &negative);
    while (end - first > 1 && *first == '0')
        first++;
    uint64_t size = 0;
    if (first == end || end - first > MOST_EXACT_DIGITS || read_digits(first, end, &size) != end ||
        size > (uint64_t)INT64_MAX + negative)
        return false;
    *value = (int64_t)(negative ? 0 - size : size);
    return true;
}

/* size * 10^decimals, to the nearest whole number. */
static uint64_t scaled_digits(double size, int decimals)
{
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(size, &exponent) * 0x1p53);
    uint128 product = (uint128)mantissa * powers_of_five[decimals];
    int shift = 53 - exponent - decimals;
    return (uint64_t)(shift <= 0 ? product << -shift : ((product >> (shift - 1)) + 1) >> 1);
}

static size_t write_decimal(char *text, bool negative, uint64_t digits, int decimals)
{
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char room[NUMBER_TEXT_SIZE];
    char *at = room + sizeof room;
    for (int place = 0; digits || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place)
            *--at = '.';
        *--at = (char)('0' + digits % 10);
    }
    if (negative)
        *--at = '-';
    size_t length = (size_t)(room + sizeof room - at);
    memcpy(text, at, length);
    text[length] = '\0';
    return length;
}

size_t number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    double size = fabs(value);
    if (size >= 1e-5 && size < 1e14) {
        /* floor(log10(size)), from the binary exponent, which can only underestimate it by one. */
        int decade = (int)floor(ilogb(size) * (M_LN2 / M_LN10));
        decade += scaled_digits(size, 16 - decade) >= UINT64_C(100000000000000000);
        for (int decimals = 14 - decade;; decimals++) {
            uint64_t digits = scaled_digits(size, decimals);
            if (decimals == 16 - decade || decimal_value(digits, decimals) == size)
                return write_decimal(text, value < 0, digits, decimals);
        }
    }
    for (int precision = 15;; precision++) {
        int length = snprintf(text, NUMBER_TEXT_SIZE, "%.*g", precision, value);
        if (precision == 17 || strtod(text, NULL) == value)
            return (size_t)length;
    }
}

struct number_text number_exact(double value)
{
    struct number_text result;
    number_format(value, result.text);
    return result;
}

struct number_text number_grouped(int64_t count)
{
    char plain[NUMBER_TEXT_SIZE];
    int length = snprintf(plain, sizeof plain, "%" PRId64, count);
    struct number_text result = {""};
    char *at = result.text;
    for (int i = 0; i < length; i++) {
        if (i > (count < 0) && (length - i) % 3 == 0)
            *at++ = ',';
        *at++ = plain[i];
    }
    return result;
}

struct counted_text number_counted(int64_t count, const char *noun)
{
    struct counted_text counted;
    snprintf(counted.text, sizeof counted.text, "%s %s%s", number_grouped(count).text, noun,
             count == 1 ? "" : "s");
    return counted;
}

struct number_text number_duration(double seconds)
{
    static const struct {
        const char *name;
        double seconds, used_below;
    } units[] = {{"ns", 1e-9, 999.5e-9}, {"us", 1e-6, 999.5e-6}, {"ms", 1e-3, 999.5e-3},
                 {"s", 1, 120},          {"min", 60, 7200},      {"h", 3600, INFINITY}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(units) && seconds >= units[i].used_below)
        i++;
    double amount = seconds / units[i].seconds;
    struct number_text result;
    snprintf(result.text, sizeof result.text, "%.*f %s", amount < 9.95, amount, units[i].name);
    return result;
}
