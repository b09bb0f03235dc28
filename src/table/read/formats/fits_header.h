/* Reads FITS headers from a stream. CFITSIO sees only copies of them in memory, never a file's
 * name, so its extended file-name syntax cannot act and pipes work like files. */
#pragma once

#include "table/read/formats/binary.h"
#include "table/read/formats/fits_cards.h"

enum { FITS_NULL_SIZE = 72 };

struct fits_field {
    size_t offset, size; /* in a row */
    enum binary_type type;
    double scale, zero;
    bool has_null;
    int64_t null;
    /* In an ASCII table, where every type is BINARY_CHAR: */
    char null_text[FITS_NULL_SIZE];
    int implied_decimals; /* of a number written without its point */
};

struct fits_header {
    uint64_t data_size; /* with the heap and the padding */
    bool is_table, is_ascii;
    size_t row_size;
    int64_t row_count;
    struct fits_field *fields; /* one for each of the table's columns; the caller frees it */
    bool has_checksum;
    uint32_t checksum;  /* of the data */
    bool was_rewritten; /* since its checksums were taken, so they may be those of other data */
};

/* Consumes the header at the stream's window. A table's columns replace those of `table`. */
bool fits_header_read(struct table *table, bool is_primary, struct fits_header *header,
                      struct error *error);
