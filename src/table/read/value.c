#include "table/read/value.h"

#include "base/array.h"
#include "base/c_locale.h"
#include "table/read/bytes/encoding.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NUMBER = 128 };

static const char no_break_space[] = "\u00a0";

struct value value_of_float(float real)
{
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (!isnormal(real))
        return value_of_double(real);
    /* Enough for FLT_DIG digits or one fewer: a number that needs less still comes out the same. */
    int decimals = FLT_DIG - 2 - (int)floor(ilogbf(real) * (M_LN2 / M_LN10));
    for (; decimals >= 0 && decimals < (int)COUNT_OF(tens); decimals++) {
        double decimal = rint(real * tens[decimals]) / tens[decimals];
        if ((float)decimal == real)
            return value_of_double(decimal);
    }
    for (int digits = FLT_DIG;; digits++) {
        char text[NUMBER_TEXT_SIZE];
        double decimal = real;
        number_parse(text, (size_t)c_snprintf(text, sizeof text, "%.*g", digits, real), &decimal);
        if (digits == FLT_DECIMAL_DIG || (float)decimal == real)
            return value_of_double(decimal);
    }
}

static bool is_text(struct value value)
{
    return value.type == VALUE_TEXT || value.type == VALUE_ESCAPED;
}

static bool is_blank(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

struct value value_trimmed(struct value value)
{
    while (is_text(value) && value.length) {
        const char *end = value.text + value.length;
        if (is_blank(value.text[0]))
            value.text++, value.length--;
        else if (is_blank(end[-1]))
            value.length--;
        else if (value.length >= 2 && memcmp(value.text, no_break_space, 2) == 0)
            value.text += 2, value.length -= 2;
        else if (value.length >= 2 && memcmp(end - 2, no_break_space, 2) == 0)
            value.length -= 2;
        else
            break;
    }
    return value;
}

struct value value_take_line(struct value *rest)
{
    struct value line = value_of_text(rest->text, 0);
    while (line.length < rest->length && line.text[line.length] != '\n' &&
           line.text[line.length] != '\r')
        line.length++;
    *rest = value_after(*rest, line.length);
    *rest = value_after(*rest, value_starts_with(*rest, "\r\n") ? 2 : 1);
    return line;
}

struct value value_take_word(struct value *rest)
{
    while (rest->length && is_blank(rest->text[0]))
        *rest = value_after(*rest, 1);
    struct value word = value_of_text(rest->text, 0);
    while (word.length < rest->length && !is_blank(word.text[word.length]))
        word.length++;
    *rest = value_after(*rest, word.length);
    return word;
}

size_t value_character_count(struct value value)
{
    size_t count = 0;
    for (size_t i = 0; i < value.length; i++)
        count += !utf8_is_continuation(value.text[i]);
    return count;
}

bool value_is(struct value value, const char *word)
{
    if (!is_text(value))
        return false;
    for (size_t i = 0; i < value.length; i++) {
        char c = value.text[i];
        if (!word[i] || word[i] != (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c))
            return false;
    }
    return !word[value.length];
}

bool value_starts_with(struct value value, const char *prefix)
{
    return value.length >= strlen(prefix) && memcmp(value.text, prefix, strlen(prefix)) == 0;
}

bool value_contains(struct value value, const char *part)
{
    return memmem(value.text, value.length, part, strlen(part)) != NULL;
}

static bool is_one_of(struct value value, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (value_is(value, words[i]))
            return true;
    return false;
}

bool value_is_missing(struct value value)
{
    static const char *const words[] = {"",   "null", "nan",  "--",   "-nan", "-",  "---",
                                        "na", "n/a",  "#n/a", "<na>", "none", "\\n"};
    if (value.type == VALUE_TEXT && value.length && value.text[0] >= '0' && value.text[0] <= '9')
        return false;
    return value.type == VALUE_MISSING || is_one_of(value_trimmed(value), words, COUNT_OF(words));
}

/* Copies the text with ASCII for its typeset characters, and e for Fortran's exponent. */
static void respell(struct value value, char *plain)
{
    static const struct {
        const char *theirs;
        char ours;
    } spellings[] = {
        {"\u2212", '-'}, {no_break_space, ' '}, {"\u202f", ' '}, {"D", 'e'}, {"d", 'e'}};
    while (value.length) {
        size_t length = 1;
        *plain = value.text[0];
        for (size_t i = 0; i < COUNT_OF(spellings) && *plain == value.text[0]; i++)
            if (spellings[i].theirs[0] == *plain && value_starts_with(value, spellings[i].theirs)) {
                *plain = spellings[i].ours;
                length = strlen(spellings[i].theirs);
            }
        plain++, value.text += length, value.length -= length;
    }
    *plain = '\0';
}

/* Drops the marks between thousands, as in 10,362.4, where a decimal mark shows what they are.
 * False if only the foreign mark is there and may be one of them, as in 10,362. */
static bool ungroup(char *plain, char decimal_mark, char foreign_mark)
{
    static const char digits[] = "0123456789";
    char *first = plain + (*plain == '-' || *plain == '+');
    size_t leading = strspn(first, digits);
    char *at = first + leading, mark = *at;
    if (leading == 0 || leading > 3 || *first == '0' || (mark != foreign_mark && mark != ' '))
        return true;
    char *to = at;
    for (; *at == mark && strspn(at + 1, digits) == 3; at += 4, to += 3)
        memmove(to, at + 1, 3);
    if (to != at && *at != decimal_mark)
        return false;
    memmove(to, at, strlen(at) + 1);
    return true;
}

static bool parse_respelled(struct value value, bool decimal_comma, double *number)
{
    char plain[LONGEST_NUMBER];
    if (value.length >= sizeof plain || memchr(value.text, '\0', value.length))
        return false;
    respell(value, plain);
    if (!ungroup(plain, decimal_comma ? ',' : '.', decimal_comma ? '.' : ','))
        return false;
    char *comma = strchr(plain, ',');
    if (comma)
        *comma = '.';
    return number_parse(plain, strlen(plain), number);
}

bool value_number(struct value value, bool decimal_comma, double *number)
{
    if (value.type == VALUE_INTEGER || value.type == VALUE_REAL) {
        *number = value.type == VALUE_REAL ? value.real : (double)value.integer;
        return isfinite(*number);
    }
    if (value.type == VALUE_MISSING || value.length == 0) {
        *number = NAN;
        return true;
    }
    if (!decimal_comma && number_parse(value.text, value.length, number))
        return true;
    *number = NAN;
    return value_is_missing(value) || parse_respelled(value_trimmed(value), decimal_comma, number);
}

bool value_flag(struct value value, bool decimal_comma, double *flag)
{
    /* Spreadsheets translate these two words. */
    static const char *const no[] = {"false", "f", "no", "n", "falsch", "faux", "falso"};
    static const char *const yes[] = {"true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero"};
    value = value_trimmed(value);
    if (is_one_of(value, no, COUNT_OF(no)))
        *flag = 0;
    else if (is_one_of(value, yes, COUNT_OF(yes)))
        *flag = 1;
    else if (!value_number(value, decimal_comma, flag))
        return false;
    return *flag == 0 || *flag == 1 || isnan(*flag);
}

bool value_string(struct value value, struct text *out)
{
    text_truncate(out, 0);
    value = value_trimmed(value);
    if (value.type == VALUE_INTEGER)
        text_printf(out, "%" PRId64, value.integer);
    else if (value.type == VALUE_REAL)
        text_append(out, number_exact(value.real).text);
    else if (value.type == VALUE_TEXT)
        text_append_bytes(out, value.text, value.length);
    else if (value.type == VALUE_ESCAPED)
        for (size_t i = 0; i < value.length; i += 1 + (value.text[i] == '"'))
            text_append_bytes(out, &value.text[i], 1);
    return encoding_mend(out);
}

static bool is_all_digits(struct value value)
{
    for (size_t i = 0; i < value.length; i++)
        if (value.text[i] < '0' || value.text[i] > '9')
            return false;
    return value.length > 0;
}

bool value_numeric_cell(struct value value, bool decimal_comma, struct cell *cell)
{
    value = value_trimmed(value);
    int64_t integer;
    double number;
    if (is_text(value) && value.length > 1 && value.text[0] == '0' && is_all_digits(value))
        return false;
    if (value.type == VALUE_INTEGER)
        *cell = cell_integer(value.integer);
    else if (value.type == VALUE_REAL)
        *cell = cell_real(value.real);
    else if (value_is(value, "true") || value_is(value, "false"))
        *cell = cell_integer(value_is(value, "true"));
    else if (is_text(value) && number_parse_integer(value.text, value.length, &integer))
        *cell = cell_integer(integer);
    else if (!(is_text(value) && is_all_digits(value)) &&
             value_number(value, decimal_comma, &number))
        *cell = cell_real(number);
    else
        return false;
    return true;
}
