/* VOTable 1.4 with its rows as BINARY2: null flags, then big-endian values, all in base64. */
#include "table/write/format.h"

#include "base/list.h"

enum { LINE_BYTES = 57 }; /* 76 characters of base64 */

/* Appends `before`, `string` as XML text, then `after`. What XML cannot hold is spelled \xNN. */
static void append_xml(struct text *out, const char *before, const char *string, const char *after)
{
    text_append(out, before);
    while (*string) {
        unsigned code;
        size_t length = utf8_decode(string, &code);
        bool control = code < ' ' && !strchr("\t\n\r", (int)code);
        if (!length || control || code == 0xfffe || code == 0xffff) {
            text_printf(out, "\\x%02x", (unsigned char)*string++);
            continue;
        }
        if (code < ' ' || code > '~' || strchr("<>&\"", (int)code))
            text_printf(out, "&#%u;", code);
        else
            text_append_bytes(out, string, 1);
        string += length;
    }
    text_append(out, after);
}

/* The ID of the COOSYS that a column's values are in, or NULL. */
static const char *system_of(const struct table_spec *spec, const struct column_spec *column)
{
    static const char *const on_sky[] = {
        "ra", "dec", "parallax", "pmra", "pmdec", "radial_velocity", NULL};
    static const char *const cartesian[] = {"x", "y", "z", "vx", "vy", "vz", NULL};
    if (column->frame)
        return column->frame;
    if (list_find(on_sky, column->name) >= 0 && (spec->frame || spec->epoch > 0))
        return "coosys_icrs";
    return spec->frame && list_find(cartesian, column->name) >= 0 ? "coosys_frame" : NULL;
}

/* VOTable has no word for a Galactocentric frame; "xy" stands for any that the writer defines. */
static void append_system(struct text *out, const char *id, const char *frame, double epoch)
{
    const char *system = strcmp(frame, "equatorial") == 0 ? "ICRS"
                         : strcmp(frame, "galactic") == 0 ? "galactic"
                                                          : "xy";
    text_printf(out, "<COOSYS ID=\"%s\" system=\"%s\"", id, system);
    if (epoch > 0)
        text_printf(out, " epoch=\"%s\"", epoch_spell(epoch).text);
    text_append(out, "/>\n");
}

static void append_systems(struct text *out, const struct table_spec *spec)
{
    for (size_t i = 0; i < spec->column_count; i++) {
        const char *frame = spec->columns[i].frame;
        size_t first = 0;
        while (spec->columns[first].frame != frame)
            first++;
        if (frame && first == i)
            append_system(out, frame, frame, spec->epoch);
    }
    if (spec->frame)
        append_system(out, "coosys_frame", spec->frame, spec->epoch);
    if (spec->frame || spec->epoch > 0)
        append_system(out, "coosys_icrs", "equatorial", spec->epoch);
}

static void append_info(struct text *out, const char *key, const char *value)
{
    append_xml(out, "<INFO name=\"", key, "\"");
    append_xml(out, " value=\"", value, "\"/>\n");
}

static void append_field(struct text *out, const struct column_spec *column, const char *system)
{
    static const char *const datatypes[] = {[CELL_INTEGER] = " datatype=\"long\"",
                                            [CELL_REAL] = " datatype=\"double\"",
                                            [CELL_TEXT] = " datatype=\"char\" arraysize=\"*\""};
    append_xml(out, "<FIELD name=\"", column->name, "\"");
    text_append(out, datatypes[column->type]);
    if (*column->unit)
        append_xml(out, " unit=\"", column->unit, "\"");
    if (column->ucd && *column->ucd)
        append_xml(out, " ucd=\"", column->ucd, "\"");
    if (system)
        append_xml(out, " ref=\"", system, "\"");
    if (*column->description)
        append_xml(out, "><DESCRIPTION>", column->description, "</DESCRIPTION></FIELD>\n");
    else
        text_append(out, "/>\n");
}

