#include "base/number.h"

#include "base/array.h"
#include "base/unrolled.h"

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

/* mantissa × 2^exponent, with the mantissa from 2^52 up to 2^53. */
struct binary {
    uint64_t mantissa;
    int exponent;
};

struct decimal {
    uint64_t digits;
    int decimals;
    bool reads_back; /* as the double that it was rounded from */
};

/* For sizes from 1e-5 to 1e14 and 15 to 18 digits, which keep the shift between 1 and 63. */
INLINE struct decimal round_to(struct binary size, int decimals)
{
    uint64_t fives = powers_of_five[decimals];
    uint128 product = (uint128)size.mantissa * fives;
    int shift = (-size.exponent - decimals) & 63; /* the mask only tells the compiler so */
    uint64_t digits = (uint64_t)((product + (UINT64_C(1) << shift >> 1)) >> shift);
    /* In the product's units, the neighbouring doubles are `fives` away, or half that just below a
     * power of two. */
    int64_t miss = (int64_t)((digits << shift) - (uint64_t)product);
    int closeness = size.mantissa == UINT64_C(1) << 52 && miss < 0 ? 4 : 2;
    return (struct decimal){digits, decimals, (uint64_t)(imaxabs(miss) * closeness) < fives};
}

/* The fewest digits from 15 to 17 that read back. */
static struct decimal shortest_decimal(double size)
{
    uint64_t bits, leading_one = UINT64_C(1) << 52;
    memcpy(&bits, &size, sizeof bits);
    int octave = (int)(bits >> 52) - 1023;
    struct binary binary = {bits % leading_one + leading_one, octave - 52};
    /* floor(log10(size)), from the binary exponent, which can only underestimate it by one. The 8
     * keeps it positive, where a cast rounds down. */
    int decade = (int)(octave * (M_LN2 / M_LN10) + 8) - 8;
    decade += round_to(binary, 16 - decade).digits >= UINT64_C(100000000000000000);

    /* The first that reads back is picked by counting, since a branch would be a coin's toss. */
    struct decimal tried[] = {round_to(binary, 14 - decade), round_to(binary, 15 - decade),
                              round_to(binary, 16 - decade)};
    return tried[!tried[0].reads_back + !(tried[0].reads_back | tried[1].reads_back)];
}

static void write_eight_digits(uint32_t digits, char *text)
{
#define TEN(tens) \
    tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" tens "8" tens "9"
    static const char pairs[] =
        TEN("0") TEN("1") TEN("2") TEN("3") TEN("4") TEN("5") TEN("6") TEN("7") TEN("8") TEN("9");
#undef TEN
    UNROLLED
    for (int place = 6; place >= 0; place -= 2, digits /= 100)
        memcpy(text + place, pairs + (size_t)2 * (digits % 100), 2);
}

static size_t write_decimal(char *text, bool negative, struct decimal decimal)
{
    enum { EIGHT_DIGITS = 100000000, WIDTH = 24 };
    char padded[2 * WIDTH] = "", room[2 * WIDTH] = "-";
    uint64_t digits = decimal.digits;
    UNROLLED
    for (int place = WIDTH - 8; place >= 0; place -= 8, digits /= EIGHT_DIGITS)
        write_eight_digits((uint32_t)(digits % EIGHT_DIGITS), padded + place);

    int point = WIDTH - decimal.decimals, end = WIDTH, first = WIDTH - 15;
    UNROLLED
    for (uint64_t power = 1000000000000000; power <= 100000000000000000; power *= 10)
        first -= decimal.digits >= power;
    first = first < point ? first : point - 1;
    while (end > point && padded[end - 1] == '0')
        end--;

    /* Copies of a fixed length are the quickest; the excess is overwritten or cut off. */
    char *at = room + negative;
    memcpy(at, padded + first, 16);
    at += point - first;
    *at = '.';
    memcpy(at + 1, padded + point, WIDTH);
    at += end - point + (end > point);
    *at = '\0';
    memcpy(text, room, NUMBER_TEXT_SIZE);
    return (size_t)(at - room);
}

size_t number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    if (fabs(value) >= 1e-5 && fabs(value) < 1e14)
        return write_decimal(text, value < 0, shortest_decimal(fabs(value)));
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

struct number_text number_integer(int64_t value)
{
    struct number_text result;
    snprintf(result.text, sizeof result.text, "%" PRId64, value);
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
