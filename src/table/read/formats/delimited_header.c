/* Finds the header of delimited text, and how the text is written. */
#include "table/read/formats/alignment.h"
#include "table/read/formats/delimited.h"
#include "table/read/formats/row_names.h"
#include "table/read/read_limits.h"

enum { MOST_LINES_ABOVE = 10000 }; /* other than comments and empty lines */

static const char delimiters[] = ",;\t| ";

/* One line above the rows, without its # if it is a comment. */
struct top_line {
    const char *text;
    size_t length;
    bool is_comment;
};

/* How well a line would do as the header. */
struct candidate {
    char delimiter;
    size_t known_names, field_count, numbers;
    bool is_comment;
    bool heads_ids; /* only ids are wanted, so one known name is enough */
};

static struct split split_top_line(const struct table *table, struct top_line line, char delimiter)
{
    return split_row(line.text, line.length, delimiter, table->values);
}

static struct candidate weigh(const struct table *table, struct top_line line, bool *too_wide)
{
    struct candidate best = {.delimiter = delimiters[0], .is_comment = line.is_comment};
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        struct split split = split_top_line(table, line, *delimiter);
        *too_wide |= split.end == SPLIT_TOO_WIDE && !line.is_comment;
        if (split.end != SPLIT_AT_TEXT_END)
            continue;
        /* Spaces may also pad, or part a name from its unit, beside another delimiter. */
        if (*delimiter == ' ' && best.known_names >= LEAST_KNOWN_NAMES)
            break;
        size_t known = row_known_names(table, split.count);
        if (known > best.known_names || (best.field_count <= 1 && known == best.known_names))
            best = (struct candidate){*delimiter,      known,
                                      split.count,     row_numbers(table, split.count),
                                      line.is_comment, false};
    }
    best.heads_ids = table->options->purpose == READ_IDS && best.known_names && !best.numbers &&
                     !best.is_comment;
    return best;
}

static bool is_convincing(const struct candidate *candidate)
{
    return candidate->known_names >= LEAST_KNOWN_NAMES || candidate->heads_ids;
}

/* A comment may quote a query, so a header in the open comes first. */
static bool is_better(const struct candidate *one, const struct candidate *best)
{
    if (is_convincing(one) && is_convincing(best) && one->is_comment != best->is_comment)
        return best->is_comment;
    if (is_convincing(one))
        return one->known_names >= best->known_names;
    /* Kept only to show the user what the file has. */
    return !one->is_comment && !one->numbers && !is_convincing(best) &&
           (one->known_names > best->known_names ||
            (best->field_count <= 1 && one->field_count > best->field_count));
}

static bool adopt_header(struct table *table, struct top_line line, char delimiter,
                         struct error *error)
{
    struct delimited *text = table->state;
    table_drop_columns(table);
    table_forget_rows(table);
    text->has_unit_row = false;
    text->commented_rows = 0;
    text->delimiter = delimiter;
    text->width = split_top_line(table, line, delimiter).count;
    for (size_t i = 0; i < text->width; i++)
        if (!table_add_column(table, table->values[i], error))
            return false;
    alignment_learn(table, table->stream->at);
    return true;
}

static bool adopt_units(struct table *table, size_t count, struct error *error)
{
    struct delimited *text = table->state;
    if (text->has_unit_row)
        return failure(error, "this is a second row of units; remove one of them");
    if (text->delimiter == ' ' && count != table->column_count)
        return failure(error,
                       "there are %zu units for %zu columns; write - under those that have none",
                       count, table->column_count);
    text->has_unit_row = true;
    for (size_t i = 0; i < count && i < table->column_count; i++)
        value_string(table->values[i], &table->columns[i].unit);
    return true;
}

/* How many more of the row's numbers have a comma than a point. */
static int comma_lead(const struct table *table, size_t count)
{
    int lead = 0;
    for (size_t i = 0; i < count; i++) {
        struct value value = table->values[i];
        double number;
        if (value_number(value, true, &number) || value_number(value, false, &number))
            lead += value_contains(value, ",") - value_contains(value, ".");
    }
    return lead;
}

/* Sets the width and the decimal mark, by a vote among the first rows: any one may be faulty. */
static bool learn_from_rows(struct table *table, struct error *error)
{
    enum { VOTERS = 9 };
    struct delimited *text = table->state;
    int commas = 0, width_lead = 0;
    size_t other_width = text->width;
    struct row_names row_names = {0};
    struct line line;
    for (size_t offset = 0, i = 0; i < VOTERS && offset < LONGEST_ROW; i++) {
        table->place = text->lines_read + 1 + (int64_t)i;
        if (!line_peek(table->stream, offset, &line, error))
            return false;
        const char *start = table->stream->at + offset;
        offset += line.full_length;
        size_t count = split_row(start, line.length, text->delimiter, table->values).count;
        if (line_is_comment(start, line.length) || !row_has_number(table, count))
            continue;
        row_names_observe(&row_names, table, start, count);
        commas += comma_lead(table, count);
        size_t width = row_width(table, count);
        width_lead += width == text->width ? -1 : 1;
        other_width = width == text->width ? other_width : width;
    }
    size_t names = table->column_count;
    table->place = text->lines_read + 1;
    if (!row_names_adopt(&row_names, table, error))
        return false;
    if (table->column_count > names)
        text->width = table->column_count;
    else if (width_lead > 0)
        text->width = other_width;
    if (text->width > table->column_count)
        table_note(table,
                   "assumed that a delimiter ends each row, not that the header lacks a name");
    table->decimal_comma = commas > 0;
    if (table->decimal_comma)
        table_note(table, "numbers have decimal commas");
    return true;
}

