/* Exact conversion between numbers and decimal text. It does not depend on the locale. The common
 * cases avoid strtod and printf, which would limit how fast tables stream. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_TEXT_SIZE = 32 };

/* Reads all `length` bytes as a finite decimal number, such as -1.5 or 2E+18. Refuses spaces,
 * hexadecimal, "nan" and "inf". See also number_padded.h. */
bool number_parse(const char *text, size_t length, double *value);

/* Reads all `length` bytes as a signed whole number that fits. */
bool number_parse_integer(const char *text, size_t length, int64_t *value);

/* Writes `value` in 15 significant digits or fewer if those read back exactly, else in 16 or 17.
 * Returns the length. */
size_t number_format(double value, char text[NUMBER_TEXT_SIZE]);
size_t number_format_integer(int64_t value, char text[NUMBER_TEXT_SIZE]);

/* Returned by value, for use among printf's arguments: number_exact(x).text */
struct number_text {
    char text[NUMBER_TEXT_SIZE];
};

struct number_text number_exact(double value);
struct number_text number_integer(int64_t value);

/* As printf's "%.*f", but faster. It is cut off at NUMBER_TEXT_SIZE. */
struct number_text number_fixed(double value, int decimals);

/* A count for people to read: 31,129,169. */
struct number_text number_grouped(int64_t count);

/* A count of things whose plural ends in s: "1 star", "2,362 stars". */
struct counted_text {
    char text[2 * NUMBER_TEXT_SIZE];
};

struct counted_text number_counted(int64_t count, const char *noun);

/* A duration for people to read, in the unit that suits it: 85 ns, 1.2 ms, 3.5 min. */
struct number_text number_duration(double seconds);
