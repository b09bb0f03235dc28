/* A FITS 4.0 binary table after an empty primary header. CFITSIO is not used: it must own the file
 * and encode the rows itself, on one thread. */
#include "table/write/format.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

enum {
    BLOCK_SIZE = 2880,
    CARD_SIZE = 80,
    PIECE_SIZE = 67, /* of a string on one card: all but the keyword, two quotes and an & */
    MOST_COLUMNS = 999,
    ROW_COUNT_OFFSET = BLOCK_SIZE + 4 * CARD_SIZE, /* NAXIS2 is the table's fifth card */
};

static void pad(struct text *out, size_t multiple)
{
    text_printf(out, "%*s", (int)((multiple - out->length % multiple) % multiple), "");
}

static void add_card(struct text *out, const char *keyword, const char *value)
{
    text_printf(out, "%-8s= %20s", keyword, value);
    pad(out, CARD_SIZE);
}

static void add_integer(struct text *out, const char *keyword, int64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    add_card(out, keyword, digits);
}

/* Bytes that a header cannot hold, a final & that would promise another card, and the quotes that
 * Astropy misreads: those before another quote or a slash. */
static bool needs_escape(const char *at)
{
    if (*at == '\'')
        return at[1] == '\'' || at[1 + strspn(at + 1, " ")] == '/';
    return *at < ' ' || *at > '~' || strcmp(at, "&") == 0;
}

/* A long value goes on over CONTINUE cards. */
static void add_string(struct text *out, const char *keyword, const char *value)
{
    text_printf(out, "%-8s= '", keyword);
    size_t used = 0;
    for (const char *at = value; *at; at++) {
        char spelled[8] = {*at, *at == '\'' ? '\'' : '\0'};
        if (needs_escape(at))
            snprintf(spelled, sizeof spelled, "\\x%02x", (unsigned char)*at);
        /* Astropy ends a card's text at any quote before a space, even a doubled one. */
        bool looks_ended = at > value && at[-1] == '\'' && *at == ' ';
        if (looks_ended || used + strlen(spelled) > PIECE_SIZE) {
            text_append(out, "&'");
            pad(out, CARD_SIZE);
            text_append(out, "CONTINUE  '");
            used = 0;
        }
        text_append(out, spelled);
        used += strlen(spelled);
    }
    text_append(out, "'");
    pad(out, CARD_SIZE);
}

static void end_header(struct text *out)
{
    text_append(out, "END");
    pad(out, BLOCK_SIZE);
}

struct keyword {
    char text[9];
};

static struct keyword numbered(const char *stem, size_t index)
{
    struct keyword keyword;
    snprintf(keyword.text, sizeof keyword.text, "%.5s%zu", stem, index % MOST_COLUMNS + 1);
    return keyword;
}

static struct keyword upper_case(const char *key)
{
    struct keyword keyword = {0};
    for (size_t i = 0; key[i] && i + 1 < sizeof keyword.text; i++)
        keyword.text[i] = (char)toupper((unsigned char)key[i]);
    return keyword;
}

static size_t width_of(const struct column_spec *column)
{
    if (column->type != CELL_TEXT)
        return 8;
    return column->longest_text ? column->longest_text : 1;
}

static void add_column(struct text *out, const struct column_spec *column, size_t index)
{
    struct text form = {0};
    struct text unit = {0};
    if (column->type == CELL_TEXT)
        text_printf(&form, "%zuA", width_of(column));
    else
        text_append(&form, column->type == CELL_INTEGER ? "K" : "D");
    unit_append_spaced(&unit, column->unit);

    add_string(out, numbered("TTYPE", index).text, column->name);
    add_string(out, numbered("TFORM", index).text, text_string(&form));
    if (column->type == CELL_INTEGER)
        add_integer(out, numbered("TNULL", index).text, INT64_MIN);
    if (unit.length)
        add_string(out, numbered("TUNIT", index).text, unit.bytes);
    if (*column->description)
        add_string(out, numbered("TCOMM", index).text, column->description);
    if (column->ucd && *column->ucd)
        add_string(out, numbered("TUCD", index).text, column->ucd);
    out->failed |= form.failed || unit.failed;
    text_free(&form);
    text_free(&unit);
}

/* In FITS, EPOCH is an old name for the equinox, which readers would take it for. */
static void add_fact(struct text *out, const char *key, const char *value)
{
    add_string(out, strcmp(key, "epoch") == 0 ? "REFEPOCH" : upper_case(key).text, value);
}

