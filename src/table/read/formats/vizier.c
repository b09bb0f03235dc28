/* VizieR's text: delimited tables, each below comments that name it. Only the first is read. */
#include "table/read/formats/delimited.h"

#include <stdlib.h>

static bool is_vizier(struct value start)
{
    return value_starts_with(value_trimmed(start), "#") &&
           (value_contains(start, "VizieR Astronomical Server") ||
            value_contains(start, "#RESOURCE=") || value_contains(start, "#Table\t"));
}

static enum comment_kind read_comment(struct table *table, struct value comment)
{
    if (value_starts_with(comment, "#Name:"))
        table_guess_release(table, comment);
    if (value_starts_with(comment, "#INFO") && value_contains(comment, VIZIER_OVERFLOW_WORDS))
        table_note(table, NOTE_OVERFLOW);
    return value_starts_with(comment, "#Table") || value_starts_with(comment, "#RESOURCE")
               ? COMMENT_ENDS_TABLE
               : COMMENT_PLAIN;
}

static bool open_vizier(struct table *table, struct error *error)
{
    struct delimited *text = table_new_state(table, sizeof *text, error);
    if (!text)
        return false;
    text->read_comment = read_comment;
    return delimited_open(table, error);
}

const struct table_format vizier_format = {
    .name = "VizieR text",
    .place_word = "line",
    .recognise = is_vizier,
    .open = open_vizier,
    .next = delimited_next,
    .close = free,
};
