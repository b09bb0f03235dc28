#include "table/write/csv.h"

bool csv_write_names(struct table_writer *writer, struct error *error)
{
    const struct table_spec *spec = writer->spec;
    for (size_t i = 0; i < spec->column_count; i++) {
        struct cell name = cell_text(spec->columns[i].name);
        cell_append_csv(&writer->scratch, &name);
        text_append(&writer->scratch, i + 1 < spec->column_count ? "," : "\n");
    }
    return writer_flush(writer, error);
}

void csv_encode_row(const struct table_writer *writer, const struct cell *row, struct text *out)
{
    size_t start = out->length;
    cells_append_csv(out, row, writer->spec->column_count);
    if (out->length == start + 1) { /* readers would skip an empty line */
        text_truncate(out, start);
        text_append(out, "\"\"\n");
    }
}

const struct table_format csv_output = {
    .name = "CSV",
    .extensions = {".csv"},
    .limits = "values of one type",
    .begin = csv_write_names,
    .encode = csv_encode_row,
};
