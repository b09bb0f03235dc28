#include "table/read/formats/byte_description.h"

#include "table/read/formats/fixed_width.h"
#include "table/read/formats/line_kinds.h"
#include "table/read/read_limits.h"

#include <fnmatch.h>

bool byte_description_starts(struct value line)
{
    line = value_trimmed(line);
    struct value first = value_take_word(&line);
    return (value_is(first, "byte-by-byte") || value_is(first, "byte-per-byte")) &&
           value_is(value_take_word(&line), "description");
}

/* The title lists names or patterns: "Byte-by-byte Description of file: table[12].dat, x.dat". */
static bool title_names(struct value title, const char *file_name)
{
    const char *colon = memchr(title.text, ':', title.length);
    struct value names =
        value_after(title, colon ? (size_t)(colon + 1 - title.text) : title.length);
    struct text pattern = {0};
    bool found = false;
    for (struct value name; !found && (name = value_take_word(&names)).length;) {
        name.length -= name.text[name.length - 1] == ',';
        value_string(name, &pattern);
        found = fnmatch(text_string(&pattern), file_name, 0) == 0;
    }
    text_free(&pattern);
    return found;
}

struct value byte_description_find(struct value readme, const char *file_name)
{
    while (readme.length) {
        struct value from_here = readme, line = value_take_line(&readme);
        if (byte_description_starts(line) && title_names(line, file_name))
            return from_here;
    }
    return readme;
}

/* 0 if `rest` starts with no digit. Beyond LONGEST_ROW it stops counting. */
static size_t take_count(struct value *rest)
{
    size_t count = 0;
    for (; rest->length && rest->text[0] >= '0' && rest->text[0] <= '9';
         *rest = value_after(*rest, 1))
        count = count > LONGEST_ROW ? count : 10 * count + (size_t)(rest->text[0] - '0');
    return count;
}

/* "12- 15", or "17", which count from 1. */
static bool take_bytes(struct value *rest, struct span *span)
{
    *rest = value_trimmed(*rest);
    size_t first = take_count(rest), last = first;
    *rest = value_trimmed(*rest);
    if (value_starts_with(*rest, "-")) {
        *rest = value_trimmed(value_after(*rest, 1));
        last = take_count(rest);
    }
    *span = (struct span){first - 1, last};
    return first >= 1 && last >= first && last <= LONGEST_ROW;
}

/* Fortran's formats: A8, I3, F7.4, E9.2, and 3F5.2 for an array. Gives the letter, or 0. */
static char take_format(struct value *rest, size_t *repeats)
{
    struct value format = value_take_word(rest);
    *repeats = take_count(&format);
    if (format.length == 0 || !strchr("AIFEDaifed", format.text[0]))
        return 0;
    char letter = (char)(format.text[0] & ~' ');
    format = value_after(format, 1);
    return take_count(&format) ? letter : '\0';
}

/* An explanation may start with * for a note, limits in brackets, and ?=VALUE for a null. */
static struct value null_in(struct value explanation)
{
    explanation = value_trimmed(value_after(explanation, value_starts_with(explanation, "*")));
    if (explanation.length && strchr("[]", explanation.text[0])) {
        do
            explanation = value_after(explanation, 1);
        while (explanation.length && !strchr("[]", explanation.text[0]));
        explanation = value_trimmed(value_after(explanation, 1));
    }
    struct value word = value_take_word(&explanation);
    return value_after(word, value_starts_with(word, "?=") ? strlen("?=") : word.length);
}

/* CDS explains a position as "Right ascension (ICRS) at Ep=2016.0", or "Declination (B1950)". */
static void read_coordinates(struct column *column)
{
    const char *name = text_string(&column->name), *words = text_string(&column->description);
    if (strncmp(name, "RA", 2) != 0 && strncmp(name, "DE", 2) != 0)
        return;
    const char *epoch = strstr(words, "Ep=");
    if (epoch) {
        epoch += strlen("Ep=");
        coordinates_declare(&column->coordinates, value_of_string("epoch"),
                            value_of_text(epoch, strspn(epoch, "JB.0123456789")));
    }
    if (strstr(words, "(B1950") || strstr(words, "(1950"))
        coordinates_declare(&column->coordinates, value_of_string("equinox"),
                            value_of_string("B1950"));
}

/* Adds to the explanation of the last column. */
static void explain(struct table *table, struct value words)
{
    const struct fixed_width *text = table->state;
    struct column *column = &table->columns[table->column_count - 1];
    struct text whole = {0};
    text_printf(&whole, "%s %.*s", text_string(&column->description), (int)words.length,
                words.text);
    column_describe(&column->description, value_of_string(text_string(&whole)));
    text_free(&whole);
    column_describe(&text->slots[text->slot_count - 1].null,
                    null_in(value_of_string(text_string(&column->description))));
    read_coordinates(column);
}

bool byte_description_read(struct table *table, struct value line, bool *ended, struct error *error)
{
    *ended = table->column_count > 0 && line_is_rule(line);
    struct value rest = line;
    struct span span;
    size_t repeats = 0;
    char letter = take_bytes(&rest, &span) ? take_format(&rest, &repeats) : '\0';
    if (!letter) {
        if (table->column_count > 0 && !*ended)
            explain(table, value_trimmed(line));
        return true;
    }
    struct value unit = value_take_word(&rest);
    struct slot *slot = fixed_width_add(table, value_take_word(&rest), span, error);
    if (!slot)
        return false;
    struct column *column = &table->columns[table->column_count - 1];
    column_describe(&column->unit, unit);
    column->is_text = letter == 'A';
    column->unreadable = repeats > 1 ? "arrays" : NULL;
    slot->is_numeric = !column->is_text && !column->unreadable;
    explain(table, value_trimmed(rest));
    return true;
}
