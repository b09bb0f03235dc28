/* A table of any columns, read row by row: what every format provides. */
#pragma once

#include "table/read/bytes/stream.h"
#include "table/read/source_reader.h"
#include "table/read/value.h"

/* Characters of a line, from `start` to before `end`. */
struct span {
    size_t start, end;
};

/* A reference frame in the file's own words, such as "eq_FK4", "B1950" and "J2015.5". Each is
 * empty where the file does not declare it. */
enum { COORDINATES_TEXT_SIZE = 32 };
struct coordinates {
    char frame[COORDINATES_TEXT_SIZE], equinox[COORDINATES_TEXT_SIZE], epoch[COORDINATES_TEXT_SIZE];
};

struct column {
    struct text name, unit, ucd, description;
    struct coordinates coordinates; /* if declared for this column; else the table's hold */
    struct span name_span;          /* in delimited text */
    bool is_text;                   /* declared so: its digits are not a number */
    const char *unreadable; /* what it holds if not one value a row, such as "arrays"; or NULL */
    bool wanted;            /* a format need not decode the others */
};

struct table {
    /* Given to the format. */
    struct stream *stream;
    bool transcoded; /* the stream is UTF-8, whatever encoding its text declares */
    const struct read_options *options;
    struct read_report *report;
    /* While this is on, a row with a number in the column `filled` and nothing in `missing` is only
     * counted, so a format need give no other values. */
    struct {
        bool is_on;
        size_t filled, missing;
    } sieve;

    /* Set when it opens. */
    void *state;
    struct column *columns;
    size_t column_count, column_capacity;
    bool decimal_comma;
    struct coordinates coordinates;
    enum release release; /* if the file says so outside its rows */

    /* Set for each row. The values have room for MOST_COLUMNS, and hold until the next row.
     * STREAM_PADDING bytes after any of their texts must be readable. */
    struct value *values;
    int64_t place;
    bool out_of_memory; /* so a value was lost, and the read fails at its end */
};

struct table_format {
    const char *name, *place_word;
    bool looks_far; /* `recognise` needs more than the first few thousand bytes */
    bool (*recognise)(struct value start);
    /* Reads as far as the first row, and adds the columns. */
    bool (*open)(struct table *table, struct error *error);
    /* Gives READ_END only once the rest of the file is known to be whole. */
    enum read_status (*next)(struct table *table, struct error *error);
    /* Called if `state` is set, also after a failure. */
    void (*close)(void *state);
};

extern const struct table_format cds_format, delimited_format, ecsv_format, fits_format,
    ipac_format, json_records_format, mrt_format, ruled_format, tap_json_format, vizier_format,
    votable_format;

/* Whether a ReadMe beside the file at `path` describes it, so that it is in cds_format. */
bool cds_readme_describes(const char *path);

/* The format of the stream's bytes, or NULL. */
const struct table_format *table_format_of(struct stream *stream, struct error *error);

/* Gives the table a zeroed `state` of `size` bytes and returns it, or NULL. */
void *table_new_state(struct table *table, size_t size, struct error *error);

/* Sets one of a column's texts, cut to LONGEST_DESCRIPTION. */
void column_describe(struct text *description, struct value text);

/* Sets the text that `key` names: "name", "unit", "ucd" or "description". Ignores other keys. */
void column_declare(struct column *column, struct value key, struct value text);

/* Sets the text that `key` names, such as "RADESYS" or "ref_epoch". Ignores other keys, and an
 * empty text. */
void coordinates_declare(struct coordinates *coordinates, struct value key, struct value text);

bool coordinates_are_declared(const struct coordinates *coordinates);

/* The column holds until the next is added. NULL on failure. */
struct column *table_add_column(struct table *table, struct value name, struct error *error);

void table_drop_columns(struct table *table);

/* For a row whose first `count` values have their texts one after another in `texts`, and so far
 * know only their lengths. */
void table_place_texts(struct table *table, size_t count, struct text *texts);

/* Whether a row of `count` values fits the columns. If not, it is rejected. */
bool table_check_width(struct table *table, size_t count, size_t width);

/* Counts a row that cannot be read. */
void table_reject(struct table *table, const char *reason);

/* Forgets the rows rejected so far, which have turned out to lie above the table. */
void table_forget_rows(struct table *table);

/* Adds a note, unless it is there already. */
void table_note(struct table *table, const char *format, ...) PRINTF_LIKE(2);

/* Adds a note that lists `items`, which are separated by newlines, wrapped to fit a terminal. */
void table_note_list(struct table *table, const char *title, const struct text *items);

/* Sets the release if `text`, a table's title or query, names that of one Gaia catalogue. */
void table_guess_release(struct table *table, struct value text);

/* Failures that several formats share. Each returns false. */
bool truncated_failure(const char *where, struct error *error);
bool too_long_failure(const char *what, int limit_bytes, struct error *error);
bool second_table_failure(struct error *error);
bool too_wide_failure(struct error *error);
bool too_deep_failure(struct error *error);

/* Notes that several formats share. */
#define NOTE_OTHER_TABLES "the file has further tables, which were not read"
#define NOTE_OVERFLOW "the server cut this result short at its row limit (OVERFLOW)"

/* How VizieR says so, in each of its formats. */
#define VIZIER_OVERFLOW_WORDS "truncated result"