/* Whether a line below the header is a row, and not a better header. It may hold both, where files
 * were joined without a line end. */
static bool is_first_row(const struct table *table, size_t count, const struct candidate *header)
{
    if (!row_is_header(table, count))
        return row_has_number(table, count);
    return !header->is_comment && count > table->column_count &&
           row_numbers(table, table->column_count) >= LEAST_ROW_NUMBERS;
}

enum search { SEARCH_ON, SEARCH_DONE, SEARCH_FAILED };

static enum search read_top_line(struct table *table, struct top_line line, struct candidate *best,
                                 struct error *error)
{
    struct delimited *text = table->state;
    bool is_stray = false;
    if (is_convincing(best)) {
        struct split split = split_top_line(table, line, text->delimiter);
        size_t count = split.count;
        if (!line.is_comment && split.end != SPLIT_AT_TEXT_END) /* a row with a quote left open */
            return SEARCH_DONE;
        if (!row_is_rdb_types(table, count) && row_is_units(table, count, line.is_comment))
            return adopt_units(table, count, error) ? SEARCH_ON : SEARCH_FAILED;
        if (row_is_empty_or_rule(table, count))
            return SEARCH_ON;
        if (!line.is_comment && is_first_row(table, count, best))
            return SEARCH_DONE;
        is_stray = !line.is_comment;
        text->commented_rows +=
            line.is_comment && count == text->width && row_has_number(table, count);
    }
    bool too_wide = false;
    struct candidate candidate = weigh(table, line, &too_wide);
    if (too_wide) {
        too_wide_failure(error);
        return SEARCH_FAILED;
    }
    if (is_better(&candidate, best)) {
        *best = candidate;
        return adopt_header(table, line, best->delimiter, error) ? SEARCH_ON : SEARCH_FAILED;
    }
    text->titles += !line.is_comment && candidate.numbers < 2;
    if (is_stray)
        table_reject(table, REASON_NO_NUMBERS);
    else if (!line.is_comment && candidate.numbers >= LEAST_ROW_NUMBERS)
        text->rows_above_header++; /* as when a file's lines were sorted */
    return SEARCH_ON;
}

static struct top_line top_line_of(const struct table *table, size_t length)
{
    struct top_line line = {table->stream->at, length, line_is_comment(table->stream->at, length)};
    while (line.is_comment && line.length && (*line.text == '#' || *line.text == ' '))
        line.text++, line.length--;
    return line;
}

enum comment_kind comment_kind(struct table *table, size_t length)
{
    const struct delimited *text = table->state;
    return text->read_comment ? text->read_comment(table, value_of_text(table->stream->at, length))
                              : COMMENT_PLAIN;
}

bool no_header_failure(struct error *error)
{
    return failure(
        error,
        "there is no header: a line above the rows must name the columns, as in "
        "source_id,ra,dec,parallax,...; a table from CDS needs its ReadMe in the same folder");
}

/* Why a line that names columns could not be read as a header, or NULL. */
static const char *obstacle_in(struct top_line top)
{
    struct value line = value_trimmed(value_of_text(top.text, top.length));
    if (top.is_comment)
        return NULL;
    if (value_starts_with(line, "{\"") || value_is(line, "{") || value_starts_with(line, "[{"))
        return "JSON follows other text; delete all that is not JSON";
    if (!value_contains(line, "parallax") && !value_contains(line, "Plx"))
        return NULL;
    if (value_contains(line, "\u00a0"))
        return "the header has no-break spaces, as in text copied from a web page; replace them "
               "with plain spaces";
    return value_contains(line, "\x1b[") ? "the header has a terminal's colour codes; remove them"
                                         : NULL;
}

bool header_read(struct table *table, struct error *error)
{
    struct delimited *text = table->state;
    struct candidate best = {0};
    size_t lines = 0;
    const char *obstacle = NULL;
    for (size_t bytes = 0; lines < MOST_LINES_ABOVE; text->lines_read++) {
        struct line line;
        table->place = text->lines_read + 1;
        if (!line_peek(table->stream, 0, &line, error))
            return false;
        if (line.full_length == 0)
            break;
        if ((bytes += line.full_length) > LONGEST_HEADER)
            return too_long_failure("the text above the first row", LONGEST_HEADER, error);
        struct top_line top = top_line_of(table, line.length);
        if (top.is_comment && comment_kind(table, line.length) == COMMENT_ENDS_TABLE &&
            is_convincing(&best) && !best.is_comment)
            return true;
        enum search search = top.length ? read_top_line(table, top, &best, error) : SEARCH_ON;
        if (search != SEARCH_ON)
            return search == SEARCH_DONE && learn_from_rows(table, error);
        obstacle = obstacle ? obstacle : obstacle_in(top);
        lines += top.length && !top.is_comment;
        table->stream->at += line.full_length;
    }
    table->place = 0;
    text->header_is_guessed = !is_convincing(&best);
    if (text->header_is_guessed && obstacle)
        return failure(error, "%s", obstacle);
    if (text->header_is_guessed && lines == MOST_LINES_ABOVE &&
        text->titles > MOST_LINES_ABOVE / 2 && !best.known_names)
        return failure(error,
                       "there is no header in the first %s lines, the limit; delete the text above "
                       "the table, or put # before it",
                       number_grouped(MOST_LINES_ABOVE).text);
    return table->column_count > 0 || no_header_failure(error);
}