static void add_header(const struct table_writer *writer, size_t blanks, struct text *out)
{
    const struct table_spec *spec = writer->spec;
    text_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<VOTABLE version=\"1.4\" xmlns=\"http://www.ivoa.net/xml/VOTable/v1.3\">\n"
                     "<RESOURCE type=\"results\">\n");
    append_systems(out, spec);
    append_xml(out, "<TABLE name=\"", spec->name, "\">\n");
    spec_each_fact(spec, append_info, out);
    for (size_t i = 0; i < spec->column_count; i++)
        append_field(out, &spec->columns[i], system_of(spec, &spec->columns[i]));
    text_printf(out, "<DATA>%*s<BINARY2><STREAM encoding=\"base64\">\n", (int)blanks, "");
}

static bool begin(struct table_writer *writer, struct error *error)
{
    writer_add_header(writer);
    return writer_flush(writer, error);
}

static bool holds(const struct column_spec *column, const struct cell *cell)
{
    (void)column;
    return cell->type != CELL_TEXT || is_printable_ascii(cell->text);
}

static char *store_text(char *at, const struct cell *cell)
{
    const char *string = cell->type == CELL_TEXT ? cell->text : "";
    size_t length = strlen(string);
    store_big_endian(at, length, 4);
    memcpy(at + 4, string, length); /* NOLINT(bugprone-not-null-terminated-result) */
    return at + 4 + length;
}

static void encode(const struct table_writer *writer, const struct cell *row, struct text *out)
{
    const struct column_spec *columns = writer->spec->columns;
    size_t count = writer->spec->column_count;
    size_t flag_size = (count + 7) / 8;
    size_t size = flag_size;
    for (size_t i = 0; i < count; i++) {
        size += columns[i].type == CELL_TEXT ? 4 : 8;
        size += row[i].type == CELL_TEXT ? strlen(row[i].text) : 0;
    }
    char *flags = text_extend(out, size);
    if (!flags)
        return;
    memset(flags, 0, flag_size);
    char *at = flags + flag_size;
    for (size_t i = 0; i < count; i++) {
        if (row[i].type == CELL_MISSING)
            flags[i / 8] |= (char)(0x80 >> i % 8);
        if (columns[i].type == CELL_TEXT) {
            at = store_text(at, &row[i]);
        } else {
            store_number(at, columns[i].type, &row[i]);
            at += 8;
        }
    }
}

static void append_line(struct text *out, const char *bytes, size_t count)
{
    text_append_base64(out, bytes, count);
    text_append_bytes(out, "\n", 1);
}

/* Only whole lines are written and the rest is held, so the file does not depend on how its rows
 * were batched. */
static bool write_rows(struct table_writer *writer, const struct text *encoded, struct error *error)
{
    struct text *held = &writer->held;
    const char *bytes = text_string(encoded);
    for (size_t left = encoded->length; left > 0;) {
        size_t count = LINE_BYTES - held->length < left ? LINE_BYTES - held->length : left;
        if (count == LINE_BYTES)
            append_line(&writer->scratch, bytes, count);
        else
            text_append_bytes(held, bytes, count);
        if (held->length == LINE_BYTES) {
            append_line(&writer->scratch, held->bytes, LINE_BYTES);
            text_truncate(held, 0);
        }
        bytes += count;
        left -= count;
    }
    return held->failed ? memory_failure(error) : writer_flush(writer, error);
}

static bool end(struct table_writer *writer, struct error *error)
{
    char last[LINE_BYTES] = {0};
    memcpy(last, text_string(&writer->held), writer->held.length);
    append_line(&writer->scratch, last, writer->held.length);
    text_append(&writer->scratch,
                "</STREAM></BINARY2></DATA>\n</TABLE>\n</RESOURCE>\n</VOTABLE>\n");
    return writer_flush(writer, error);
}

const struct table_format votable_output = {
    .name = "VOTable",
    .extensions = {".vot", ".votable", ".xml"},
    .limits = "values of one type, and only ASCII text; write ECSV instead",
    .begin = begin,
    .encode = encode,
    .holds = holds,
    .header = add_header,
    .write = write_rows,
    .end = end,
};
