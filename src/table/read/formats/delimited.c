/* The rows of delimited text. */
#include "table/read/formats/delimited.h"

#include "table/read/formats/alignment.h"
#include "table/read/formats/skim.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum step { STEP_ROW, STEP_AGAIN, STEP_END, STEP_FAILED };

static void locate(const struct table *table, struct error *error)
{
    if (table->place && error->kind == ERROR_FAILED)
        error_locate(error, "line %" PRId64, table->place);
}

bool delimited_open(struct table *table, struct error *error)
{
    if (header_read(table, error))
        return true;
    locate(table, error);
    return false;
}

static enum step skip_line(struct table *table, struct error *error)
{
    struct delimited *text = table->state;
    struct line line;
    if (!line_peek(table->stream, 0, &line, error))
        return STEP_FAILED;
    table->stream->at += line.full_length;
    text->lines_read++;
    return STEP_AGAIN;
}

static enum step refuse_second_table(struct error *error)
{
    second_table_failure(error);
    return STEP_FAILED;
}

/* Joined files repeat their names and units. Others would give the values below a wrong meaning. */
static bool starts_second_table(const struct table *table, size_t count, bool is_comment)
{
    if (row_is_header(table, count))
        return !row_repeats_header(table, count);
    return count == table->column_count && row_is_units(table, count, is_comment) &&
           !row_repeats_units(table, count);
}

/* Whether the row is the names or the units again. */
static bool follow_repeats(struct table *table, size_t count)
{
    struct delimited *text = table->state;
    bool is_header = row_repeats_header(table, count);
    if (!is_header && !row_repeats_units(table, count))
        return false;
    text->awaits_units = is_header && text->has_unit_row;
    return true;
}

static enum step read_comment(struct table *table, struct error *error)
{
    struct delimited *text = table->state;
    struct line line;
    if (!line_peek(table->stream, 0, &line, error))
        return STEP_FAILED;
    const char *start = table->stream->at;
    enum comment_kind kind = comment_kind(table, line.length);
    if (kind == COMMENT_CONTRADICTS)
        return refuse_second_table(error);
    if (kind == COMMENT_ENDS_TABLE) {
        table_note(table, NOTE_OTHER_TABLES);
        return STEP_END;
    }
    size_t prefix = strspn(start, "# ");
    prefix = prefix < line.length ? prefix : line.length;
    size_t count =
        split_row(start + prefix, line.length - prefix, text->delimiter, table->values).count;
    if (count == text->width && row_has_number(table, count))
        text->commented_rows++;
    else if (count == text->width && starts_second_table(table, count, true))
        return refuse_second_table(error);
    else
        follow_repeats(table, count);
    return skip_line(table, error);
}

/* Whether `split` may come out otherwise once the window is wider. */
static bool needs_more(const struct stream *stream, const struct split *split)
{
    if (stream->finished)
        return false;
    return split->end == SPLIT_AT_TEXT_END || split->end == SPLIT_INSIDE_QUOTES ||
           (split->length == stream_available(stream) && stream->end[-1] == '\r');
}

static bool split_next(struct table *table, struct split *split, struct error *error)
{
    const struct delimited *text = table->state;
    struct stream *stream = table->stream;
    for (;;) {
        size_t available = stream_available(stream);
        *split = split_row(stream->at, available, text->delimiter, table->values);
        if (!needs_more(stream, split))
            break;
        if (split->inner_lines && available > LONGEST_ROW)
            return failure(error, "a quote opens here and is never closed; correct the line");
        if (!line_widen(stream, available, error))
            return false;
    }
    switch (split->end) {
    case SPLIT_INSIDE_QUOTES:
        return failure(error, "a quote opens here and is never closed, so the file is truncated or "
                              "corrupt; fetch it again, or correct the line");
    case SPLIT_AT_NUL:
        return nul_failure(error);
    case SPLIT_TOO_WIDE:
        return too_wide_failure(error);
    default:
        return split->length <= LONGEST_ROW || too_long_failure("the line", LONGEST_ROW, error);
    }
}

static enum step read_wordy_row(struct table *table, size_t count, struct error *error)
{
    if (row_is_empty_or_rule(table, count) || follow_repeats(table, count))
        return STEP_AGAIN;
    if (starts_second_table(table, count, false))
        return refuse_second_table(error);
    table_reject(table, REASON_NO_NUMBERS);
    return STEP_AGAIN;
}

static bool check_unended_row(struct table *table, size_t count, struct error *error)
{
    const struct delimited *text = table->state;
    if (count < text->width)
        return truncated_failure("in the middle of this row", error);
    if (count <= table->column_count && table->columns[count - 1].wanted)
        table_note(table, "assumed that the last line is whole, though it has no line end");
    return true;
}

