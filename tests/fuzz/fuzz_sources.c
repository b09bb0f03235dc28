/* Reads any bytes as a table of sources. Besides not crashing, the reader must account for every
 * row, hand on only finite values, and give the same result however the bytes arrive. */
#include "../unit/trickle.h"
#include "table/read/source_reader.h"

#include <inttypes.h>
#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

/* A FITS file seldom survives a change of length, so it is mostly changed within one card. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    enum { CARD = 80, KEYWORD = 10, VALUE_END = 30 };
    if (size < CARD || memcmp(bytes, "SIMPLE", strlen("SIMPLE")) != 0 || rand_r(&seed) % 8 == 0)
        return LLVMFuzzerMutate(bytes, size, room);
    uint8_t *card;
    do
        card = bytes + (size_t)rand_r(&seed) % (size / CARD) * CARD;
    while (card[KEYWORD - 2] != '=' && rand_r(&seed) % 16);
    if (rand_r(&seed) % 4 == 0) {
        memmove(card, bytes + (size_t)rand_r(&seed) % (size / CARD) * CARD, KEYWORD);
    } else {
        size_t start = rand_r(&seed) % 4 ? KEYWORD : 0;
        size_t end = start + LLVMFuzzerMutate(card + start, VALUE_END - start, CARD - start);
        memset(card + end, ' ', CARD - end);
    }
    return size;
}

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "broken: %s\n", what);
    abort();
}

static void transcribe_row(const struct source_row *row, size_t kept_count, struct text *out)
{
    text_printf(out, "%" PRId64 " %" PRId64 " %d %s ", row->place, row->source.id,
                row->source.release, row->name ? row->name : "");
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        double value = source_get(&row->source, &source_fields[i]);
        require(!isinf(value), "values are finite or missing");
        value = isnan(value) ? NAN : value;
        text_append_bytes(out, &value, sizeof value);
    }
    cells_append_csv(out, row->kept, kept_count);
}

/* Everything that was read; nothing, if the file is refused. */
static struct text transcribe(const uint8_t *bytes, size_t size, size_t step)
{
    static const char *const keep[] = {"@1", "@2", "@3"};
    const struct read_options options = {.keep = keep, .keep_count = size % 4};
    struct error error = {0};
    struct text out = {0};
    struct source_reader *reader = source_reader_open_stream(
        "input", trickle_open(bytes, size, step, &error), &options, &error);
    enum read_status status = READ_FAILED;
    struct source_row row;
    int64_t rows = 0;
    for (; reader && (status = source_reader_next(reader, &row, &error)) == READ_ROW; rows++)
        transcribe_row(&row, options.keep_count, &out);
    if (status == READ_END) {
        const struct read_report *report = source_reader_report(reader);
        require(rows + tally_total(&report->rejected) == report->rows, "every row is counted");
        tally_describe(&report->rejected, report->place_word, &out);
        text_append(&out, text_string(&report->notes));
    } else {
        require(error.kind == ERROR_FAILED && strlen(error.message) > strlen("input: "),
                "a refusal has a cause");
        text_truncate(&out, 0);
    }
    source_reader_close(reader);
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct text whole = transcribe(bytes, size, SIZE_MAX);
    if (whole.length) {
        struct text trickled = transcribe(bytes, size, 1 + size % 61);
        require(whole.length == trickled.length &&
                    memcmp(whole.bytes, trickled.bytes, whole.length) == 0,
                "the result does not depend on how the bytes arrive");
        text_free(&trickled);
    }
    text_free(&whole);
    return 0;
}
