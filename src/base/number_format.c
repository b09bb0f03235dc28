/* From numbers to decimal text that reads back exactly. */
#include "base/c_locale.h"
#include "base/number.h"
#include "base/powers_of_five.h"
#include "base/unrolled.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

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

struct number_text number_integer(int64_t value)
{
    struct number_text result;
    c_snprintf(result.text, sizeof result.text, "%" PRId64, value);
    return result;
}
