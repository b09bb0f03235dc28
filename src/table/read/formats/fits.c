/* FITS tables, binary or ASCII. The first table of sources is read. */
#include "table/read/formats/fits_header.h"
#include "table/read/formats/table_choice.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct fits {
    struct fits_header header;
    uint64_t data_read;
    uint32_t sum; /* of the data read */
};

static bool is_fits(struct value start)
{
    return value_starts_with(start, "SIMPLE  =");
}

/* Consumes data that the window holds. */
static void take(struct table *table, size_t size)
{
    struct fits *fits = table->state;
    if (fits->header.has_checksum)
        fits->sum = fits_sum(fits->sum, table->stream->at, size, fits->data_read);
    table->stream->at += size;
    fits->data_read += size;
}

/* astropy copies a file's checksums into any table that is made from it. */
static bool check_sum(struct table *table, struct error *error)
{
    const struct fits *fits = table->state;
    if (!fits->header.has_checksum || fits->sum == fits->header.checksum)
        return true;
    if (!fits->header.was_rewritten)
        return failure(error, "the FITS data do not match their checksum; fetch or copy the file "
                              "again or, if you edited it, delete its DATASUM card");
    table_note(table, "ignored a DATASUM that is older than its header");
    return true;
}

static bool finish_data(struct table *table, struct error *error)
{
    const struct fits *fits = table->state;
    for (uint64_t left; (left = fits->header.data_size - fits->data_read);) {
        if (!stream_fill(table->stream, 1, error))
            return false;
        size_t available = stream_available(table->stream);
        if (available == 0)
            return truncated_failure("before its FITS data do", error);
        take(table, left < available ? left : available);
    }
    return check_sum(table, error);
}

static bool extension_follows(const struct stream *stream)
{
    return stream_starts_with(stream, "XTENSION", strlen("XTENSION"));
}

/* One row, in which every number is an array. */
static bool is_column_oriented(const struct table *table)
{
    const struct fits *fits = table->state;
    size_t arrays = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        if (!table->columns[i].unreadable && !table->columns[i].is_text)
            return false;
        arrays += table->columns[i].unreadable != NULL;
    }
    return fits->header.row_count == 1 && arrays > 0;
}

static bool open_fits(struct table *table, struct error *error)
{
    struct fits *fits = table_new_state(table, sizeof *fits, error);
    for (bool is_primary = true; fits; is_primary = false) {
        free(fits->header.fields);
        *fits = (struct fits){0};
        if (!fits_header_read(table, is_primary, &fits->header, error))
            return false;
        if (fits->header.is_table && table_holds_sources(table))
            return !is_column_oriented(table) ||
                   failure(error, "this is column-oriented FITS (TOPCAT's colfits), with each "
                                  "column in one cell; save the table as plain FITS");
        if (!finish_data(table, error) || !stream_fill(table->stream, FITS_BLOCK, error))
            return false;
        if (!extension_follows(table->stream))
            return failure(error, "the FITS file holds no table with Gaia's columns, or is "
                                  "truncated; --column names columns that are called otherwise");
    }
    return false;
}

static struct value scaled(const struct fits_field *field, struct value value)
{
    double number;
    if ((field->scale == 1 && field->zero == 0) || !value_number(value, false, &number))
        return value;
    if (value.type == VALUE_INTEGER && field->scale == 1) {
        /* This is how FITS holds unsigned integers, and an id must stay exact. */
        long double sum = (long double)value.integer + field->zero;
        if (field->zero == 0x1p63 && value.integer < 0)
            return value_of_integer(value.integer - INT64_MIN);
        if (field->zero == rint(field->zero) && fabsl(sum) < 0x1p53)
            return value_of_integer((int64_t)sum);
    }
    return value_of_double(field->zero + field->scale * number);
}

static struct value read_ascii(const struct fits_field *field, struct value value)
{
    value = value_trimmed(value);
    struct value null = value_trimmed(value_of_text(field->null_text, strlen(field->null_text)));
    if (value.length == null.length && memcmp(value.text, null.text, null.length) == 0)
        return (struct value){.type = VALUE_MISSING};
    int64_t digits;
    if (field->implied_decimals > 0 && number_parse_integer(value.text, value.length, &digits))
        return value_of_double((double)digits / pow(10, field->implied_decimals));
    return value;
}

static struct value read_field(const struct fits_header *header, const struct fits_field *field,
                               const char *row)
{
    struct value value = binary_value(field->type, row + field->offset, field->size);
    if (header->is_ascii)
        value = read_ascii(field, value);
    else if (field->has_null && value.type == VALUE_INTEGER && value.integer == field->null)
        return (struct value){.type = VALUE_MISSING};
    return scaled(field, value);
}

static bool finish(struct table *table, struct error *error)
{
    if (!finish_data(table, error) || !stream_fill(table->stream, FITS_BLOCK, error))
        return false;
    if (is_fits(value_of_text(table->stream->at, stream_available(table->stream))))
        return failure(error, "a second FITS file follows the first; name each on its own");
    if (extension_follows(table->stream))
        table_note(table, "the file has further extensions, which were not read");
    return true;
}

static enum read_status next_fits(struct table *table, struct error *error)
{
    const struct fits *fits = table->state;
    const struct fits_header *header = &fits->header;
    if (table->place == header->row_count)
        return finish(table, error) ? READ_END : READ_FAILED;
    table->place++;
    if (!stream_fill(table->stream, header->row_size, error))
        return READ_FAILED;
    if (stream_available(table->stream) < header->row_size) {
        truncated_failure("in this row", error);
        error_locate(error, "row %" PRId64 " of %" PRId64, table->place, header->row_count);
        return READ_FAILED;
    }
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].wanted)
            table->values[i] = read_field(header, &header->fields[i], table->stream->at);
    take(table, header->row_size);
    return READ_ROW;
}

static void close_fits(void *state)
{
    struct fits *fits = state;
    free(fits->header.fields);
    free(fits);
}

const struct table_format fits_format = {
    .name = "FITS",
    .place_word = "row",
    .recognise = is_fits,
    .open = open_fits,
    .next = next_fits,
    .close = close_fits,
};
