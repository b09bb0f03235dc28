/* Cuts delimited text into lines and fields. */
#pragma once

#include "table/read/table.h"

enum split_end {
    SPLIT_AT_LINE_END,
    SPLIT_AT_TEXT_END,    /* the text ran out first */
    SPLIT_INSIDE_QUOTES,  /* likewise, in a quoted field */
    SPLIT_AT_STRAY_QUOTE, /* a quoted field goes on after its closing quote */
    SPLIT_AT_NUL,
    SPLIT_TOO_WIDE,
};

struct split {
    enum split_end end;
    size_t count;       /* of fields */
    size_t length;      /* in bytes, with the line end */
    size_t inner_lines; /* line ends within quotes */
};

/* Splits the first row of `text` into at most MOST_COLUMNS fields. A `delimiter` of ' ' stands for
 * any run of spaces and tabs. STREAM_PADDING bytes after the text must be readable. */
struct split split_row(const char *text, size_t length, char delimiter, struct value *fields);

struct line {
    size_t length;
    size_t full_length; /* with its line end; 0 at the end of the stream */
};

/* Brings into the window the line that starts `offset` bytes into it. */
bool line_peek(struct stream *stream, size_t offset, struct line *line, struct error *error);

/* For a row or a line that goes on beyond the window's last `length` bytes. */
bool line_widen(struct stream *stream, size_t length, struct error *error);

bool nul_failure(struct error *error);
