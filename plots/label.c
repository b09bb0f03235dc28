#include "plots/label.h"

#include "base/array.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

struct label label_of(const char *format, ...)
{
    struct label label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

struct label label_number(double value, int decimals)
{
    struct label digits = label_of("%.*f", decimals, fabs(value));
    return value < 0 && strpbrk(digits.text, "123456789") ? label_of("−%s", digits.text) : digits;
}

struct label label_power(int power)
{
    return label_of("10^{%s}", label_number(power, 0).text);
}

static size_t character_length(const char *text)
{
    unsigned code;
    size_t length = utf8_decode(text, &code);
    return length ? length : 1;
}

/* Bytes in what a _ or ^ applies to: one character, or a group in braces. */
static size_t operand_length(const char *text)
{
    if (*text != '{')
        return *text ? character_length(text) : 0;
    size_t length = 0;
    for (int depth = 0; text[length] && (depth || !length); length++)
        depth += (text[length] == '{') - (text[length] == '}');
    return length;
}

/* Bytes of markup at the start of the text that print nothing: a brace, with any font. */
static size_t brace_length(const char *text)
{
    if (text[0] == '{' && text[1] == '/' && strchr(text, ' '))
        return strcspn(text, " ") + 1;
    return *text == '{' || *text == '}';
}

static const char *spell(const char *character, size_t length, bool unicode, bool is_raised)
{
    static const char *const raised[][2] = {{"0", "⁰"}, {"1", "¹"}, {"2", "²"}, {"3", "³"},
                                            {"4", "⁴"}, {"5", "⁵"}, {"6", "⁶"}, {"7", "⁷"},
                                            {"8", "⁸"}, {"9", "⁹"}, {"−", "⁻"}, {"-", "⁻"}};
    static const char *const ascii[][2] = {
        {"−", "-"},    {"±", "+-"}, {"×", "x"},  {"σ", "sigma"}, {"ϖ", "parallax"},
        {"Δ", "d"},    {"µ", "u"},  {"μ", "mu"}, {"φ", "phi"},   {"ϕ", "phi"},
        {"√", "sqrt"}, {"²", "^2"}, {"–", "-"},  {"°", "deg"},   {"∝", "~"}};
    const char *const(*table)[2] = unicode ? raised : ascii;
    size_t count = !unicode ? COUNT_OF(ascii) : is_raised ? COUNT_OF(raised) : 0;
    for (size_t i = 0; i < count; i++)
        if (strlen(table[i][0]) == length && memcmp(table[i][0], character, length) == 0)
            return table[i][1];
    return *character == '\t' ? " " : NULL;
}

struct label label_plain(const char *label, bool unicode)
{
    struct label plain = {""};
    const char *raised_until = label;
    for (const char *at = label; *at;) {
        size_t used = strlen(plain.text), length = brace_length(at);
        if (!length && *at == '^' && unicode) {
            raised_until = at + 1 + operand_length(at + 1);
            length = 1;
        } else if (!length) {
            length = character_length(at);
            const char *spelled = spell(at, length, unicode, at < raised_until);
            snprintf(plain.text + used, sizeof plain.text - used, "%.*s",
                     (int)(spelled ? strlen(spelled) : length), spelled ? spelled : at);
        }
        at += length;
    }
    return plain;
}

void text_append_spelled(struct text *out, const char *text, bool unicode)
{
    for (size_t length; *text; text += length) {
        length = character_length(text);
        const char *spelled = spell(text, length, unicode, false);
        text_append_bytes(out, spelled ? spelled : text, spelled ? strlen(spelled) : length);
    }
}

void label_append_enhanced(struct text *out, const char *label, double script_factor)
{
    for (const char *at = label; *at; at++) {
        text_append_bytes(out, *at == '\t' ? " " : at, 1);
        if (*at == '_' || *at == '^') {
            size_t length = operand_length(at + 1);
            text_printf(out, "{/*%.3g %.*s}", script_factor, (int)length, at + 1);
            at += length;
        }
    }
}

double plain_ems(const char *text)
{
    static const struct {
        const char *characters;
        double ems;
    } widths[] = {{" \t.,:;'|ijlIJ/", 0.32},
                  {"frt()[]!-", 0.4},
                  {"mM%W@", 0.97},
                  {"w=+<>~#&", 0.84},
                  {"cszkvxy", 0.57}};
    double ems = 0;
    for (const char *at = text; *at; at += character_length(at)) {
        size_t length = character_length(at);
        double width = length > 2 ? 0.9 : length > 1 || (*at >= 'A' && *at <= 'Z') ? 0.74 : 0.635;
        for (size_t i = 0; i < COUNT_OF(widths); i++)
            width = strchr(widths[i].characters, *at) ? widths[i].ems : width;
        ems += width;
    }
    return ems;
}

double label_ems(const char *label)
{
    struct label printed = {""};
    size_t used = 0;
    for (const char *at = label; *at && used + 1 < sizeof printed.text;) {
        size_t skipped = *at == '_' || *at == '^' ? 1 : brace_length(at);
        if (!skipped)
            printed.text[used++] = *at;
        at += skipped ? skipped : 1;
    }
    return plain_ems(printed.text);
}

double plain_columns(const char *text)
{
    int columns = 0;
    for (const char *at = text; *at; at += character_length(at)) {
        unsigned code = 0;
        utf8_decode(at, &code);
        int width = wcwidth((wchar_t)code);
        columns += width < 0 ? 1 : width;
    }
    return columns;
}

void text_take_line(const char **text, double room, text_measure *measure, struct text *line)
{
    const char *start = *text;
    bool is_label = measure == label_ems;
    size_t end = 0, space = 0, tab = 0;
    text_truncate(line, 0);
    while (start[end] && start[end] != '\n') {
        size_t length = is_label ? operand_length(start + end) : character_length(start + end);
        space = start[end] == ' ' ? end : space;
        tab = start[end] == '\t' ? end : tab;
        text_append_bytes(line, start + end, length);
        if (end && measure(text_string(line)) > room && (tab || space || !is_label)) {
            end = tab ? tab : space ? space : end;
            break;
        }
        end += length;
    }
    text_truncate(line, end);
    *text = start + end + (start[end] && strchr(" \t\n", start[end]));
}
