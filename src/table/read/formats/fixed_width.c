#include "table/read/formats/fixed_width.h"

#include "base/array.h"
#include "table/read/formats/line_kinds.h"
#include "table/read/formats/split.h"

#include <inttypes.h>

/* Writers pad text that is not ASCII either to a count of characters or to one of bytes. */
enum measure { IN_CHARACTERS, IN_BYTES };

static size_t step(struct value line, size_t offset, enum measure measure)
{
    offset++;
    while (measure == IN_CHARACTERS && offset < line.length &&
           utf8_is_continuation(line.text[offset]))
        offset++;
    return offset;
}

void coverage_add(struct coverage *coverage, struct span span)
{
    struct text *marks = &coverage->marks;
    /* One blank beyond the last column, so that nothing may stick out there either. */
    if (marks->length <= span.end)
        text_printf(marks, "%*s", (int)(span.end + 1 - marks->length), "");
    if (!marks->failed)
        memset(marks->bytes + span.start, 'x', span.end - span.start);
}

static bool lines_up(const struct coverage *coverage, struct value line, enum measure measure)
{
    const struct text *marks = &coverage->marks;
    for (size_t offset = 0, i = 0; offset < line.length && i < marks->length; i++) {
        if (marks->bytes[i] == ' ' && !strchr(" \t|:", line.text[offset]))
            return false;
        offset = step(line, offset, measure);
    }
    return true;
}

bool coverage_admits(const struct coverage *coverage, struct value line)
{
    return lines_up(coverage, line, IN_CHARACTERS) || lines_up(coverage, line, IN_BYTES);
}

struct slot *fixed_width_add(struct table *table, struct value name, struct span span,
                             struct error *error)
{
    struct fixed_width *text = table->state;
    struct slot *slots =
        array_reserve(text->slots, &text->slot_capacity, text->slot_count + 1, sizeof *slots);
    text->slots = slots ? slots : text->slots;
    coverage_add(&text->coverage, span);
    if (!slots || text->coverage.marks.failed) {
        (void)memory_failure(error);
        return NULL;
    }
    if (!table_add_column(table, name, error))
        return NULL;
    slots[text->slot_count] = (struct slot){.span = span};
    return &slots[text->slot_count++];
}

bool fixed_width_peek(struct table *table, struct value *line, size_t *size, struct error *error)
{
    const struct fixed_width *text = table->state;
    struct line found;
    table->place = text->lines_read + 1;
    if (!line_peek(table->stream, 0, &found, error)) {
        if (error->kind == ERROR_FAILED)
            error_locate(error, "line %" PRId64, table->place);
        return false;
    }
    *size = found.full_length;
    *line = value_of_text(found.full_length ? table->stream->at : NULL, found.length);
    return true;
}

void fixed_width_take(struct table *table, size_t size)
{
    struct fixed_width *text = table->state;
    table->stream->at += size;
    text->lines_read++;
}

static void append_between_line_ends(struct text *text, struct value line)
{
    line = value_trimmed(line);
    if (value_starts_with(line, "\uFEFF")) /* as when files are joined by cat */
        line = value_trimmed(value_after(line, strlen("\uFEFF")));
    text_append(text, "\n");
    text_append_bytes(text, line.text, line.length);
    text_append(text, "\n");
}

void fixed_width_remember(struct table *table, struct value line)
{
    struct fixed_width *text = table->state;
    append_between_line_ends(&text->heading, line);
}

static bool is_remembered(const struct fixed_width *text, struct value line)
{
    struct text sought = {0};
    append_between_line_ends(&sought, line);
    bool found = strstr(text_string(&text->heading), text_string(&sought)) != NULL;
    text_free(&sought);
    return found;
}

static bool is_null(const struct slot *slot, struct value value)
{
    struct value null = value_of_string(text_string(&slot->null));
    double number, null_number;
    if (value.length == null.length && value_starts_with(value, null.text))
        return true;
    return slot->is_numeric && value_number(null, false, &null_number) &&
           value_number(value, false, &number) && number == null_number;
}

/* Finds where characters start in a line. It is fast if they are asked for from left to right. */
struct cursor {
    struct value line;
    enum measure measure;
    size_t character, offset;
};

static size_t offset_of(struct cursor *cursor, size_t character)
{
    if (character < cursor->character)
        cursor->character = cursor->offset = 0;
    for (; cursor->character < character && cursor->offset < cursor->line.length;
         cursor->character++)
        cursor->offset = step(cursor->line, cursor->offset, cursor->measure);
    return cursor->offset;
}