static enum step check_width(struct table *table, size_t count, struct error *error)
{
    const struct delimited *text = table->state;
    if (!table_check_width(table, count, text->width))
        return row_runs_into_other_header(table, count) ? refuse_second_table(error) : STEP_AGAIN;
    if (text->width > table->column_count && row_width(table, count) != text->width) {
        error_set(error, ERROR_FAILED,
                  "a value lies beyond the header's last name, so the names may stand above the "
                  "wrong columns; name every column, also an index");
        return STEP_FAILED;
    }
    return STEP_ROW;
}

static enum step read_row(struct table *table, struct error *error)
{
    struct delimited *text = table->state;
    struct split split;
    if (!split_next(table, &split, error))
        return STEP_FAILED;
    /* A stray quote must not swallow the lines after it. */
    if (split.end == SPLIT_AT_STRAY_QUOTE || (split.inner_lines && split.count != text->width)) {
        table_reject(table, "with a misplaced quote");
        return skip_line(table, error);
    }
    const char *line = table->stream->at;
    table->stream->at += split.length;
    text->lines_read += 1 + (int64_t)split.inner_lines;

    if (split.end == SPLIT_AT_TEXT_END && !row_is_empty_or_rule(table, split.count) &&
        !check_unended_row(table, split.count, error))
        return STEP_FAILED;
    if (!row_has_number(table, split.count))
        return read_wordy_row(table, split.count, error);
    if (text->delimiter == ' ' && split.count == table->column_count &&
        alignment_is_shifted(table, line)) {
        table_reject(table, "with a blank cell that shifts the others; write - in it, and "
                            "quote texts with spaces");
        return STEP_AGAIN;
    }
    if (text->awaits_units) {
        table_note(table, "assumed that the first units also hold where the header comes again "
                          "without any; if not, load each part by itself");
        text->awaits_units = false;
    }
    return check_width(table, split.count, error);
}

/* Passes a row that falls through the table's sieve, without splitting it. */
static bool sift_row(struct table *table)
{
    struct delimited *text = table->state;
    struct stream *stream = table->stream;
    struct skim skim;
    if (text->delimiter == ' ' || text->awaits_units || text->width != table->column_count ||
        !skim_row(stream->at, stream_available(stream), text->delimiter, &skim) ||
        skim.count != text->width)
        return false;
    struct value missing = skim_field(&skim, table->sieve.missing);
    table->values[0] = skim_field(&skim, table->sieve.filled);
    if (!value_is_missing(missing) || !row_has_number(table, 1))
        return false;
    table->values[table->sieve.missing] = (struct value){.type = VALUE_MISSING};
    stream->at += skim.full_length;
    text->lines_read++;
    return true;
}

static enum step take_step(struct table *table, struct error *error)
{
    enum { COMMENT_SIGHT = 64 };
    const struct delimited *text = table->state;
    struct stream *stream = table->stream;
    table->place = text->lines_read + 1;
    if (!stream_fill(stream, COMMENT_SIGHT, error))
        return STEP_FAILED;
    if (stream_available(stream) == 0)
        return STEP_END;
    if (line_is_comment(stream->at, stream_available(stream)))
        return read_comment(table, error);
    return table->sieve.is_on && sift_row(table) ? STEP_ROW : read_row(table, error);
}

enum read_status delimited_next(struct table *table, struct error *error)
{
    const struct delimited *text = table->state;
    if (text->header_is_guessed) {
        no_header_failure(error);
        return READ_FAILED;
    }
    enum step step;
    while ((step = take_step(table, error)) == STEP_AGAIN)
        continue;
    if (step == STEP_ROW)
        return READ_ROW;
    if (step == STEP_FAILED) {
        locate(table, error);
        return READ_FAILED;
    }
    note_commented_rows(table, text->commented_rows);
    note_rows_above_header(table, text->rows_above_header);
    return READ_END;
}

static bool is_text(struct value start)
{
    return !memchr(start.text, '\0', start.length);
}

static bool open_plain(struct table *table, struct error *error)
{
    if (!table_new_state(table, sizeof(struct delimited), error) || !delimited_open(table, error))
        return false;
    const struct delimited *text = table->state;
    if (text->delimiter == ',')
        table->report->format = "CSV";
    return true;
}

const struct table_format delimited_format = {
    .name = "delimited text",
    .place_word = "line",
    .recognise = is_text,
    .open = open_plain,
    .next = delimited_next,
    .close = free,
};
