/* ECSV 1.0: CSV under a YAML header, as Astropy's APE 6 defines it. */
#include "table/write/csv.h"

/* In double quotes and ASCII, so that YAML takes any value as the text it is. */
static void append_yaml(struct text *out, const char *before, const char *string)
{
    text_printf(out, "%s\"", before);
    while (*string) {
        unsigned code;
        size_t length = utf8_decode(string, &code);
        if (code == '"' || code == '\\')
            text_printf(out, "\\%c", (char)code);
        else if (code >= ' ' && code <= '~')
            text_append_bytes(out, string, 1);
        else
            text_printf(out, code > 0xffff ? "\\U%08x" : "\\u%04x", code);
        string += length ? length : 1;
    }
    text_append(out, "\"");
}

static void append_column(struct text *out, const struct column_spec *column)
{
    static const char *const datatypes[] = {
        [CELL_INTEGER] = "int64", [CELL_REAL] = "float64", [CELL_TEXT] = "string"};
    append_yaml(out, "# - {name: ", column->name);
    if (*column->unit) {
        text_append(out, ", unit: ");
        unit_append_spaced(out, column->unit);
    }
    text_printf(out, ", datatype: %s", datatypes[column->type]);
    if (*column->description)
        append_yaml(out, ", description: ", column->description);
    if (column->ucd && *column->ucd) {
        append_yaml(out, ", meta: {ucd: ", column->ucd);
        text_append(out, "}");
    }
    text_append(out, "}\n");
}

static void append_meta(struct text *out, const char *key, const char *value)
{
    append_yaml(out, "# - {", key);
    append_yaml(out, ": ", value);
    text_append(out, "}\n");
}

static void add_header(const struct table_writer *writer, size_t blanks, struct text *out)
{
    const struct table_spec *spec = writer->spec;
    text_append(out, "# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n");
    for (size_t i = 0; i < spec->column_count; i++)
        append_column(out, &spec->columns[i]);
    text_printf(out, "# meta: !!omap%*s\n", (int)blanks, "");
    append_meta(out, "name", spec->name);
    spec_each_fact(spec, append_meta, out);
}

static bool begin(struct table_writer *writer, struct error *error)
{
    writer_add_header(writer);
    return csv_write_names(writer, error);
}

const struct table_format ecsv_output = {
    .name = "ECSV",
    .extensions = {".ecsv"},
    .limits = "values of one type",
    .begin = begin,
    .encode = csv_encode_row,
    .header = add_header,
};
