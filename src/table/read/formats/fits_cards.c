#include "table/read/formats/fits_cards.h"

#include "base/array.h"
#include "table/read/read_limits.h"

#include <stdio.h>
#include <string.h>

enum { CARD = 80, KEYWORD = 8, MOST_FIELDS = 999 };

enum kind { LOGICAL = 1, INTEGER = 2, REAL = 4, STRING = 8, BLANK = 16 };
enum { OPTIONAL = 32 }; /* with the kinds: a faulty card is ignored, since no value depends on it */

/* A number may follow the stem, as in TTYPE12. */
static const struct keyword {
    const char *stem;
    int kinds;
} keywords[] = {
    {"SIMPLE", LOGICAL},
    {"GROUPS", LOGICAL},
    {"ZTABLE", LOGICAL},
    {"XTENSION", STRING},
    {"BITPIX", INTEGER},
    {"NAXIS", INTEGER},
    {"PCOUNT", INTEGER},
    {"GCOUNT", INTEGER},
    {"TFIELDS", INTEGER},
    {"TBCOL", INTEGER},
    {"TFORM", STRING},
    {"TTYPE", STRING | BLANK},
    {"TUNIT", STRING | BLANK},
    {"TSCAL", INTEGER | REAL},
    {"TZERO", INTEGER | REAL},
    {"TNULL", INTEGER | STRING | BLANK},
    {"EXTNAME", STRING | INTEGER | BLANK},
    {"DATASUM", STRING | INTEGER | BLANK},
    {"TUCD", STRING | OPTIONAL},
    {"TBUCD", STRING | OPTIONAL},
    {"TCOMM", STRING | OPTIONAL},
    {"RADESYS", STRING | OPTIONAL},
    {"RADECSYS", STRING | OPTIONAL},
    {"EQUINOX", STRING | INTEGER | REAL | OPTIONAL},
    {"REFEPOCH", STRING | INTEGER | REAL | OPTIONAL},
    {"REF_EPOC", STRING | INTEGER | REAL | OPTIONAL},
};

bool fits_corrupt_failure(const char *cause, struct error *error)
{
    return failure(error, "a FITS header is corrupt (%s); fetch or copy the file again", cause);
}

static bool card_failure(const char *card, struct error *error)
{
    char cause[CARD];
    snprintf(cause, sizeof cause, "at %.*s", (int)strcspn(card, " ="), card);
    return fits_corrupt_failure(cause, error);
}

/* NULL for a card that does not matter. */
static const struct keyword *keyword_of(const char *card)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        size_t length = strlen(keywords[i].stem);
        if (strncmp(card, keywords[i].stem, length) == 0 &&
            length + strspn(card + length, "0123456789 ") >= KEYWORD)
            return &keywords[i];
    }
    return NULL;
}

/* What follows the "=", up to the first slash. */
static struct value value_of(const char *card)
{
    const char *start = card + KEYWORD + 1;
    return value_trimmed(value_of_text(start, strcspn(start, "/")));
}

static int kind_of(struct value value)
{
    int64_t integer;
    double real;
    if (value.length == 0)
        return BLANK;
    if (value.text[0] == '\'')
        return STRING;
    if (value.length == 1 && strchr("TF", value.text[0]))
        return LOGICAL;
    if (number_parse_integer(value.text, value.length, &integer))
        return INTEGER;
    bool is_plain = strspn(value.text, "+-.0123456789EDed") == value.length;
    return is_plain && value_number(value, false, &real) && !isnan(real) ? REAL : 0;
}

/* A table's header starts with these cards, in this order, after XTENSION. */
static bool check_table_card(const char *card, size_t index, struct error *error)
{
    static const struct {
        const char *start;
        int64_t least, most;
    } required[] = {
        {"BITPIX  =", 8, 8},
        {"NAXIS   =", 2, 2},
        {"NAXIS1  =", 0, INT32_MAX},
        {"NAXIS2  =", 0, INT64_C(1) << 40},
        {"PCOUNT  =", 0, INT64_C(1) << 50},
        {"GCOUNT  =", 1, 1},
        {"TFIELDS =", 0, MOST_FIELDS},
    };
    if (index == 0 || index > COUNT_OF(required))
        return true;
    index--;
    struct value value = value_of(card);
    int64_t number;
    return (value_starts_with(value_of_text(card, CARD), required[index].start) &&
            number_parse_integer(value.text, value.length, &number) &&
            number >= required[index].least && number <= required[index].most) ||
           card_failure(required[index].start, error);
}

