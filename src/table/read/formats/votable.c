/* VOTable, as TABLEDATA, BINARY or BINARY2. The first table of sources is read. */
#include "table/read/bytes/base64.h"
#include "table/read/formats/table_choice.h"
#include "table/read/formats/votable_references.h"
#include "table/read/formats/xml.h"
#include "table/read/read_limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_COMPLAINT = 1000 };

enum stage { SEEKING_TABLE, IN_TABLE, AFTER_TABLE };

/* What the text of the current element is. */
enum content {
    CONTENT_IGNORED,
    CONTENT_CELL,
    CONTENT_BASE64,
    CONTENT_COMPLAINT,
    CONTENT_DESCRIPTION
};

struct votable {
    struct xml *xml;
    enum stage stage;
    enum content content;
    struct text complaint; /* a server's, in place of results */

    struct votable_targets targets;
    struct coordinates outer_coordinates; /* from PARAMs outside any TABLE */
    struct votable_fields fields;
    struct text fields_id; /* of the TABLE that defines them */
    bool in_table, in_field;
    bool skipped_rows;     /* of the latest TABLE, which holds no sources */
    int64_t promised_rows; /* by the TABLE's nrows, or 0 */

    size_t cell_count; /* of the TABLEDATA row */
    bool row_ready;

    bool is_binary, null_flags;
    struct base64 base64;
    struct text decoded;
    size_t decoded_used;
};

static bool is_xml(struct value start)
{
    start = value_trimmed(start);
    return value_starts_with(start, "<") &&
           (value_starts_with(start, "<?") || value_starts_with(start, "<!") ||
            value_contains(start, "VOTABLE"));
}

static void read_info(struct table *table, const char **attributes)
{
    struct votable *votable = table->state;
    struct value name = xml_value(attributes, "name");
    struct value value = xml_value(attributes, "value");
    if (value_is(name, "query") && votable->stage == SEEKING_TABLE)
        table_guess_release(table, value);
    if ((value_is(name, "query_status") && value_is(value, "overflow")) ||
        (value_is(name, "warning") && value_contains(value, VIZIER_OVERFLOW_WORDS)))
        table_note(table, NOTE_OVERFLOW);
    if (value_is(name, "query_status") && value_is(value, "error"))
        votable->content = CONTENT_COMPLAINT;
}

static void forget_table(struct table *table)
{
    struct votable *votable = table->state;
    table_drop_columns(table);
    votable_free_fields(&votable->fields);
    votable->in_field = false;
}

/* Keeps the TABLE before this one if it has an ID, and takes the FIELDs of any that this refers
 * to. */
static bool start_table(struct table *table, const char **attributes, struct error *error)
{
    struct votable *votable = table->state;
    struct votable_targets *targets = &votable->targets;
    struct votable_target *before = votable_target_find(
        targets, TARGET_TABLE, value_of_string(text_string(&votable->fields_id)));
    if (before)
        votable_target_swap(before, table, &votable->fields);
    forget_table(table);
    votable->skipped_rows = false;
    table->coordinates = votable->outer_coordinates;

    struct value id = xml_value(attributes, "ID"), reference = xml_value(attributes, "ref");
    struct votable_target *model = votable_target_find(targets, TARGET_TABLE, reference);
    if (model)
        votable_target_swap(model, table, &votable->fields);
    else if (id.length && !votable_target_add(targets, TARGET_TABLE, id, error))
        return false;
    column_describe(&votable->fields_id, model ? reference : id);

    table_guess_release(table, xml_value(attributes, "name"));
    struct value rows = xml_value(attributes, "nrows");
    if (!number_parse_integer(rows.text, rows.length, &votable->promised_rows))
        votable->promised_rows = 0;
    return true;
}

static bool read_coosys(struct votable *votable, const char **attributes, struct error *error)
{
    struct votable_target *target =
        votable_target_add(&votable->targets, TARGET_COOSYS, xml_value(attributes, "ID"), error);
    if (!target)
        return false;
    struct coordinates *system = &target->coordinates;
    coordinates_declare(system, value_of_string("frame"), xml_value(attributes, "system"));
    coordinates_declare(system, value_of_string("equinox"), xml_value(attributes, "equinox"));
    coordinates_declare(system, value_of_string("epoch"), xml_value(attributes, "epoch"));
    return true;
}

static bool read_values(struct votable *votable, const char **attributes, struct error *error)
{
    struct value id = xml_value(attributes, "ID"), null = xml_value(attributes, "null");
    struct value reference = xml_value(attributes, "ref");
    if (reference.length && !null.length) {
        const struct votable_target *model =
            votable_target_find(&votable->targets, TARGET_VALUES, reference);
        if (!model && votable->in_field)
            return failure(error,
                           "VALUES refers to '%s', which is not defined above it, so missing "
                           "values cannot be recognised; save the table again",
                           reference.text);
        null = value_of_string(model ? text_string(&model->null) : "");
    }
    if (votable->in_field)
        column_describe(&votable->fields.items[votable->fields.count - 1].null, null);
    if (!id.length)
        return true;
    struct votable_target *target = votable_target_add(&votable->targets, TARGET_VALUES, id, error);
    if (target)
        column_describe(&target->null, null);
    return target != NULL;
}

