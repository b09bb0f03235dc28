/* Writes a table as CSV, ECSV, FITS or VOTable with exact numbers, or as Markdown or LaTeX with
 * rounded ones. Encoding rows is separate from writing them, so that many threads can encode while
 * one writes. */
#pragma once

#include "base/cell.h"
#include "base/error.h"

/* Until every caller names the fields that it sets. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): initialisers rely on this order */
struct column_spec {
    const char *name;
    const char *unit;        /* as VOTable spells it ("pc", "km.s**-1"); "" for none */
    const char *description; /* "" for none */
    enum cell_type type;
    size_t longest_text; /* bytes, for a text column in a format of fixed widths */
    const char *ucd;     /* the IVOA's word for its meaning ("pos.distance"); NULL for none */
    const char *frame;   /* one of frame_names, in a table of several frames; else NULL */
    bool is_blank;       /* it has nothing to say, so Markdown and LaTeX leave it out */
};

/* One fact on how the table was made. */
struct provenance {
    const char *key; /* in lower case; FITS keeps its first eight characters */
    const char *value;
};

struct table_spec {
    const char *name;
    const struct column_spec *columns;
    size_t column_count;
    const struct provenance *provenance;
    size_t provenance_count;
    const char *frame; /* of x, y, z, vx, vy, vz: one of frame_names; NULL for none */
    double epoch;      /* of the positions, in Julian years; 0 or NaN if unknown or mixed */
    /* Unless 0, the provenance and the epoch may change until the commit, which writes the header
     * again. It may grow by this many bytes. A pipe keeps the first header. */
    size_t spare_bytes;
};

struct table_writer;

/* Whether the path's extension names a format that can be written; if not, says which do. */
bool table_writer_check_path(const char *path, struct error *error);

bool table_writer_is_csv(const char *path);

/* Whether it is Markdown or LaTeX, which people read, and programs do not. */
bool table_writer_is_for_people(const char *path);

/* The extension picks the format; "-" is CSV on standard output. `spec` must outlive the writer. */
struct table_writer *table_writer_open(const char *path, const struct table_spec *spec,
                                       struct error *error);

/* Appends one row's bytes to `out`. Any thread may call it at any time. A value that its column
 * cannot hold (another type, or text that is too long or not ASCII for FITS or VOTable) is never
 * cut to fit: the next write or commit fails. An integer may stand in a real column. */
void table_writer_encode(const struct table_writer *writer, const struct cell *row,
                         struct text *out);

/* Writes `row_count` encoded rows. */
bool table_writer_write(struct table_writer *writer, const struct text *encoded, size_t row_count,
                        struct error *error);

/* Ends the file, which appears only now. */
bool table_writer_commit(struct table_writer *writer, struct error *error);

/* Discards the file unless it was committed. Accepts NULL. */
void table_writer_free(struct table_writer *writer);