static bool copy_card(const char *card, struct text *copy, struct error *error)
{
    for (size_t i = 0; i < CARD; i++)
        if ((unsigned char)card[i] < '\t')
            return fits_corrupt_failure("it has binary data before its END", error);
    const struct keyword *keyword = keyword_of(card);
    if (!keyword)
        return true;
    int kind = kind_of(value_of(card));
    if (strncmp(card + KEYWORD, "= ", 2) != 0 || !(kind & keyword->kinds))
        return (keyword->kinds & OPTIONAL) || card_failure(card, error);
    /* Rewritten, so that CFITSIO cannot see another value than the one that was checked. */
    struct value value = value_of(card);
    int length = kind == STRING ? (int)strlen(value.text) : (int)value.length;
    if (kind != BLANK)
        text_printf(copy, "%.*s= %-70.*s", KEYWORD, card, length, value.text);
    return true;
}

/* Astropy keeps YAML in comments between two marks. It cuts a long line after 70 characters, and
 * adds a backslash. */
static void collect_yaml(const char *card, bool *in_yaml, struct text *yaml)
{
    enum { YAML_WIDTH = 70 };
    struct value comment = value_of_text(card + KEYWORD, CARD - KEYWORD);
    if (strncmp(card, "COMMENT ", KEYWORD) != 0)
        return;
    if (value_contains(comment, "-ASTROPY-SERIALIZED-COLUMNS--")) {
        *in_yaml = value_starts_with(comment, "--BEGIN");
    } else if (*in_yaml) {
        text_append_bytes(yaml, comment.text, YAML_WIDTH);
        text_append(yaml, comment.text[YAML_WIDTH] == '\\' ? "" : "\n");
    }
}

static void end_header(struct text *copy)
{
    text_printf(copy, "%-*s", (int)(FITS_BLOCK - copy->length % FITS_BLOCK), "END");
}

uint32_t fits_sum(uint32_t sum, const char *bytes, size_t size, uint64_t offset)
{
    uint64_t wide = sum;
    for (size_t i = 0; i < size; i++)
        wide += (uint64_t)(unsigned char)bytes[i] << 8 * (3 - (offset + i) % 4);
    while (wide > UINT32_MAX)
        wide = (wide & UINT32_MAX) + (wide >> 32);
    return (uint32_t)wide;
}

bool fits_cards_read(struct stream *stream, bool is_primary, struct fits_cards *cards,
                     struct error *error)
{
    struct text *copy = &cards->copy;
    if (!is_primary) {
        text_printf(copy, "%-80s%-80s%-80s", "SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0");
        end_header(copy);
    }
    bool is_table = false, in_yaml = false, ended = false;
    for (size_t index = 0; !ended || index % (FITS_BLOCK / CARD); index++, stream->at += CARD) {
        if (!stream_fill(stream, CARD, error))
            return false;
        if (stream_available(stream) < CARD)
            return truncated_failure("in a FITS header", error);
        if (index > LONGEST_HEADER / CARD)
            return too_long_failure("a FITS header", LONGEST_HEADER, error);
        char card[CARD + 1] = "";
        memcpy(card, stream->at, CARD);
        cards->sum = fits_sum(cards->sum, card, CARD, 0);
        cards->is_sealed |= strncmp(card, "CHECKSUM", KEYWORD) == 0;
        is_table |= index == 0 && !is_primary && value_contains(value_of(card), "TABLE");
        if (is_table && !check_table_card(card, index, error))
            return false;
        collect_yaml(card, &in_yaml, &cards->yaml);
        ended |= strncmp(card, "END     ", KEYWORD) == 0;
        if (!ended && !copy_card(card, copy, error))
            return false;
    }
    end_header(copy);
    return !copy->failed || memory_failure(error);
}
