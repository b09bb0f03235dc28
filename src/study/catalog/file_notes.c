#include "study/catalog/file_notes.h"

#include "base/number.h"

#include <string.h>

enum { MOST_SHOWN_WITH_BAD_ROWS = 5 };

/* Two lines are of one kind if only their counts and line numbers differ. */
static void append_kind(struct text *kind, const char *line, const char *end)
{
    text_append(kind, "\n");
    for (const char *word = line; word < end;) {
        size_t length = strcspn(word, " \n");
        if (strspn(word, "0123456789,)") < length)
            text_append_bytes(kind, word, length - (word[length - 1] == 's'));
        word += length + 1;
    }
    text_append(kind, "\n");
}

void file_notes_add(struct file_notes *notes, const char *description, bool has_bad_rows,
                    struct text *out)
{
    bool is_shown = notes->files++ < notes->shown_anyway, has_notes = false;
    is_shown |= has_bad_rows && notes->with_bad_rows++ < MOST_SHOWN_WITH_BAD_ROWS;
    struct text kind = {0};
    for (const char *end = strchr(description, '\n'); end && end[1];) {
        const char *line = end + 1;
        end = strchr(line, '\n');
        text_truncate(&kind, 0);
        append_kind(&kind, line, end ? end : line + strlen(line));
        has_notes = true;
        if (strstr(text_string(&notes->seen), text_string(&kind)))
            continue;
        text_append(&notes->seen, text_string(&kind));
        is_shown = true;
    }
    text_free(&kind);
    if (is_shown)
        text_append(out, description);
    notes->folded += !is_shown && has_notes;
    notes->folded_with_bad_rows += !is_shown && has_bad_rows;
}

void file_notes_finish(struct file_notes *notes, struct text *out)
{
    if (notes->folded) {
        text_printf(out, "%s with the same kinds of notes",
                    number_counted(notes->folded, "more file").text);
        if (notes->folded_with_bad_rows)
            text_printf(out, ", %s with rows that could not be read",
                        number_grouped(notes->folded_with_bad_rows).text);
        text_append(out, "\n");
    }
    text_free(&notes->seen);
    *notes = (struct file_notes){0};
}