static void read_param(struct table *table, const char **attributes)
{
    struct votable *votable = table->state;
    coordinates_declare(votable->in_table ? &table->coordinates : &votable->outer_coordinates,
                        xml_value(attributes, "name"), xml_value(attributes, "value"));
}

static bool start_description(struct table *table, const char *name, const char **attributes,
                              struct error *error)
{
    struct votable *votable = table->state;
    if (strcmp(name, "TABLE") == 0) {
        votable->in_table = true;
        return start_table(table, attributes, error);
    }
    if (strcmp(name, "FIELD") == 0) {
        votable->in_field = true;
        return votable_add_field(&votable->fields, table, attributes, error);
    }
    if (strcmp(name, "VALUES") == 0)
        return read_values(votable, attributes, error);
    if (strcmp(name, "COOSYS") == 0)
        return read_coosys(votable, attributes, error);
    if (strcmp(name, "PARAM") == 0) {
        read_param(table, attributes);
    } else if (strcmp(name, "DESCRIPTION") == 0 && votable->in_field) {
        votable->content = CONTENT_DESCRIPTION;
    } else if (strcmp(name, "DATA") == 0 && table_holds_sources(table)) {
        votable->stage = IN_TABLE;
        xml_pause(votable->xml);
    } else if (strcmp(name, "DATA") == 0) {
        votable->skipped_rows = true;
    }
    return true;
}

static bool start_data(struct table *table, const char *name, const char **attributes,
                       struct error *error)
{
    struct votable *votable = table->state;
    if (strcmp(name, "TD") == 0) {
        size_t index = votable->cell_count++;
        if (index < table->column_count) {
            table->values[index] = value_of_text("", 0);
            votable->content = table->columns[index].wanted ? CONTENT_CELL : CONTENT_IGNORED;
        }
    } else if (strcmp(name, "TR") == 0) {
        votable->cell_count = 0;
        text_truncate(&votable->fields.texts, 0);
    } else if (strcmp(name, "BINARY") == 0 || strcmp(name, "BINARY2") == 0) {
        votable->is_binary = true;
        votable->null_flags = strcmp(name, "BINARY2") == 0;
    } else if (strcmp(name, "STREAM") == 0) {
        if (!votable->is_binary || xml_attribute(attributes, "href") ||
            !value_is(xml_value(attributes, "encoding"), "base64"))
            return failure(error, "the rows are in another file, or in a form that is not read; "
                                  "save the table as TABLEDATA, BINARY or BINARY2");
        votable->content = CONTENT_BASE64;
    }
    return true;
}

static bool start_element(struct table *table, const char *name, const char **attributes,
                          struct error *error)
{
    struct votable *votable = table->state;
    votable->content = CONTENT_IGNORED;
    if (xml_depth(votable->xml) == 1 && strcmp(name, "VOTABLE") != 0)
        return failure(error, "this is XML (<%s>), but not a VOTable; fetch the table again", name);
    if (votable->stage == IN_TABLE && !start_data(table, name, attributes, error))
        return false;
    if (strcmp(name, "INFO") == 0 || strcmp(name, "PARAM") == 0)
        read_info(table, attributes);
    if (votable->stage == SEEKING_TABLE)
        return start_description(table, name, attributes, error);
    if (strcmp(name, "DATA") == 0)
        table_note(table, NOTE_OTHER_TABLES);
    return true;
}

static bool end_element(struct table *table, const char *name, struct error *error)
{
    struct votable *votable = table->state;
    if (votable->content == CONTENT_COMPLAINT)
        return failure(error, "the server reports an error, so the results are not whole: %s",
                       text_string(&votable->complaint));
    votable->content = CONTENT_IGNORED;
    if (votable->stage == IN_TABLE && !votable->is_binary && strcmp(name, "TR") == 0) {
        votable->row_ready = true;
        xml_pause(votable->xml);
    } else if (strcmp(name, "FIELD") == 0) {
        votable->in_field = false;
    } else if (strcmp(name, "TABLE") == 0) {
        votable->in_table = false;
    } else if (votable->stage == IN_TABLE && strcmp(name, "DATA") == 0) {
        votable->stage = AFTER_TABLE;
    }
    return true;
}

