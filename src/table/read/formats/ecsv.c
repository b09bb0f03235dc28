/* ECSV: delimited text below a YAML header, behind #, that declares each column's unit. */
#include "table/read/bytes/encoding.h"
#include "table/read/formats/astropy_yaml.h"
#include "table/read/formats/delimited.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct ecsv {
    struct delimited text;
    struct text yaml; /* with a line for each of the file's, so that their numbers agree */
};

static bool is_ecsv(struct value start)
{
    return value_contains(start, "# %ECSV") || value_contains(start, "#%ECSV");
}

/* Takes the comments from the one that says %ECSV down to the names. */
static bool collect_yaml(struct table *table, struct error *error)
{
    struct ecsv *ecsv = table->state;
    bool started = false;
    struct line line;
    for (; line_peek(table->stream, 0, &line, error); table->stream->at += line.full_length) {
        struct value text = value_of_text(table->stream->at, line.length);
        bool is_comment = value_starts_with(text, "#");
        if (line.full_length == 0 || (started && !is_comment && value_trimmed(text).length))
            return !ecsv->yaml.failed || memory_failure(error);
        if (started && is_comment && !value_starts_with(text, "##"))
            text_append_bytes(&ecsv->yaml, text.text + 1 + value_starts_with(text, "# "),
                              text.length - 1 - value_starts_with(text, "# "));
        text_append(&ecsv->yaml, "\n");
        started |= is_ecsv(text);
        ecsv->text.lines_read++;
        if (ecsv->yaml.length > LONGEST_HEADER)
            return too_long_failure("the ECSV header", LONGEST_HEADER, error);
    }
    error_locate(error, "line %" PRId64, ecsv->text.lines_read + 1);
    return false;
}

/* Bulk files joined by zcat repeat their header, and must not bring new units. */
static enum comment_kind read_comment(struct table *table, struct value comment)
{
    const struct ecsv *ecsv = table->state;
    if (!value_contains(comment, " unit: "))
        return COMMENT_PLAIN;
    struct value line = value_trimmed(value_of_text(comment.text + 1, comment.length - 1));
    return memmem(text_string(&ecsv->yaml), ecsv->yaml.length, line.text, line.length)
               ? COMMENT_PLAIN
               : COMMENT_CONTRADICTS;
}

static bool open_ecsv(struct table *table, struct error *error)
{
    struct ecsv *ecsv = table_new_state(table, sizeof *ecsv, error);
    if (!ecsv || !collect_yaml(table, error))
        return false;
    if (stream_available(table->stream) == 0)
        return truncated_failure("in its ECSV header", error);
    encoding_mend(&ecsv->yaml);
    table_guess_release(table, value_of_text(text_string(&ecsv->yaml), ecsv->yaml.length));
    ecsv->text.read_comment = read_comment;
    struct table declared = {0};
    bool opened = astropy_yaml_read(&ecsv->yaml, &declared, error) && delimited_open(table, error);
    if (opened)
        astropy_yaml_apply(&declared, table);
    table_drop_columns(&declared);
    return opened;
}

static void close_ecsv(void *state)
{
    struct ecsv *ecsv = state;
    text_free(&ecsv->yaml);
    free(ecsv);
}

const struct table_format ecsv_format = {
    .name = "ECSV",
    .place_word = "line",
    .recognise = is_ecsv,
    .open = open_ecsv,
    .next = delimited_next,
    .close = close_ecsv,
};
