#include "table/read/formats/fits_header.h"

#include "base/array.h"
#include "table/read/formats/astropy_yaml.h"
#include "table/read/read_limits.h"

#include <fitsio.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool corrupt_failure(int status, struct error *error)
{
    char cause[FLEN_STATUS];
    fits_get_errstatus(status, cause);
    return fits_corrupt_failure(cause, error);
}

/* False if the keyword is absent, or not of this type. */
static bool read_optional(fitsfile *file, int type, const char *keyword, void *value)
{
    int status = 0;
    return fits_read_key(file, type, keyword, value, NULL, &status) == 0;
}

/* Also one written as a string. */
static bool read_integer(fitsfile *file, const char *keyword, int64_t *integer)
{
    char text[FLEN_VALUE];
    if (!read_optional(file, TSTRING, keyword, text))
        return false;
    struct value value = value_trimmed(value_of_text(text, strlen(text)));
    return number_parse_integer(value.text, value.length, integer);
}

static bool read_form(char *form, struct fits_field *field, struct column *column, int *status)
{
    static const int codes[] = {
        [BINARY_LOGICAL] = TLOGICAL, [BINARY_BIT] = TBIT,
        [BINARY_BYTE] = TBYTE,       [BINARY_SHORT] = TSHORT,
        [BINARY_INT] = TLONG,        [BINARY_LONG] = TLONGLONG,
        [BINARY_FLOAT] = TFLOAT,     [BINARY_DOUBLE] = TDOUBLE,
        [BINARY_CHAR] = TSTRING,     [BINARY_WIDE_CHAR] = 0,
        [BINARY_COMPLEX] = TCOMPLEX, [BINARY_DOUBLE_COMPLEX] = TDBLCOMPLEX,
    };
    int code = 0;
    LONGLONG repeat = 0;
    if (fits_binary_tformll(form, &code, &repeat, NULL, status) || repeat < 0 ||
        repeat > LONGEST_ROW)
        return false;
    if (code < 0) { /* a pointer into the heap, which comes after all the rows */
        field->size = (size_t)repeat * (form[strspn(form, " 0123456789")] == 'Q' ? 16 : 8);
        column->unreadable = "arrays or text of varying length";
        return true;
    }
    while (codes[field->type] != code)
        if (field->type++ == BINARY_DOUBLE_COMPLEX)
            return false;
    field->size = binary_size(field->type, (uint32_t)repeat);
    column->is_text = field->type == BINARY_CHAR;
    column->unreadable = binary_unreadable(field->type, repeat == 1);
    return true;
}

static bool read_binary_field(fitsfile *file, int number, struct fits_field *field,
                              struct column *column, int *status)
{
    char keyword[FLEN_KEYWORD], form[FLEN_VALUE] = "";
    snprintf(keyword, sizeof keyword, "TNULL%d", number);
    field->has_null = read_integer(file, keyword, &field->null);
    field->offset = number == 1 ? 0 : field[-1].offset + field[-1].size;
    snprintf(keyword, sizeof keyword, "TFORM%d", number);
    fits_read_key(file, TSTRING, keyword, form, NULL, status);
    fits_get_bcolparmsll(file, number, NULL, NULL, NULL, NULL, &field->scale, &field->zero, NULL,
                         NULL, status);
    return read_form(form, field, column, status);
}

static bool read_ascii_field(fitsfile *file, int number, struct fits_field *field,
                             struct column *column, int *status)
{
    char form[FLEN_VALUE] = "";
    long first = 0, width = 0;
    int code = 0;
    fits_get_acolparms(file, number, NULL, &first, NULL, form, &field->scale, &field->zero,
                       field->null_text, NULL, status);
    fits_ascii_tform(form, &code, &width, &field->implied_decimals, status);
    field->type = BINARY_CHAR;
    field->offset = (size_t)first - 1;
    field->size = (size_t)width;
    column->is_text = code == TSTRING;
    return *status == 0;
}

static struct value read_label(fitsfile *file, const char *stem, int number, char *label)
{
    char keyword[FLEN_KEYWORD];
    snprintf(keyword, sizeof keyword, "%s%d", stem, number);
    return value_of_text(label, read_optional(file, TSTRING, keyword, label) ? strlen(label) : 0);
}

