#include "table/read/formats/binary.h"

#include <arpa/inet.h>
#include <string.h>

uint64_t binary_size(enum binary_type type, uint32_t count)
{
    static const uint64_t bits[] = {
        [BINARY_LOGICAL] = 8,    [BINARY_BIT] = 1,      [BINARY_BYTE] = 8,
        [BINARY_SHORT] = 16,     [BINARY_INT] = 32,     [BINARY_LONG] = 64,
        [BINARY_FLOAT] = 32,     [BINARY_DOUBLE] = 64,  [BINARY_CHAR] = 8,
        [BINARY_WIDE_CHAR] = 16, [BINARY_COMPLEX] = 64, [BINARY_DOUBLE_COMPLEX] = 128,
    };
    return (bits[type] * count + 7) / 8;
}

const char *binary_unreadable(enum binary_type type, bool is_single)
{
    if (type == BINARY_COMPLEX || type == BINARY_DOUBLE_COMPLEX)
        return "complex numbers";
    return is_single || type == BINARY_CHAR || type == BINARY_WIDE_CHAR ? NULL : "arrays";
}

uint32_t binary_count(const char *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return ntohl(word);
}

static uint64_t long_word(const char *bytes)
{
    return (uint64_t)binary_count(bytes) << 32 | binary_count(bytes + 4);
}

static struct value logical_value(char letter)
{
    if (letter && strchr("Tt1Ff0", letter))
        return value_of_integer(strchr("Tt1", letter) != NULL);
    return (struct value){.type = VALUE_MISSING};
}

struct value binary_value(enum binary_type type, const char *bytes, size_t size)
{
    union {
        uint32_t word;
        float single;
        uint64_t long_word;
        double real;
    } as;
    const unsigned char *octets = (const unsigned char *)bytes;
    switch (type) {
    case BINARY_LOGICAL:
        return logical_value(bytes[0]);
    case BINARY_BIT: /* writers differ on which bit of the byte */
        return value_of_integer(octets[0] != 0);
    case BINARY_BYTE:
        return value_of_integer(octets[0]);
    case BINARY_SHORT:
        return value_of_integer((int16_t)(octets[0] << 8 | octets[1]));
    case BINARY_INT:
        return value_of_integer((int32_t)binary_count(bytes));
    case BINARY_LONG:
        return value_of_integer((int64_t)long_word(bytes));
    case BINARY_FLOAT:
        as.word = binary_count(bytes);
        return value_of_float(as.single);
    case BINARY_DOUBLE:
        as.long_word = long_word(bytes);
        return value_of_double(as.real);
    default:
        return value_of_text(bytes, strnlen(bytes, size));
    }
}
