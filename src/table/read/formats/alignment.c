#include "table/read/formats/alignment.h"

/* Counts characters, not bytes, from left to right. */
struct ruler {
    const char *at;
    size_t characters;
};

static size_t measure_to(struct ruler *ruler, const char *place)
{
    for (; ruler->at < place; ruler->at++)
        ruler->characters += !utf8_is_continuation(*ruler->at);
    return ruler->characters;
}

static struct span span_of(struct ruler *ruler, struct value field)
{
    size_t start = measure_to(ruler, field.text);
    return (struct span){start, measure_to(ruler, field.text + field.length)};
}

void alignment_learn(struct table *table, const char *line)
{
    struct ruler ruler = {line, 0};
    for (size_t i = 0; i < table->column_count; i++)
        table->columns[i].name_span = span_of(&ruler, table->values[i]);
}

/* In a table drawn as a box, as DuckDB and sqlite3 print it, the upright lines count as fields. */
static bool breaks_box(const struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const char *name = text_string(&table->columns[i].name);
        /* Unicode's box drawing characters start with these bytes. */
        bool is_line = table->columns[i].name.length == 3 && name[0] == '\xe2' &&
                       (name[1] == '\x94' || name[1] == '\x95');
        if (is_line && !value_starts_with(table->values[i], name))
            return true;
    }
    return false;
}

bool alignment_is_shifted(const struct table *table, const char *line)
{
    if (breaks_box(table))
        return true;
    struct ruler ruler = {line, 0};
    size_t count = table->column_count, field = 0, blanks = 0;
    struct span value = span_of(&ruler, table->values[0]);
    bool shifted = false;
    for (size_t i = 0; i < count; i++) {
        struct span name = table->columns[i].name_span;
        /* On to the first value that shares an edge with the name, or ends beyond it. */
        bool covered = false;
        while (field < count && value.start != name.start && value.end < name.end) {
            covered |= value.end > name.start;
            if (++field < count)
                value = span_of(&ruler, table->values[field]);
        }
        if (field < count && (value.start == name.start || value.end == name.end))
            shifted |= field != i;
        else if (covered || (field < count && value.start < name.end))
            return false;
        else
            blanks++;
    }
    /* Where most names stand above nothing, the few shared edges are chance. */
    return shifted && blanks > 0 && 2 * blanks < count;
}
