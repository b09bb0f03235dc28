/* Tells a format by its content. */
#include "base/array.h"
#include "table/read/table.h"

#include <string.h>

enum { NEAR_BYTES = 4096, FAR_BYTES = 100 * 1024 };

/* The first that recognises the input reads it. */
static const struct table_format *const formats[] = {
    &fits_format,   &votable_format, &tap_json_format, &json_records_format, &ecsv_format,
    &vizier_format, &mrt_format,     &ipac_format,     &ruled_format,        &delimited_format,
    NULL,
};

#define SAVE_AS "save the table as CSV, FITS or VOTable"
#define PIPE_THROUGH(program) "pipe it through " program " and name the file -"

/* Binary formats that are not read. */
static const struct {
    const char *signature, *description;
    size_t offset;
} foreign_formats[] = {
    {"PK\3\4", "a zip archive or a spreadsheet (or NumPy's .npz); unpack it, or save it as CSV", 0},
    {"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV", 0},
    {"ustar", "a tar archive; unpack it", 257},
    {"7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it", 0},
    {"Rar!\x1a\x07", "a RAR archive; unpack it", 0},
    {"1AY&SY", "compressed with bzip2; " PIPE_THROUGH("bzcat"), 4},
    {"\xfd\x37zXZ", "compressed with xz; " PIPE_THROUGH("xzcat"), 0},
    {"\x28\xb5\x2f\xfd", "compressed with zstd; " PIPE_THROUGH("zstdcat"), 0},
    {"\x04\x22\x4d\x18", "compressed with LZ4; " PIPE_THROUGH("lz4cat"), 0},
    {"\x1f\x9d", "compressed with compress (.Z); " PIPE_THROUGH("zcat"), 0},
    {"PAR1\x15", "Parquet; " SAVE_AS, 0},
    {"ARROW1", "Arrow or Feather; " SAVE_AS, 0},
    {"FEA1", "Feather; " SAVE_AS, 0},
    {"\x89HDF", "HDF5; " SAVE_AS, 0},
    {"#ASDF ", "ASDF; " SAVE_AS, 0},
    {"MATLAB 5.0 MAT", "a MATLAB file; save the table as CSV with writetable", 0},
    {"\x93NUMPY", "a NumPy array (.npy); save it as CSV, with a header that names the columns", 0},
    {"\x80\x04\x95", "a Python pickle; " SAVE_AS, 0},
    {"\x80\x05\x95", "a Python pickle; " SAVE_AS, 0},
    {"RDX2\n", "R data (.RData); save the table with write.csv", 0},
    {"RDX3\n", "R data (.RData); save the table with write.csv", 0},
    {"%PDF-", "a PDF document; get the table in machine-readable form, from the journal or CDS", 0},
    {"SQLite format 3", "an SQLite database; export its table as CSV, or open it with --db", 0},
};

/* Text formats that are not read, by how one of their lines starts. */
static const struct {
    const char *opening, *description;
} foreign_texts[] = {
    {"\\begin{tabular", "a LaTeX table; " SAVE_AS},
    {"\\begin{longtable", "a LaTeX table; " SAVE_AS},
    {"\\begin{deluxetable", "a LaTeX table; " SAVE_AS},
    {"<html", "a web page (HTML); " SAVE_AS ", or fetch it again"},
    {"<!doctype html", "a web page (HTML); " SAVE_AS ", or fetch it again"},
    {"<table class=", "an HTML table; " SAVE_AS},
    {"<table border=", "an HTML table; " SAVE_AS},
    {"{\\rtf", "rich text (RTF); save it as plain text"},
    {"version https://git-lfs", "a Git LFS pointer, not the table itself; run git lfs pull"},
};

static const char *foreign_binary(struct value start)
{
    static const char rds[] = "X\n\0\0\0"; /* its NULs keep it out of the table */
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++) {
        size_t offset = foreign_formats[i].offset;
        /* A signature further in could be a word of a text, which has no NULs. */
        if (offset < start.length && (offset < 8 || memchr(start.text, '\0', offset)) &&
            value_starts_with(value_of_text(start.text + offset, start.length - offset),
                              foreign_formats[i].signature))
            return foreign_formats[i].description;
    }
    if (start.length >= sizeof rds && memcmp(start.text, rds, sizeof rds - 1) == 0)
        return "R data (.rds); save the table with write.csv";
    return start.length ? NULL : "empty";
}

static const char *foreign_text(struct value start)
{
    if (value_contains(start, "VOTABLE") || value_starts_with(start, "SIMPLE  ="))
        return NULL;
    while ((start = value_trimmed(start)).length) {
        for (size_t i = 0; i < COUNT_OF(foreign_texts); i++) {
            size_t length = strlen(foreign_texts[i].opening);
            if (length <= start.length &&
                value_is(value_of_text(start.text, length), foreign_texts[i].opening))
                return foreign_texts[i].description;
        }
        value_take_line(&start);
    }
    return NULL;
}

static struct value start_of(const struct stream *stream, size_t most)
{
    return value_of_text(stream->at,
                         stream_available(stream) < most ? stream_available(stream) : most);
}

/* A table at CDS has no header. Someone may have given it one, which then counts. */
static bool is_described_beside(const struct stream *stream)
{
    struct value start = start_of(stream, NEAR_BYTES), line = value_take_line(&start);
    size_t digits = 0;
    for (size_t i = 0; i < line.length; i++)
        digits += line.text[i] >= '0' && line.text[i] <= '9';
    return 10 * digits > line.length && stream_path(stream) &&
           cds_readme_describes(stream_path(stream));
}

const struct table_format *table_format_of(struct stream *stream, struct error *error)
{
    if (!stream_fill(stream, FAR_BYTES, error))
        return NULL;
    struct value near = start_of(stream, NEAR_BYTES), far = start_of(stream, FAR_BYTES);
    const char *foreign = foreign_binary(near);
    foreign = foreign ? foreign : foreign_text(near);
    for (size_t i = 0; !foreign && formats[i]; i++) {
        if (formats[i]->looks_far && memchr(near.text, '\0', near.length))
            continue;
        if (formats[i]->recognise(formats[i]->looks_far ? far : near))
            return formats[i] == &delimited_format && is_described_beside(stream) ? &cds_format
                                                                                  : formats[i];
    }
    error_set(error, ERROR_FAILED, "the file is %s",
              foreign
                  ? foreign
                  : "corrupt, or in a format that is not read: it has NUL bytes, and is not FITS");
    return NULL;
}