static bool read_content(struct table *table, const char *text, size_t length, struct error *error)
{
    struct votable *votable = table->state;
    struct text *texts = &votable->fields.texts;
    switch (votable->content) {
    case CONTENT_CELL:
        text_append_bytes(texts, text, length);
        table->values[votable->cell_count - 1].length += (uint32_t)length;
        if (texts->length > LONGEST_ROW)
            return too_long_failure("the row", LONGEST_ROW, error);
        return !texts->failed || memory_failure(error);
    case CONTENT_BASE64:
        if (!base64_decode(&votable->base64, text, length, &votable->decoded))
            return failure(error, "the base64 text is corrupt; fetch or copy the file again");
        return !votable->decoded.failed || memory_failure(error);
    case CONTENT_COMPLAINT:
        text_append_bytes(&votable->complaint, text, length);
        text_truncate(&votable->complaint, LONGEST_COMPLAINT);
        return true;
    case CONTENT_DESCRIPTION:
        texts = &table->columns[table->column_count - 1].description;
        if (texts->length + length <= LONGEST_DESCRIPTION)
            text_append_bytes(texts, text, length);
        return true;
    default:
        return true;
    }
}

static bool open_votable(struct table *table, struct error *error)
{
    struct votable *votable = table_new_state(table, sizeof *votable, error);
    if (!votable)
        return false;
    static const struct xml_handlers handlers = {start_element, end_element, read_content};
    if (!(votable->xml = xml_open(table, &handlers, error)))
        return false;
    while (votable->stage == SEEKING_TABLE && !xml_finished(votable->xml))
        if (!xml_parse_some(votable->xml, error))
            return false;
    votable_resolve_coordinates(&votable->targets, &votable->fields, table);
    return table->column_count > 0 || failure(error, "the VOTable holds no table");
}

static bool take_text_row(struct table *table)
{
    struct votable *votable = table->state;
    if (!votable->row_ready)
        return false;
    votable->row_ready = false;
    table->place++;
    if (!table_check_width(table, votable->cell_count, table->column_count))
        return false;
    votable_finish_text_row(&votable->fields, table);
    return true;
}

/* READ_END when the bytes decoded so far hold no whole row. */
static enum read_status take_binary_row(struct table *table, struct error *error)
{
    struct votable *votable = table->state;
    struct text *decoded = &votable->decoded;
    size_t available = decoded->length - votable->decoded_used;
    if (available == 0 && votable->decoded_used == 0)
        return READ_END;
    const char *row = decoded->bytes + votable->decoded_used;
    uint64_t size =
        votable_read_binary_row(&votable->fields, table, votable->null_flags, row, available);
    if (size == 0 || size > LONGEST_ROW) {
        error_set(error, ERROR_FAILED,
                  "row %" PRId64 ": it claims %" PRIu64 " bytes (the limit is %d MiB), so the file "
                  "is corrupt; fetch or copy it again",
                  table->place + 1, size, LONGEST_ROW / MEBIBYTE);
        return READ_FAILED;
    }
    if (size <= available) {
        votable->decoded_used += size;
        table->place++;
        return READ_ROW;
    }
    memmove(decoded->bytes, row, available);
    text_truncate(decoded, available);
    votable->decoded_used = 0;
    return READ_END;
}

static bool check_whole(struct table *table, struct error *error)
{
    const struct votable *votable = table->state;
    bool rows_lacking = table->place < votable->promised_rows;
    if (votable->skipped_rows)
        return failure(error, "the VOTable holds no table with Gaia's columns; --column names "
                              "columns that are called otherwise");
    if (votable->is_binary && (votable->decoded.length > 0 || rows_lacking))
        return failure(error,
                       "row %" PRId64 ": the binary data are truncated or corrupt; fetch or copy "
                       "the file again",
                       table->place + 1);
    if (rows_lacking)
        table_note(table, "the table has %s rows, though its header says %s",
                   number_grouped(table->place).text, number_grouped(votable->promised_rows).text);
    return true;
}

static enum read_status next_votable(struct table *table, struct error *error)
{
    const struct votable *votable = table->state;
    for (;;) {
        enum read_status status = take_text_row(table) ? READ_ROW : take_binary_row(table, error);
        if (status != READ_END)
            return status;
        if (xml_finished(votable->xml))
            return check_whole(table, error) ? READ_END : READ_FAILED;
        if (!xml_parse_some(votable->xml, error))
            return READ_FAILED;
    }
}

static void close_votable(void *state)
{
    struct votable *votable = state;
    xml_close(votable->xml);
    votable_targets_free(&votable->targets);
    votable_free_fields(&votable->fields);
    text_free(&votable->fields_id);
    text_free(&votable->complaint);
    text_free(&votable->decoded);
    free(votable);
}

const struct table_format votable_format = {
    .name = "VOTable",
    .place_word = "row",
    .recognise = is_xml,
    .open = open_votable,
    .next = next_votable,
    .close = close_votable,
};