static void add_headers(const struct table_writer *writer, size_t blanks, struct text *out)
{
    const struct table_spec *spec = writer->spec;
    add_card(out, "SIMPLE", "T");
    add_integer(out, "BITPIX", 8);
    add_integer(out, "NAXIS", 0);
    add_card(out, "EXTEND", "T");
    /* Whole blocks of blank cards, where readers of the table do not meet them. */
    text_printf(out, "%*s", (int)((blanks + BLOCK_SIZE - 1) / BLOCK_SIZE * BLOCK_SIZE), "");
    end_header(out);

    add_string(out, "XTENSION", "BINTABLE");
    add_integer(out, "BITPIX", 8);
    add_integer(out, "NAXIS", 2);
    add_integer(out, "NAXIS1", (int64_t)writer->row_size);
    add_integer(out, "NAXIS2", writer->rows);
    add_integer(out, "PCOUNT", 0);
    add_integer(out, "GCOUNT", 1);
    add_integer(out, "TFIELDS", (int64_t)spec->column_count);
    add_string(out, "EXTNAME", spec->name);
    add_string(out, "LONGSTRN", "OGIP 1.0"); /* tells older readers of CONTINUE */
    for (size_t i = 0; i < spec->column_count; i++)
        add_column(out, &spec->columns[i], i);
    spec_each_fact(spec, add_fact, out);
    if (spec->frame ? strcmp(spec->frame, "equatorial") == 0 : spec->epoch > 0)
        add_string(out, "RADESYS", "ICRS");
    if (spec->epoch > 0)
        add_card(out, "JEPOCH", epoch_spell(spec->epoch).text + 1);
    end_header(out);
}

static bool patch_row_count(struct table_writer *writer, struct error *error)
{
    struct text card = {0};
    add_integer(&card, "NAXIS2", writer->rows);
    bool ok = card.failed
                  ? memory_failure(error)
                  : output_file_patch(writer->file, ROW_COUNT_OFFSET, card.bytes, CARD_SIZE, error);
    text_free(&card);
    return ok;
}

static bool begin(struct table_writer *writer, struct error *error)
{
    const struct table_spec *spec = writer->spec;
    if (spec->column_count > MOST_COLUMNS)
        return failure(error, "cannot write %s: FITS holds %d columns, not %zu; write a VOTable",
                       writer->path, MOST_COLUMNS, spec->column_count);
    /* Tried now, so that a pipe is refused before the work and not after it. */
    if (!patch_row_count(writer, error)) {
        if (errno == ESPIPE)
            error_set(error, ERROR_FAILED,
                      "cannot write %s: FITS cannot go to a pipe, as its header counts the rows; "
                      "write a file, or another format",
                      writer->path);
        return false;
    }
    for (size_t i = 0; i < spec->column_count; i++)
        writer->row_size += width_of(&spec->columns[i]);
    writer_add_header(writer);
    return writer_flush(writer, error);
}

static bool holds(const struct column_spec *column, const struct cell *cell)
{
    if (cell->type == CELL_INTEGER)
        return cell->integer != INT64_MIN;
    return strlen(cell->text) <= width_of(column) && is_printable_ascii(cell->text);
}

static void encode(const struct table_writer *writer, const struct cell *row, struct text *out)
{
    const struct column_spec *columns = writer->spec->columns;
    size_t count = writer->spec->column_count;
    char *at = text_extend(out, writer->row_size);
    for (size_t i = 0; at && i < count; i++) {
        size_t width = width_of(&columns[i]);
        if (columns[i].type == CELL_TEXT)
            strncpy(at, row[i].type == CELL_TEXT ? row[i].text : "", width); /* pads with NULs */
        else
            store_number(at, columns[i].type, &row[i]);
        at += width;
    }
}

static bool end(struct table_writer *writer, struct error *error)
{
    static const char zeros[BLOCK_SIZE];
    size_t in_last_block = (size_t)((uint64_t)writer->rows * writer->row_size % BLOCK_SIZE);
    return output_file_write(writer->file, zeros, (BLOCK_SIZE - in_last_block) % BLOCK_SIZE,
                             error) &&
           (writer->spec->spare_bytes || patch_row_count(writer, error));
}

const struct table_format fits_output = {
    .name = "FITS",
    .extensions = {".fits", ".fit"},
    .limits = "values of one type, and only ASCII text of a set width; write ECSV instead",
    .begin = begin,
    .encode = encode,
    .holds = holds,
    .header = add_headers,
    .end = end,
};
