/* The big-endian values that FITS and VOTable share. */
#pragma once

#include "table/read/value.h"

enum binary_type {
    BINARY_LOGICAL,
    BINARY_BIT,
    BINARY_BYTE,
    BINARY_SHORT,
    BINARY_INT,
    BINARY_LONG,
    BINARY_FLOAT,
    BINARY_DOUBLE,
    BINARY_CHAR,
    BINARY_WIDE_CHAR,
    BINARY_COMPLEX,
    BINARY_DOUBLE_COMPLEX,
};

/* Bytes that `count` items take. */
uint64_t binary_size(enum binary_type type, uint32_t count);

/* What a column of such items holds, if that is not one number or one text a row; else NULL. */
const char *binary_unreadable(enum binary_type type, bool is_single);

uint32_t binary_count(const char *bytes);

/* The number, or the text of BINARY_CHAR, in `size` bytes. */
struct value binary_value(enum binary_type type, const char *bytes, size_t size);
