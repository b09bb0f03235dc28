#include "table/read/formats/row_names.h"

#include "table/read/formats/line_kinds.h"
#include "table/read/names.h"

static bool is_quoted(struct value field, const char *line)
{
    return field.text > line && field.text[-1] == '"';
}

void row_names_observe(struct row_names *seen, const struct table *table, const char *line,
                       size_t count)
{
    seen->rows++;
    if (count != table->column_count + 1)
        return;
    struct value first = value_trimmed(table->values[0]);
    int64_t number;
    bool is_numbered = number_parse_integer(first.text, first.length, &number) && number >= 0 &&
                       number <= INT32_MAX;
    bool has_unquoted = false;
    for (size_t i = 1; i < count; i++)
        has_unquoted |= table->values[i].length && !is_quoted(table->values[i], line);
    seen->one_wider++;
    seen->last_filled += value_trimmed(table->values[count - 1]).length > 0;
    seen->numbered += is_numbered && (seen->one_wider == 1 || number != seen->last_number);
    seen->last_number = is_numbered ? number : -1;
    seen->named += is_quoted(table->values[0], line) && !row_has_number(table, 1);
    seen->quoted_as_r += is_numbered && has_unquoted && is_quoted(table->values[0], line);
}

bool row_names_adopt(const struct row_names *seen, struct table *table, struct error *error)
{
    size_t wider = seen->one_wider;
    bool is_as_r = seen->quoted_as_r == wider;
    /* If no last field is filled, a delimiter may simply end each row. */
    if (2 * wider <= seen->rows || (!seen->last_filled && !is_as_r))
        return true;
    /* A row name cannot be mistaken for a measurement or a source_id, but it can for a name. */
    int role = name_meaning(text_string(&table->columns[0].name)).role;
    bool is_distinct = wider > 1 && role != ROLE_NONE && role != ROLE_NAME &&
                       seen->numbered + (role == ROLE_DESIGNATION ? 0 : seen->named) == wider;
    if (!is_as_r && !is_distinct)
        return seen->last_filled < seen->rows ||
               failure(error, "the rows have one more value than the header has names; name every "
                              "column, also an index (in R, write with row.names = FALSE), and "
                              "quote texts that hold a delimiter");
    if (!table_add_column(table, value_of_string(""), error))
        return false;
    struct column unnamed = table->columns[table->column_count - 1];
    memmove(table->columns + 1, table->columns, (table->column_count - 1) * sizeof unnamed);
    table->columns[0] = unnamed;
    table_note(table, "assumed that the first value of each row is a row name, as R writes it");
    return true;
}
