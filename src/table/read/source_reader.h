/* Streams Gaia sources out of a table in any supported format. */
#pragma once

#include "astro/source.h"
#include "base/cell.h"
#include "base/error.h"
#include "base/progress.h"
#include "base/tally.h"

/* Which columns a table must have. The others are read only for READ_SOURCES. */
enum read_purpose {
    READ_SOURCES,    /* a position, a parallax and its error */
    READ_VELOCITIES, /* an id, and a radial velocity with its error, by preference not Gaia's */
    READ_IDS,
};

enum { MOST_ASSUMPTIONS = 8 };

/* A constant for the cells of a field that the table leaves empty, or has no column for. */
struct assumption {
    const struct field *field;
    double value;
};

struct read_options {
    const char *const *columns; /* each "OURS=THEIRS", from --column */
    size_t column_count;
    const char *const *keep; /* further columns to hand on, from --keep */
    size_t keep_count;
    bool number_rows;     /* --number-rows: number the sources by row, whatever ids the file has */
    int64_t numbers_used; /* numbering by row starts at this + 1 */
    const char *query;    /* that gave the table, and may name its release; or NULL */
    /* Asked while input stalls, as a pipe may, so that the wait can be cancelled. May be NULL. */
    const struct progress *progress;

    /* For a caller that only counts the rows without a radial velocity. Such a row may then come
     * with nothing but that NaN, and is not checked beyond its number of fields. */
    bool skips_without_rv;

    enum read_purpose purpose;
    const char *pattern;  /* --pattern: with one *, or NULL */
    enum release release; /* --release: overrules what the table says, unless RELEASE_UNKNOWN */
    struct assumption assumptions[MOST_ASSUMPTIONS]; /* --assume */
    size_t assumption_count;
    bool parallax_is_corrected, pm_is_corrected, rv_is_corrected; /* --corrected */
};

/* Sets "pattern" or "release", or adds one item of "assume" or "corrected". `value` must outlive
 * the options if it is a pattern. */
bool read_options_set(struct read_options *options, const char *name, const char *value,
                      struct error *error);

/* Appends the options that change what is read, as they would be typed; nothing for none. */
void read_options_spell(const struct read_options *options, struct text *out);

/* Its pointers hold until the next row is read. */
struct source_row {
    struct source source;    /* in the archive's units, with its release where the file tells */
    const char *name;        /* from a `name` column, or NULL */
    const struct cell *kept; /* one for each of read_options.keep */
    int64_t place;           /* its line, or its row in a format without lines */
};

struct read_report {
    const char *format;     /* "CSV", "FITS", ... */
    const char *place_word; /* "line" or "row" */
    bool numbered_by_row;
    int64_t rows;          /* met so far, the rejected ones included */
    struct tally rejected; /* rows that could not be read, and so were not handed on */
    struct text notes;     /* what was matched and assumed, a line each; whole after READ_END */
    struct text advice;    /* what the user may need to do, likewise */
};

enum read_status { READ_ROW, READ_END, READ_FAILED };

struct source_reader;

/* `path` may be "-" for standard input. `options` must outlive the reader. Every error message
 * names the file. */
struct source_reader *source_reader_open(const char *path, const struct read_options *options,
                                         struct error *error);

/* The same from bytes, which must outlive the reader. `label` stands for them in messages. */
struct source_reader *source_reader_open_memory(const char *label, const void *bytes, size_t size,
                                                const struct read_options *options,
                                                struct error *error);

/* The same from any stream, which it takes over. That may be NULL, from a call that set `error`. */
struct stream;
struct source_reader *source_reader_open_stream(const char *label, struct stream *stream,
                                                const struct read_options *options,
                                                struct error *error);

/* Hands on every readable row, also one with missing or unphysical values. After READ_FAILED,
 * nothing read from this file may be kept. */
enum read_status source_reader_next(struct source_reader *reader, struct source_row *row,
                                    struct error *error);

/* For each of read_options.keep, the name under which to store it: its own, or another if that is
 * taken. NULL if the column is stored anyway. */
const char *const *source_reader_kept_names(const struct source_reader *reader, size_t *count);

/* The share of the input read so far, 0 to 1, or NaN where its size is unknown. */
double source_reader_share_read(const struct source_reader *reader);

/* Reports that share or, where it is unknown, the rows so far. False if the user cancels. */
bool source_reader_report_progress(const struct source_reader *reader,
                                   const struct progress *progress, const char *task,
                                   struct error *error);

const struct read_report *source_reader_report(const struct source_reader *reader);

/* Accepts NULL. */
void source_reader_close(struct source_reader *reader);
