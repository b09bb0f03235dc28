/* Folds the notes on how files were read, so that thousands of like files give a few lines. */
#pragma once

#include "base/text.h"

#include <stdint.h>

enum { FILES_LISTED_ANYWAY = 3 }; /* the usual `shown_anyway` */

/* Start from {0}, and set `shown_anyway`. */
struct file_notes {
    int64_t shown_anyway; /* files that are listed though they have nothing new to say */
    struct text seen;     /* each kind of line so far, without its numbers */
    int64_t files, with_bad_rows, folded, folded_with_bad_rows;
};

/* `description` is from read_report_describe(): a title, then the notes. It is appended to `out`
 * if it has a new kind of note, or is one of the first few with bad rows. */
void file_notes_add(struct file_notes *notes, const char *description, bool has_bad_rows,
                    struct text *out);

/* Appends a count of the files whose notes were left out, and frees `notes`. */
void file_notes_finish(struct file_notes *notes, struct text *out);