bool fixed_width_cut(struct table *table, struct value line)
{
    const struct fixed_width *text = table->state;
    bool by_characters = lines_up(&text->coverage, line, IN_CHARACTERS);
    struct cursor cursor = {.line = line, .measure = by_characters ? IN_CHARACTERS : IN_BYTES};
    for (size_t i = 0; i < text->slot_count; i++) {
        const struct slot *slot = &text->slots[i];
        size_t start = offset_of(&cursor, slot->span.start);
        size_t end = offset_of(&cursor, slot->span.end);
        struct value value = value_trimmed(value_of_text(line.text + start, end - start));
        value.length = slot->null.length && is_null(slot, value) ? 0 : value.length;
        table->values[i] = value;
    }
    return by_characters || lines_up(&text->coverage, line, IN_BYTES);
}

static bool ends_inside_column(const struct fixed_width *text, struct value line)
{
    const struct text *marks = &text->coverage.marks;
    return line.length < marks->length && marks->bytes[line.length - 1] == 'x' &&
           marks->bytes[line.length] == 'x';
}

/* Blanks at the end of a row are often dropped, so a short row need not be a truncated one. */
static bool check_unended_row(struct table *table, struct value line, struct error *error)
{
    const struct fixed_width *text = table->state;
    if (ends_inside_column(text, line) && !text->met_ragged_row)
        return truncated_failure("in the middle of this row", error);
    if (line.length + 1 < text->coverage.marks.length)
        table_note(table, "assumed that the last line is whole, though it has no line end");
    return true;
}

/* The start of a header, or a rule that marks out columns. */
static bool starts_header(struct value line)
{
    return value_starts_with(line, "|") || value_contains(line, "Byte-by-byte") ||
           (line_is_rule(line) && value_contains(value_trimmed(line), " "));
}

enum verdict { LINE_IS_ROW, LINE_IS_SKIPPED, LINE_IS_FATAL };

static enum verdict read_line(struct table *table, struct value line, bool is_ended,
                              struct error *error)
{
    struct fixed_width *text = table->state;
    size_t count = table->column_count;
    struct value content = value_trimmed(line);
    if (content.length == 0 || value_is(content, "\x1a") || value_starts_with(line, "\\"))
        return LINE_IS_SKIPPED;
    bool lines_up = fixed_width_cut(table, line), has_number = row_has_number(table, count);
    if (!(lines_up && has_number) && is_remembered(text, line))
        return LINE_IS_SKIPPED;
    if (value_starts_with(line, "#")) {
        text->commented_rows += row_numbers(table, count) >= LEAST_ROW_NUMBERS;
        return LINE_IS_SKIPPED;
    }
    if (starts_header(line) ||
        (lines_up && (!has_number || row_numbers(table, count) < LEAST_KNOWN_NAMES) &&
         (row_is_header(table, count) || row_is_units(table, count, true)))) {
        second_table_failure(error);
        return LINE_IS_FATAL;
    }
    if (line_is_rule(line))
        return LINE_IS_SKIPPED;
    if (!is_ended && (has_number || lines_up) && !check_unended_row(table, line, error))
        return LINE_IS_FATAL;
    if (!lines_up || !has_number) {
        table_reject(table, has_number ? REASON_MISALIGNED : REASON_NO_NUMBERS);
        return LINE_IS_SKIPPED;
    }
    text->met_ragged_row |= ends_inside_column(text, line);
    return LINE_IS_ROW;
}

enum read_status fixed_width_next(struct table *table, struct error *error)
{
    const struct fixed_width *text = table->state;
    struct value line;
    for (size_t size; fixed_width_peek(table, &line, &size, error);) {
        if (!line.text) {
            note_commented_rows(table, text->commented_rows);
            return READ_END;
        }
        fixed_width_take(table, size);
        enum verdict verdict = read_line(table, line, size > line.length, error);
        if (verdict == LINE_IS_ROW)
            return READ_ROW;
        if (verdict == LINE_IS_FATAL) {
            error_locate(error, "line %" PRId64, table->place);
            break;
        }
    }
    return READ_FAILED;
}

void fixed_width_close(void *state)
{
    struct fixed_width *text = state;
    for (size_t i = 0; i < text->slot_count; i++)
        text_free(&text->slots[i].null);
    free(text->slots);
    text_free(&text->coverage.marks);
    text_free(&text->heading);
    free(text);
}
