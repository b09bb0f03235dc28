/* IPAC tables: keywords behind backslashes, then up to four lines (names, types, units and null
 * values) whose bars mark out the columns. */
#include "base/array.h"
#include "table/read/formats/fixed_width.h"
#include "table/read/formats/line_kinds.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <strings.h>

enum header_line { LINE_OF_NAMES, LINE_OF_TYPES, LINE_OF_UNITS, LINE_OF_NULLS, HEADER_LINES };

/* Takes the cell that follows the bar at the start of `rest`. False if no bar closes it. */
static bool take_cell(struct value *rest, struct value *cell)
{
    const char *bar = rest->length > 1 ? memchr(rest->text + 1, '|', rest->length - 1) : NULL;
    if (!bar)
        return false;
    *cell = value_of_text(rest->text + 1, (size_t)(bar - rest->text) - 1);
    *rest = value_after(*rest, cell->length + 1);
    return true;
}

/* Names and types may be padded with dashes. */
static struct value without_padding(struct value cell)
{
    while (cell.length && strchr(" -", cell.text[0]))
        cell = value_after(cell, 1);
    while (cell.length && strchr(" -", cell.text[cell.length - 1]))
        cell.length--;
    return cell;
}

enum type { TYPE_UNKNOWN, TYPE_NUMBER, TYPE_TEXT };

/* A type may be shortened to any of its beginnings; "d" is double, and "da" is date. */
static enum type type_of(struct value cell)
{
    static const char *const names[] = {"integer", "long", "double", "float",
                                        "real",    "char", "date"};
    enum { FIRST_TEXT = 5 };
    cell = without_padding(cell);
    for (size_t i = 0; i < COUNT_OF(names) && cell.length; i++)
        if (cell.length <= strlen(names[i]) && strncasecmp(names[i], cell.text, cell.length) == 0)
            return i < FIRST_TEXT ? TYPE_NUMBER : TYPE_TEXT;
    return TYPE_UNKNOWN;
}

/* Other tables have bars too, but also in their rows, and no line of types. */
static bool is_ipac(struct value start)
{
    bool has_title = false;
    struct value line, cell;
    while ((line = value_take_line(&start)).length == 0 || line.text[0] != '|') {
        if (start.length == 0)
            return false;
        has_title |= value_trimmed(line).length && line.text[0] != '\\';
    }
    if (!take_cell(&line, &cell))
        return false;
    do
        line = value_take_line(&start);
    while (start.length && value_trimmed(line).length == 0);
    if (!value_starts_with(line, "|"))
        return !has_title && value_starts_with(line, " ") && !value_contains(line, "|");
    size_t types = 0, others = 0;
    while (take_cell(&line, &cell))
        *(type_of(cell) == TYPE_UNKNOWN ? &others : &types) += 1;
    return types > others;
}

/* \KEY = 'value' */
static void read_keyword(struct table *table, struct value line)
{
    const char *equals = memchr(line.text, '=', line.length);
    if (!equals || value_starts_with(line, "\\ "))
        return;
    size_t length = (size_t)(equals - line.text);
    struct value key = value_trimmed(value_of_text(line.text + 1, length - 1));
    struct value value = value_trimmed(value_after(line, length + 1));
    if (value.length >= 2 && strchr("'\"", value.text[0]))
        value = value_of_text(value.text + 1, value.length - 2);
    coordinates_declare(&table->coordinates, key, value);
    table_guess_release(table, value);
}

static bool read_names(struct table *table, struct value line, struct error *error)
{
    struct span span = {0, 0};
    for (struct value cell; take_cell(&line, &cell);) {
        span.start = span.end + 1;
        span.end = span.start + value_character_count(cell);
        if (!fixed_width_add(table, without_padding(cell), span, error))
            return false;
    }
    return true;
}

static bool describe_columns(struct table *table, struct value line, enum header_line kind,
                             struct error *error)
{
    const struct fixed_width *text = table->state;
    size_t count = 0;
    for (struct value cell; take_cell(&line, &cell) && count++ < table->column_count;) {
        struct column *column = &table->columns[count - 1];
        struct slot *slot = &text->slots[count - 1];
        if (kind == LINE_OF_TYPES) {
            column->is_text = type_of(cell) == TYPE_TEXT;
            slot->is_numeric = !column->is_text;
        } else {
            column_describe(kind == LINE_OF_UNITS ? &column->unit : &slot->null, cell);
        }
    }
    return count == table->column_count ||
           failure(error,
                   "line %" PRId64 ": this line of the IPAC header does not have one cell for each "
                   "name, so the file is truncated or corrupt; fetch it again, or correct the line",
                   table->place);
}

static bool open_ipac(struct table *table, struct error *error)
{
    if (!table_new_state(table, sizeof(struct fixed_width), error))
        return false;
    enum header_line kind = LINE_OF_NAMES;
    struct value line;
    for (size_t size; fixed_width_peek(table, &line, &size, error); fixed_width_take(table, size)) {
        bool has_bars = value_starts_with(line, "|");
        if (!line.text || kind == HEADER_LINES ||
            (kind != LINE_OF_NAMES && !has_bars && value_trimmed(line).length))
            return true;
        if (value_starts_with(line, "\\"))
            read_keyword(table, line);
        if (!has_bars)
            continue;
        fixed_width_remember(table, line);
        if (kind == LINE_OF_NAMES ? !read_names(table, line, error)
                                  : !describe_columns(table, line, kind, error))
            return false;
        kind++;
    }
    return false;
}

const struct table_format ipac_format = {
    .name = "IPAC",
    .place_word = "line",
    .looks_far = true,
    .recognise = is_ipac,
    .open = open_ipac,
    .next = fixed_width_next,
    .close = fixed_width_close,
};
