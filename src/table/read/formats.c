/* Tells a format by its content. */
#include "base/array.h"
#include "table/read/table.h"

#include <string.h>

enum { SAMPLE_BYTES = 4096 };

/* The first that recognises the input reads it. */
static const struct table_format *const formats[] = {
    &fits_format, &votable_format, &tap_json_format,
    &ecsv_format, &vizier_format,  &delimited_format,
    NULL,
};

static const struct {
    const char *signature, *description;
} foreign_formats[] = {
    {"PK\3\4", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
    {"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"},
    {"BZh9", "compressed with bzip2; pipe it through bzcat and name the file -"},
    {"\xfd\x37zXZ", "compressed with xz; pipe it through xzcat and name the file -"},
    {"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat and name the file -"},
    {"PAR1\x15", "Parquet; save it as CSV, FITS or VOTable"},
    {"\x89HDF", "HDF5; save it as CSV, FITS or VOTable"},
    {"SQLite format 3", "an SQLite database; export its table as CSV, or open it with --db"},
};

static const char *foreign_description(const struct stream *stream)
{
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++) {
        const char *signature = foreign_formats[i].signature;
        if (stream_starts_with(stream, signature, strlen(signature)))
            return foreign_formats[i].description;
    }
    return stream_available(stream) ? NULL : "empty";
}

const struct table_format *table_format_of(struct stream *stream, struct error *error)
{
    if (!stream_fill(stream, SAMPLE_BYTES, error))
        return NULL;
    size_t length =
        stream_available(stream) < SAMPLE_BYTES ? stream_available(stream) : SAMPLE_BYTES;
    const char *foreign = foreign_description(stream);
    for (size_t i = 0; !foreign && formats[i]; i++)
        if (formats[i]->recognise(value_of_text(stream->at, length)))
            return formats[i];
    error_set(error, ERROR_FAILED, "the file is %s",
              foreign
                  ? foreign
                  : "corrupt, or in a format that is not read: it has NUL bytes, and is not FITS");
    return NULL;
}