static bool read_fields(fitsfile *file, struct table *table, struct fits_header *header, int count,
                        struct error *error)
{
    if (!(header->fields = calloc((size_t)count + 1, sizeof *header->fields)))
        return memory_failure(error);
    table_drop_columns(table);
    for (int number = 1; number <= count; number++) {
        char label[FLEN_VALUE];
        struct fits_field *field = &header->fields[number - 1];
        struct column *column =
            table_add_column(table, read_label(file, "TTYPE", number, label), error);
        if (!column)
            return false;
        column_describe(&column->unit, read_label(file, "TUNIT", number, label));
        column_describe(&column->description, read_label(file, "TCOMM", number, label));
        column_describe(&column->ucd, read_label(file, "TUCD", number, label));
        if (!column->ucd.length)
            column_describe(&column->ucd, read_label(file, "TBUCD", number, label));
        int status = 0;
        if (!(header->is_ascii ? read_ascii_field : read_binary_field)(file, number, field, column,
                                                                       &status) ||
            field->offset > header->row_size || field->size > header->row_size - field->offset)
            return corrupt_failure(status ? status : BAD_TFORM, error);
    }
    return true;
}

static void read_coordinates(fitsfile *file, struct coordinates *coordinates)
{
    static const char *const keywords[] = {"RADECSYS", "RADESYS", "EQUINOX", "REF_EPOC",
                                           "REFEPOCH"};
    *coordinates = (struct coordinates){0};
    char text[FLEN_VALUE];
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (read_optional(file, TSTRING, keywords[i], text))
            coordinates_declare(coordinates, value_of_string(keywords[i]), value_of_string(text));
}

/* These are only comments, and a program that edits the table may leave them broken. */
static void read_yaml(const struct text *yaml, struct table *table)
{
    struct table declared = {0};
    struct error ignored;
    if (astropy_yaml_read(yaml, &declared, &ignored))
        astropy_yaml_apply(&declared, table);
    table_drop_columns(&declared);
}

static bool read_table(fitsfile *file, struct table *table, struct fits_header *header,
                       struct error *error)
{
    int status = 0, count = 0, compressed = 0;
    LONGLONG rows = 0, row_size = 0;
    fits_get_num_cols(file, &count, &status);
    fits_get_num_rowsll(file, &rows, &status);
    if (fits_read_key(file, TLONGLONG, "NAXIS1", &row_size, NULL, &status))
        return corrupt_failure(status, error);
    if (row_size > LONGEST_ROW)
        return too_long_failure("a row", LONGEST_ROW, error);
    if (rows < 0 || row_size < 0 ||
        (rows > 0 && (row_size == 0 || (uint64_t)rows > header->data_size / (uint64_t)row_size)))
        return corrupt_failure(BAD_NAXES, error);
    if (read_optional(file, TLOGICAL, "ZTABLE", &compressed) && compressed)
        return failure(error, "the FITS table is tile-compressed; unpack it with funpack");
    header->row_count = rows;
    header->row_size = (size_t)row_size;

    int64_t sum = 0;
    header->has_checksum = read_integer(file, "DATASUM", &sum);
    header->checksum = (uint32_t)sum;
    char text[FLEN_VALUE];
    if (read_optional(file, TSTRING, "EXTNAME", text))
        table_guess_release(table, value_of_text(text, strlen(text)));
    read_coordinates(file, &table->coordinates);
    return read_fields(file, table, header, count, error);
}

static bool interpret(fitsfile *file, struct table *table, bool is_primary,
                      struct fits_header *header, struct error *error)
{
    int status = 0, type = IMAGE_HDU;
    LONGLONG start = 0, end = 0;
    fits_movabs_hdu(file, is_primary ? 1 : 2, &type, &status);
    if (fits_get_hduaddrll(file, NULL, &start, &end, &status) || status > 0 || end < start)
        return corrupt_failure(status ? status : BAD_NAXES, error);
    header->data_size = (uint64_t)(end - start);
    header->is_ascii = type == ASCII_TBL;
    header->is_table = type == ASCII_TBL || type == BINARY_TBL;
    return !header->is_table || read_table(file, table, header, error);
}

bool fits_header_read(struct table *table, bool is_primary, struct fits_header *header,
                      struct error *error)
{
    struct fits_cards cards = {0};
    bool good = fits_cards_read(table->stream, is_primary, &cards, error);
    /* Several files may be read at once, and not every build of CFITSIO allows for that. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    fitsfile *file = NULL;
    void *bytes = cards.copy.bytes;
    int status = 0;
    if (good &&
        fits_open_memfile(&file, "header", READONLY, &bytes, &cards.copy.length, 0, NULL, &status))
        good = corrupt_failure(status, error);
    good = good && interpret(file, table, is_primary, header, error);
    if (good && header->is_table && cards.yaml.length)
        read_yaml(&cards.yaml, table);
    header->was_rewritten = cards.is_sealed && cards.sum != (uint32_t)~header->checksum;
    if (file)
        fits_close_file(file, &status);
    fits_clear_errmsg();
    pthread_mutex_unlock(&lock);
    text_free(&cards.copy);
    text_free(&cards.yaml);
    return good;
}
