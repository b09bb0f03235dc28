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
        while (start.length && *start.text != '\n' && *start.text != '\r')
            start.text++, start.length--;
    }
    return NULL;
}

const struct table_format *table_format_of(struct stream *stream, struct error *error)
{
    if (!stream_fill(stream, SAMPLE_BYTES, error))
        return NULL;
    size_t available = stream_available(stream);
    struct value start =
        value_of_text(stream->at, available < SAMPLE_BYTES ? available : SAMPLE_BYTES);
    const char *foreign = foreign_binary(start);
    foreign = foreign ? foreign : foreign_text(start);
    for (size_t i = 0; !foreign && formats[i]; i++)
        if (formats[i]->recognise(start))
            return formats[i];
    error_set(error, ERROR_FAILED, "the file is %s",
              foreign
                  ? foreign
                  : "corrupt, or in a format that is not read: it has NUL bytes, and is not FITS");
    return NULL;
}
