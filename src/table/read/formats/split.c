#include "table/read/formats/split.h"

#include "table/read/read_limits.h"

#include <limits.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { BLOCK = 64 };
_Static_assert((int)BLOCK <= (int)STREAM_PADDING, "a block may start at the text's last byte");

/* Steps from one mark (a delimiter, a quote or a control byte) to the next, a block at a time, so
 * that the bytes between marks cost almost nothing. */
struct scanner {
    const char *block, *end;
    uint64_t marks; /* a bit for each byte of the block; those passed are cleared */
    char delimiter;
};

static inline uint64_t marks_in(const char *block, char delimiter)
{
    uint64_t marks = 0;
#ifdef __SSE2__
    for (int i = 0; i < BLOCK; i += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(block + i));
        __m128i control = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8('\r')), bytes);
        __m128i other = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(delimiter)),
                                     _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')));
        marks |= (uint64_t)_mm_movemask_epi8(_mm_or_si128(control, other)) << i;
    }
#else
    for (int i = 0; i < BLOCK; i++) {
        char c = block[i];
        marks |= (uint64_t)((unsigned char)c <= '\r' || c == delimiter || c == '"') << i;
    }
#endif
    return marks;
}

static inline struct scanner scan(const char *text, size_t length, char delimiter)
{
    return (struct scanner){text, text + length, marks_in(text, delimiter), delimiter};
}

/* At or beyond `end` when there is none. */
static inline const char *next_mark(struct scanner *scanner)
{
    while (!scanner->marks) {
        if (scanner->end - scanner->block <= BLOCK)
            return scanner->end;
        scanner->block += BLOCK;
        scanner->marks = marks_in(scanner->block, scanner->delimiter);
    }
    const char *mark = scanner->block + __builtin_ctzll(scanner->marks);
    scanner->marks &= scanner->marks - 1;
    return mark;
}

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static size_t line_end_length(const char *at, const char *end)
{
    return 1 + (at[0] == '\r' && at + 1 < end && at[1] == '\n');
}

static bool is_blank_between(const char *start, const char *end)
{
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    return start == end;
}

/* From `mark` on: a delimiter, line end or NUL, or a quote that opens the field at `start`. */
static inline const char *next_stop(struct scanner *scanner, const char *start, const char *mark)
{
    for (;; mark = next_mark(scanner)) {
        if (mark >= scanner->end)
            return scanner->end;
        if (*mark == scanner->delimiter || is_line_end(*mark) || !*mark ||
            (*mark == '\t' && scanner->delimiter == ' ') ||
            (*mark == '"' && is_blank_between(start, mark)))
            return mark;
    }
}

/* Reads the field that `quote` opens, and returns the stop after it; or NULL, with a reason. */
static inline const char *read_quoted(struct scanner *scanner, const char *quote,
                                      struct value *field, struct split *split)
{
    *field = value_of_text(quote + 1, 0);
    for (;;) {
        const char *mark = next_mark(scanner);
        if (mark >= scanner->end || !*mark) {
            split->end = mark >= scanner->end ? SPLIT_INSIDE_QUOTES : SPLIT_AT_NUL;
            return NULL;
        }
        if (*mark != '"') {
            split->inner_lines += *mark == '\r' || (*mark == '\n' && mark[-1] != '\r');
        } else if (mark + 1 < scanner->end && mark[1] == '"') {
            field->type = VALUE_ESCAPED;
            next_mark(scanner);
        } else {
            field->length = (uint32_t)(mark - field->text);
            const char *stop = next_stop(scanner, mark, next_mark(scanner));
            if (is_blank_between(mark + 1, stop))
                return stop;
            split->end = SPLIT_AT_STRAY_QUOTE;
            return NULL;
        }
    }
}

struct split split_row(const char *text, size_t length, char delimiter, struct value *fields)
{
    struct scanner scanner = scan(text, length, delimiter);
    struct split split = {.end = SPLIT_TOO_WIDE};
    const int plain_delimiter = delimiter == ' ' ? INT_MAX : delimiter;
    for (const char *start = text; split.count < MOST_COLUMNS;) {
        const char *stop = next_mark(&scanner);
        if (__builtin_expect(stop < scanner.end && *stop == plain_delimiter, true)) {
            fields[split.count++] = value_of_text(start, (size_t)(stop - start));
            start = stop + 1;
            continue;
        }
        stop = next_stop(&scanner, start, stop);
        if (stop < scanner.end && *stop == '"') {
            if (!(stop = read_quoted(&scanner, stop, &fields[split.count++], &split)))
                break;
        } else {
            fields[split.count] = value_of_text(start, (size_t)(stop - start));
            split.count += delimiter != ' ' || stop > start;
        }
        if (stop == scanner.end) {
            split.end = SPLIT_AT_TEXT_END;
            split.length = length;
            break;
        }
        if (*stop != delimiter && *stop != '\t') {
            split.end = *stop ? SPLIT_AT_LINE_END : SPLIT_AT_NUL;
            split.length = (size_t)(stop - text) + line_end_length(stop, scanner.end);
            break;
        }
        start = stop + 1;
    }
    return split;
}

bool nul_failure(struct error *error)
{
    return failure(error, "there is a NUL byte, so the text is corrupt; fetch or copy it again");
}

bool line_widen(struct stream *stream, size_t length, struct error *error)
{
    if (length > LONGEST_ROW)
        return too_long_failure("the line", LONGEST_ROW, error);
    /* Growing by a share keeps the rescanning of a long line linear. */
    return stream_fill(stream, stream_available(stream) + length / 4 + 1, error);
}

bool line_peek(struct stream *stream, size_t offset, struct line *line, struct error *error)
{
    for (;;) {
        const char *start = stream->at + offset, *mark;
        struct scanner scanner = scan(start, (size_t)(stream->end - start), '\n');
        while ((mark = next_mark(&scanner)) < stream->end && !is_line_end(*mark))
            if (!*mark)
                return nul_failure(error);
        mark = mark < stream->end ? mark : stream->end;
        line->length = line->full_length = (size_t)(mark - start);
        if (line->length > LONGEST_ROW)
            return too_long_failure("the line", LONGEST_ROW, error);
        if (mark < stream->end)
            line->full_length += line_end_length(mark, stream->end);
        /* A CR at the window's end may be half of a CR LF. */
        if (stream->finished || mark + (*mark == '\r') < stream->end)
            return true;
        if (!line_widen(stream, line->length, error))
            return false;
    }
}
