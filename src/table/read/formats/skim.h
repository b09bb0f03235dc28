/* Counts the fields of a plain row, and finds a few of them, several times as fast as split_row()
 * finds them all. */
#pragma once

#include "table/read/table.h"

enum { SKIM_MOST_BLOCKS = 64 }; /* of 64 bytes */

struct skim {
    const char *text;
    size_t count;       /* of fields */
    size_t length;      /* without the line end */
    size_t full_length; /* with it */
    /* For each block: a bit for each delimiter, and how many came before the block. */
    uint64_t delimiters[SKIM_MOST_BLOCKS];
    size_t before[SKIM_MOST_BLOCKS];
};

/* False unless the first row of `text` is plain: it ends in LF or CR LF, has no other control byte,
 * and has quotes only around whole fields that hold no delimiter. Such a row has the same fields as
 * in split_row(). `delimiter` is not ' '. STREAM_PADDING bytes after the text must be readable. */
bool skim_row(const char *text, size_t length, char delimiter, struct skim *skim);

/* With its quotes, if it has any. `index` is below skim->count. */
struct value skim_field(const struct skim *skim, size_t index);
