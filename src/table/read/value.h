/* A value as a format holds it, and its reading as a number, a flag or text. */
#pragma once

#include "base/cell.h"
#include "base/number.h"

#include <string.h>

enum value_type {
    VALUE_MISSING,
    VALUE_INTEGER,
    VALUE_REAL,    /* not NaN */
    VALUE_TEXT,    /* which may spell a number or a missing value, with blanks around it */
    VALUE_ESCAPED, /* text in which "" stands for " */
};

struct value {
    enum value_type type;
    uint32_t length; /* of the text, which is borrowed and has no NUL at its end */
    union {
        int64_t integer;
        double real;
        const char *text;
    };
};

static inline struct value value_of_text(const char *text, size_t length)
{
    return (struct value){.type = VALUE_TEXT, .length = (uint32_t)length, .text = text};
}

static inline struct value value_of_string(const char *string)
{
    return value_of_text(string, strlen(string));
}

static inline struct value value_of_integer(int64_t integer)
{
    return (struct value){.type = VALUE_INTEGER, .integer = integer};
}

static inline struct value value_of_double(double real)
{
    return (struct value){.type = isnan(real) ? VALUE_MISSING : VALUE_REAL, .real = real};
}

/* The text without its first `count` bytes, which may be more than it has. */
static inline struct value value_after(struct value value, size_t count)
{
    count = count < value.length ? count : value.length;
    return value_of_text(value.text + count, value.length - count);
}

/* Each removes something from the start of `rest` and returns it: a line, without its line end;
 * or a word, which is empty if there is none. */
struct value value_take_line(struct value *rest);
struct value value_take_word(struct value *rest);

/* Of UTF-8 text. */
size_t value_character_count(struct value value);

/* The shortest decimal that stands for `real`. That is what the archive's text formats print, so
 * a star has the same values in every format. */
struct value value_of_float(float real);

/* Without the blanks around its text. */
struct value value_trimmed(struct value value);

/* Whether the text is the lower-case `word`, in any case. */
bool value_is(struct value value, const char *word);

/* For text, in the same case. */
bool value_starts_with(struct value value, const char *prefix);
bool value_contains(struct value value, const char *part);

/* Also for text such as "", "null", "NaN" and "--". */
bool value_is_missing(struct value value);

/* A missing value gives NaN. False for anything else that is not a finite number, and
 * for the likes of 1,234 unless their mark is the file's decimal mark. */
bool value_number(struct value value, bool decimal_comma, double *number);

/* Likewise, but only 0 or 1, which may be spelled as words. */
bool value_flag(struct value value, bool decimal_comma, double *flag);

/* Replaces `out` by the value as trimmed UTF-8. Returns true if it was in a legacy code page. */
bool value_string(struct value value, struct text *out);

/* The value as a missing or numeric cell. False if it is text, or would lose digits as a number. */
bool value_numeric_cell(struct value value, bool decimal_comma, struct cell *cell);
