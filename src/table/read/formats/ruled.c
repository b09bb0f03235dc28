/* Fixed-width text whose columns are marked out by a rule of dashes below the names, as Astropy,
 * tabulate and sqlite3 print it. */
#include "table/read/formats/fixed_width.h"
#include "table/read/formats/line_kinds.h"

enum { MOST_HEADER_LINES = 4 }; /* names, units, types and formats */

/* Takes the next run of dashes, from the character `span->end` on. */
static bool next_run(struct value rule, struct span *span)
{
    bool is_first = span->end == 0;
    size_t at = span->end;
    while (at < rule.length && strchr(" #", rule.text[at]))
        at++;
    span->start = is_first ? 0 : at;
    for (span->end = at; span->end < rule.length && rule.text[span->end] != ' ';)
        span->end++;
    return span->end > at;
}

static bool marks_out_columns(struct value line)
{
    line = value_trimmed(value_after(line, value_starts_with(line, "#")));
    return line_is_rule(line) && value_contains(line, " ") && !value_contains(line, "\t");
}

static size_t count_words(struct value line)
{
    size_t count = 0;
    while (value_take_word(&line).length)
        count++;
    return count;
}

/* The top of the text: the rule, and the lines directly above it that line up with it. */
struct heading {
    struct value rule, below;
    struct value lines[MOST_HEADER_LINES]; /* the nearest to the rule first */
    size_t line_count;
    struct coverage coverage;
};

static bool could_be_header(const struct heading *heading, struct value line)
{
    return value_trimmed(line).length && !line_is_rule(line) &&
           coverage_admits(&heading->coverage, line);
}

/* The caller frees the heading's coverage. */
static bool find_heading(struct value start, struct heading *heading)
{
    *heading = (struct heading){.below = start};
    while (heading->below.length) {
        struct value line = value_take_line(&heading->below);
        if (marks_out_columns(line)) {
            heading->rule = line;
            text_truncate(&heading->coverage.marks, 0);
            for (struct span span = {0, 0}; next_run(line, &span);)
                coverage_add(&heading->coverage, span);
            while (heading->line_count < MOST_HEADER_LINES &&
                   could_be_header(heading, heading->lines[heading->line_count]))
                heading->line_count++;
            if (heading->line_count)
                return true;
        }
        if (value_trimmed(line).length == 0)
            continue;
        memmove(heading->lines + 1, heading->lines, sizeof heading->lines - sizeof *heading->lines);
        heading->lines[0] = line;
    }
    return false;
}

/* A rule may also be mere decoration above values with spaces between them. The text is taken as
 * fixed-width if that reads at least as many rows. */
static bool is_ruled(struct value start)
{
    struct heading heading;
    bool found = find_heading(start, &heading);
    size_t aligned = 0, separated = 0, columns = 0;
    for (struct span span = {0, 0}; found && next_run(heading.rule, &span);)
        columns++;
    while (found && heading.below.length) {
        struct value line = value_take_line(&heading.below);
        if (value_trimmed(line).length == 0 || line_is_rule(line))
            continue;
        aligned += coverage_admits(&heading.coverage, line) && !value_contains(line, "|");
        separated += count_words(line) == columns;
    }
    text_free(&heading.coverage.marks);
    return found && aligned > 0 && aligned >= separated;
}

static void cut_header_line(struct table *table, struct value line)
{
    fixed_width_cut(table, line);
    if (value_starts_with(table->values[0], "#"))
        table->values[0] = value_after(table->values[0], 1);
}

/* Takes the units from the line if it has some. */
static bool read_units(struct table *table, struct value line)
{
    cut_header_line(table, line);
    if (!row_is_units(table, table->column_count, value_starts_with(line, "#")))
        return false;
    for (size_t i = 0; i < table->column_count; i++)
        column_describe(&table->columns[i].unit, table->values[i]);
    return true;
}

static bool read_heading(struct table *table, const struct heading *heading, struct error *error)
{
    for (struct span span = {0, 0}; next_run(heading->rule, &span);)
        if (!fixed_width_add(table, value_of_string(""), span, error))
            return false;
    fixed_width_remember(table, heading->rule);
    size_t names = 0, most_known = 0;
    for (size_t i = 0; i < heading->line_count; i++) {
        cut_header_line(table, heading->lines[i]);
        size_t known = row_known_names(table, table->column_count);
        names = known > most_known ? i : names;
        most_known = known > most_known ? known : most_known;
    }
    cut_header_line(table, heading->lines[names]);
    for (size_t i = 0; i < table->column_count; i++)
        column_describe(&table->columns[i].name, table->values[i]);
    for (size_t i = 0; i <= names; i++) {
        fixed_width_remember(table, heading->lines[i]);
        if (i < names)
            read_units(table, heading->lines[i]);
    }
    return true;
}

/* Reads to the first row: past the rule, and past any units below it. */
static bool pass_heading(struct table *table, size_t size_to_rule_end, struct error *error)
{
    int64_t rows_above = 0;
    struct value line;
    for (size_t size, passed = 0; fixed_width_peek(table, &line, &size, error); passed += size) {
        bool is_above = passed < size_to_rule_end;
        if (!line.text || (!is_above && value_trimmed(line).length &&
                           !(fixed_width_cut(table, line) && read_units(table, line)))) {
            note_rows_above_header(table, rows_above);
            return true;
        }
        if (is_above)
            rows_above += fixed_width_cut(table, line) &&
                          row_numbers(table, table->column_count) >= LEAST_ROW_NUMBERS;
        else
            fixed_width_remember(table, line);
        fixed_width_take(table, size);
    }
    return false;
}

static bool open_ruled(struct table *table, struct error *error)
{
    if (!table_new_state(table, sizeof(struct fixed_width), error))
        return false;
    struct stream *stream = table->stream;
    struct heading heading;
    bool found = find_heading(value_of_text(stream->at, stream_available(stream)), &heading);
    text_free(&heading.coverage.marks);
    if (!found) /* it was there when the format was recognised */
        return memory_failure(error);
    return read_heading(table, &heading, error) &&
           pass_heading(table, (size_t)(heading.below.text - stream->at), error);
}

const struct table_format ruled_format = {
    .name = "fixed-width text",
    .place_word = "line",
    .looks_far = true,
    .recognise = is_ruled,
    .open = open_ruled,
    .next = fixed_width_next,
    .close = fixed_width_close,
};
