#include "table/read/formats/line_kinds.h"

#include "table/read/names.h"
#include "table/read/units.h"

#include <string.h>

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* A quick test that tells values from names, units and titles. */
static bool looks_numeric(struct value field)
{
    field = value_trimmed(field);
    if (field.length == 0 || !(is_digit(field.text[0]) || strchr("+-.", field.text[0])))
        return false;
    return is_digit(field.text[field.length - 1]) ||
           (field.length > 1 && field.text[field.length - 1] == '.');
}

bool line_is_comment(const char *text, size_t length)
{
    size_t indent = 0;
    while (indent < length && text[indent] == ' ')
        indent++;
    return indent < length && text[indent] == '#' &&
           !(length - indent >= 4 && memcmp(text + indent, "#N/A", 4) == 0);
}

bool line_is_rule(struct value line)
{
    for (size_t i = 0; i < line.length; i++)
        if (!strchr(" \t-=", line.text[i]))
            return false;
    return line.length && (value_contains(line, "---") || value_contains(line, "==="));
}

bool row_has_number(const struct table *table, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (looks_numeric(table->values[i]))
            return true;
    return false;
}

size_t row_numbers(const struct table *table, size_t count)
{
    size_t numbers = 0;
    for (size_t i = 0; i < count; i++)
        numbers += looks_numeric(table->values[i]);
    return numbers;
}

bool row_is_rdb_types(const struct table *table, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct value type = table->values[i];
        while (type.length && is_digit(type.text[0]))
            type = value_after(type, 1);
        if (!value_is(type, "n") && !value_is(type, "s"))
            return false;
    }
    return count >= LEAST_ROW_NUMBERS;
}

bool row_is_empty_or_rule(const struct table *table, size_t count)
{
    if (row_is_rdb_types(table, count))
        return true;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < table->values[i].length; k++)
            if (!strchr(" \t-=+:|,;\x1a", table->values[i].text[k])) /* \x1a ends DOS files */
                return false;
    return true;
}

/* How many fields pass `test`. */
static size_t count_fields(const struct table *table, size_t count,
                           bool (*test)(const struct table *, size_t, const char *))
{
    struct text field = {0};
    size_t passed = 0;
    for (size_t i = 0; i < count; i++) {
        value_string(table->values[i], &field);
        passed += test(table, i, text_string(&field));
    }
    text_free(&field);
    return passed;
}

static bool is_known_name(const struct table *table, size_t index, const char *field)
{
    (void)index;
    return ((field[0] | ' ') >= 'a' || field[0] == '_' || table->options->column_count) &&
           name_is_known(field, table->options);
}

static bool is_unit(const struct table *table, size_t index, const char *field)
{
    (void)table, (void)index;
    return unit_is_physical(field);
}

static bool is_same_name(const struct table *table, size_t index, const char *field)
{
    field += strncmp(field, "\uFEFF", 3) == 0 ? 3 : 0; /* as when files are joined by cat */
    return strcmp(field, text_string(&table->columns[index].name)) == 0;
}

static bool is_same_unit(const struct table *table, size_t index, const char *field)
{
    return strcmp(field, text_string(&table->columns[index].unit)) == 0;
}

size_t row_known_names(const struct table *table, size_t count)
{
    return count_fields(table, count, is_known_name);
}

bool row_is_header(const struct table *table, size_t count)
{
    return row_known_names(table, count) >= LEAST_KNOWN_NAMES;
}

bool row_is_units(const struct table *table, size_t count, bool is_comment)
{
    size_t units = count_fields(table, count, is_unit);
    if (is_comment) /* prose may mention a unit */
        return count == table->column_count && units >= LEAST_KNOWN_NAMES;
    return units > row_numbers(table, count);
}

bool row_repeats_header(const struct table *table, size_t count)
{
    struct table named = *table;
    if (count + 1 == table->column_count && !table->columns[0].name.length) /* of row names */
        named.columns++, named.column_count--;
    return count == named.column_count && count_fields(&named, count, is_same_name) == count;
}

bool row_repeats_units(const struct table *table, size_t count)
{
    return count == table->column_count && count_fields(table, count, is_same_unit) == count;
}

bool row_runs_into_other_header(const struct table *table, size_t count)
{
    if (count <= table->column_count || !row_is_header(table, count))
        return false;
    struct table tail = *table;
    tail.values += count - table->column_count;
    /* The first name is joined to the last value. */
    return count_fields(&tail, table->column_count, is_same_name) + 1 < table->column_count;
}

size_t row_width(const struct table *table, size_t count)
{
    for (size_t i = count; i < table->column_count; i++)
        if (table->columns[i].name.length)
            return table->column_count;
    for (size_t i = table->column_count; i < count; i++)
        if (value_trimmed(table->values[i]).length)
            return table->column_count;
    return count;
}

void note_commented_rows(struct table *table, int64_t count)
{
    if (count)
        table_note(table, "rows behind #, skipped as comments: %s", number_grouped(count).text);
}

void note_rows_above_header(struct table *table, int64_t count)
{
    if (count)
        table_note(table, "rows above the header, skipped: %s; to read them, put the header first",
                   number_grouped(count).text);
}
