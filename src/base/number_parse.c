/* From decimal text to numbers, correctly rounded. */
#include "base/c_locale.h"
#include "base/number.h"
#include "base/powers_of_five.h"

#include <math.h>
#include <string.h>

enum {
    MOST_EXACT_DIGITS = 19, /* that always fit 64 bits */
    LONGEST_NUMBER = 400,
};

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
    *value = c_strtod(copy);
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
