/* What a file format gives table_writer.c, and what the formats share. */
#pragma once

#include "base/number.h"
#include "base/output_file.h"
#include "table/write/table_writer.h"

#include <stdatomic.h>
#include <string.h>

struct table_writer {
    const struct table_format *format;
    const struct table_spec *spec;
    char *path;
    struct output_file *file;
    int64_t rows;          /* written so far */
    size_t row_size;       /* bytes, in a format of fixed widths */
    size_t header_size;    /* bytes that `header` gave */
    void *state;           /* a format's own, from malloc() */
    struct text held;      /* bytes that the format cannot write yet */
    struct text scratch;   /* what writer_flush() writes */
    atomic_size_t *misfit; /* 1 + a column whose value could not be encoded, or 0 */
};

struct table_format {
    const char *name;
    const char *extensions[4]; /* ends with NULL */
    const char *limits;        /* which values `holds` refuses, to follow "which takes" */
    bool (*begin)(struct table_writer *writer, struct error *error);
    /* Is given only cells that are missing or suit their column. */
    void (*encode)(const struct table_writer *writer, const struct cell *row, struct text *out);

    /* The rest may be NULL. `holds` is asked about every integer and text. */
    bool (*holds)(const struct column_spec *column, const struct cell *cell);
    /* The start of the file, with its provenance, and `blanks` bytes that mean nothing. */
    void (*header)(const struct table_writer *writer, size_t blanks, struct text *out);
    bool (*write)(struct table_writer *writer, const struct text *encoded, struct error *error);
    bool (*end)(struct table_writer *writer, struct error *error);
};

extern const struct table_format csv_output, ecsv_output, fits_output, votable_output,
    markdown_output, latex_output;

/* Puts the format's header into `writer->scratch`, which must be empty. */
void writer_add_header(struct table_writer *writer);

/* Writes `writer->scratch` to the file, and empties it. */
bool writer_flush(struct table_writer *writer, struct error *error);

/* Respells a VOTable unit as FITS and ECSV have it: "km.s**-1" becomes "km s-1". */
void unit_append_spaced(struct text *out, const char *unit);

/* The value of a fact of the table's provenance, or NULL. */
const char *spec_provenance(const struct table_spec *spec, const char *key);

typedef void fact_writer(struct text *out, const char *key, const char *value);

/* Calls `append` for the provenance, the frame and the epoch. */
void spec_each_fact(const struct table_spec *spec, fact_writer *append, struct text *out);

/* "J2016.0" */
struct number_text epoch_spell(double epoch);

static inline bool is_printable_ascii(const char *string)
{
    while (*string >= ' ' && *string <= '~')
        string++;
    return *string == '\0';
}

/* Stores the low `size` bytes of `bits`, the most significant first. */
static inline void store_big_endian(char *at, uint64_t bits, size_t size)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    bits = __builtin_bswap64(bits);
#endif
    memcpy(at, (const char *)&bits + sizeof bits - size, size);
}

/* The eight bytes of a number in FITS and VOTable. Missing is NaN, or the least integer. */
static inline void store_number(char *at, enum cell_type column_type, const struct cell *cell)
{
    uint64_t bits;
    if (column_type == CELL_INTEGER) {
        bits = (uint64_t)(cell->type == CELL_INTEGER ? cell->integer : INT64_MIN);
    } else {
        double value = cell_number(cell);
        memcpy(&bits, &value, sizeof bits);
    }
    store_big_endian(at, bits, sizeof bits);
}
