/* For tests of the readers: reads a whole table of made-up stars, and says what came of it. */
#pragma once

#include "table/read/source_reader.h"
#include "trickle.h"
#include "unit.h"

#include <stdio.h>

/* The least that a table needs, and a row for it. */
#define NAMES "ra,dec,parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error"
#define VALUES "10.5,-20.25,4.5,0.125,3.5,0.25,-7.5,0.375"

#define OPTIONS(...) (&(const struct read_options){__VA_ARGS__})
#define LIST(...)         \
    (const char *const[]) \
    {                     \
        __VA_ARGS__       \
    }

enum { ROWS_KEPT = 8 };

struct reading {
    bool refused;
    int count;
    struct source sources[ROWS_KEPT];
    int64_t places[ROWS_KEPT];
    char extras[256]; /* each row's name and kept cells, as CSV */
    char said[4096];  /* the refusal, or the notes and the rejected rows */
};

static inline struct reading read_in_steps(const void *bytes, size_t size, size_t step,
                                           const struct read_options *options)
{
    struct reading reading = {0};
    struct error error = {0};
    struct text extras = {0}, said = {0};
    struct source_reader *reader = source_reader_open_stream(
        "stars", trickle_open(bytes, size, step, &error), options, &error);
    struct source_row row;
    while (reader && source_reader_next(reader, &row, &error) == READ_ROW) {
        if (reading.count++ >= ROWS_KEPT)
            continue;
        reading.sources[reading.count - 1] = row.source;
        reading.places[reading.count - 1] = row.place;
        text_printf(&extras, "%s|%s", row.name ? row.name : "", options->keep_count ? "" : "\n");
        cells_append_csv(&extras, row.kept, options->keep_count);
    }
    reading.refused = error.kind != ERROR_NONE;
    text_append(&said, error.message);
    if (!reading.refused) {
        const struct read_report *report = source_reader_report(reader);
        assert_int_equal(report->rows, reading.count + tally_total(&report->rejected));
        text_append(&said, text_string(&report->notes));
        tally_describe(&report->rejected, report->place_word, &said);
    }
    snprintf(reading.extras, sizeof reading.extras, "%s", text_string(&extras));
    snprintf(reading.said, sizeof reading.said, "%s", text_string(&said));
    text_free(&extras);
    text_free(&said);
    source_reader_close(reader);
    return reading;
}

static inline struct reading read_with(const char *text, const struct read_options *options)
{
    return read_in_steps(text, strlen(text), SIZE_MAX, options);
}

static inline struct reading read_text(const char *text)
{
    return read_with(text, OPTIONS(0));
}

/* Frees the text. */
static inline struct reading read_built(struct text *text, size_t step)
{
    struct reading reading = read_in_steps(text_string(text), text->length, step, OPTIONS(0));
    text_free(text);
    return reading;
}

static inline void append_repeated(struct text *text, const char *part, int times)
{
    for (int i = 0; i < times; i++)
        text_append(text, part);
}

#define assert_refused(reading, words) check_reading(reading, true, 0, words, __FILE__, __LINE__)
#define assert_read(reading, count, words) \
    check_reading(reading, false, count, words, __FILE__, __LINE__)

static inline void check_reading(struct reading reading, bool refused, int count, const char *words,
                                 const char *file, int line)
{
    if (reading.refused == refused && (refused || reading.count == count) &&
        strstr(reading.said, words))
        return;
    print_error("%s after %d rows, saying:\n%s\n", reading.refused ? "refused" : "ended",
                reading.count, reading.said);
    _fail(file, line);
}

/* That the source has VALUES. */
static inline void assert_usual_values(const struct source *source)
{
    const double values[] = {10.5, -20.25, 4.5, 3.5, -7.5}, errors[] = {0.125, 0.25, 0.375};
    assert_memory_equal(source->value, values, sizeof values);
    assert_memory_equal(&source->error[INPUT_PARALLAX], errors, sizeof errors);
}
