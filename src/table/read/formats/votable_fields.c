#include "table/read/formats/votable_fields.h"

#include "base/array.h"
#include "table/read/formats/xml.h"
#include "table/read/read_limits.h"

#include <string.h>

static const char *const datatypes[] = {
    [BINARY_LOGICAL] = "boolean",
    [BINARY_BIT] = "bit",
    [BINARY_BYTE] = "unsignedByte",
    [BINARY_SHORT] = "short",
    [BINARY_INT] = "int",
    [BINARY_LONG] = "long",
    [BINARY_FLOAT] = "float",
    [BINARY_DOUBLE] = "double",
    [BINARY_CHAR] = "char",
    [BINARY_WIDE_CHAR] = "unicodeChar",
    [BINARY_COMPLEX] = "floatComplex",
    [BINARY_DOUBLE_COMPLEX] = "doubleComplex",
};

static bool read_datatype(const char *datatype, struct votable_field *field)
{
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (strcmp(datatypes[i], datatype) == 0) {
            field->type = (enum binary_type)i;
            return true;
        }
    return false;
}

/* Such as "8", "2x3", "*" and "12*". */
static bool read_arraysize(const char *arraysize, struct votable_field *field)
{
    field->is_variable = strchr(arraysize, '*') != NULL;
    field->count = 1;
    for (const char *at = arraysize; *at && !field->is_variable; at += *at == 'x') {
        size_t length = strcspn(at, "x");
        int64_t extent;
        if (!number_parse_integer(at, length, &extent) || extent < 0 || extent > LONGEST_ROW ||
            extent * field->count > LONGEST_ROW)
            return false;
        field->count *= (uint32_t)extent;
        at += length;
    }
    return true;
}

bool votable_add_field(struct votable_fields *fields, struct table *table, const char **attributes,
                       struct error *error)
{
    struct votable_field field = {0};
    const char *name =
        xml_value(attributes, xml_attribute(attributes, "name") ? "name" : "ID").text;
    if (!read_datatype(xml_value(attributes, "datatype").text, &field) ||
        !read_arraysize(xml_value(attributes, "arraysize").text, &field))
        return failure(error, "FIELD %s has no valid datatype and arraysize; the file is corrupt",
                       name);
    struct votable_field *items =
        array_reserve(fields->items, &fields->capacity, fields->count + 1, sizeof *items);
    if (!items)
        return memory_failure(error);
    fields->items = items;
    struct column *column = table_add_column(table, value_of_text(name, strlen(name)), error);
    if (!column)
        return false;
    column_describe(&field.reference, xml_value(attributes, "ref"));
    items[fields->count++] = field;
    column_describe(&column->unit, xml_value(attributes, "unit"));
    column_describe(&column->ucd, xml_value(attributes, "ucd"));
    column->is_text = field.type == BINARY_CHAR || field.type == BINARY_WIDE_CHAR;
    column->unreadable = binary_unreadable(field.type, field.count == 1 && !field.is_variable);
    return true;
}

void votable_free_fields(struct votable_fields *fields)
{
    for (size_t i = 0; i < fields->count; i++) {
        text_free(&fields->items[i].null);
        text_free(&fields->items[i].reference);
    }
    free(fields->items);
    text_free(&fields->texts);
    *fields = (struct votable_fields){0};
}

/* TABLEDATA may spell an integer as its bits, such as 0x1f. A set top bit makes it negative. */
static struct value unless_hexadecimal(enum binary_type type, struct value value)
{
    if (type < BINARY_BYTE || type > BINARY_LONG || value.length <= 2 ||
        !(value_starts_with(value, "0x") || value_starts_with(value, "0X")))
        return value;
    static const char digits[] = "0123456789abcdef";
    size_t size = binary_size(type, 1);
    unsigned char bytes[sizeof(int64_t)] = {0};
    for (size_t place = 0; place < value.length - 2; place++) {
        char letter = value.text[value.length - 1 - place];
        const char *digit = letter >= '0' ? strchr(digits, letter | ' ') : NULL;
        if (!digit || place >= 2 * size)
            return value;
        bytes[size - 1 - place / 2] |= (unsigned char)((digit - digits) << 4 * (place % 2));
    }
    return binary_value(type, (const char *)bytes, size);
}

static bool is_null(const struct votable_field *field, struct value value)
{
    const struct text *null = &field->null;
    int64_t integer;
    double number, null_number;
    if (value.type == VALUE_TEXT && value.length == null->length &&
        value_starts_with(value, null->bytes))
        return true;
    if (value.type == VALUE_INTEGER) {
        struct value bits = unless_hexadecimal(field->type, value_of_string(null->bytes));
        return bits.type == VALUE_INTEGER
                   ? bits.integer == value.integer
                   : number_parse_integer(null->bytes, null->length, &integer) &&
                         integer == value.integer;
    }
    return (field->type == BINARY_FLOAT || field->type == BINARY_DOUBLE) &&
           number_parse(null->bytes, null->length, &null_number) &&
           value_number(value, false, &number) &&
           (field->type == BINARY_FLOAT ? (float)number == (float)null_number
                                        : number == null_number);
}

static struct value unless_null(const struct votable_field *field, struct value value)
{
    return field->null.length && is_null(field, value) ? (struct value){.type = VALUE_MISSING}
                                                       : value;
}

void votable_finish_text_row(struct votable_fields *fields, struct table *table)
{
    table_place_texts(table, fields->count, &fields->texts);
    for (size_t i = 0; i < fields->count; i++) {
        if (!table->columns[i].wanted)
            continue;
        struct value value = value_trimmed(table->values[i]);
        if (fields->items[i].type == BINARY_LOGICAL && value.length == 1)
            value = binary_value(BINARY_LOGICAL, value.text, 1);
        value = unless_hexadecimal(fields->items[i].type, unless_null(&fields->items[i], value));
        table->values[i] = unless_null(&fields->items[i], value);
    }
}

/* Appends UCS-2 as UTF-8. Halves of longer characters, which UCS-2 lacks, become U+FFFD. */
static void append_wide(struct text *out, const unsigned char *bytes, size_t size)
{
    for (size_t i = 0; i < size && (bytes[i] || bytes[i + 1]); i += 2) {
        unsigned code = (unsigned)bytes[i] << 8 | bytes[i + 1];
        code = code >= 0xd800 && code < 0xe000 ? 0xfffd : code;
        int following = (code >= 0x80) + (code >= 0x800);
        static const unsigned leads[] = {0, 0xc0, 0xe0};
        char character[3] = {(char)(leads[following] | code >> 6 * following)};
        for (int k = 1; k <= following; k++)
            character[k] = (char)(0x80 | (code >> 6 * (following - k) & 0x3f));
        text_append_bytes(out, character, 1 + (size_t)following);
    }
}

/* Its text, if it has one, is appended to `texts`. */
static struct value read_binary(const struct votable_field *field, const char *bytes, size_t size,
                                struct text *texts)
{
    size_t before = texts->length;
    if (field->type == BINARY_WIDE_CHAR)
        append_wide(texts, (const unsigned char *)bytes, size);
    else if (field->type == BINARY_CHAR)
        text_append_bytes(texts, bytes, strnlen(bytes, size));
    else
        return binary_value(field->type, bytes, size);
    return value_of_text(NULL, texts->length - before);
}

uint64_t votable_read_binary_row(struct votable_fields *fields, struct table *table,
                                 bool null_flags, const char *bytes, size_t available)
{
    text_truncate(&fields->texts, 0);
    uint64_t at = null_flags ? binary_size(BINARY_BIT, (uint32_t)fields->count) : 0;
    for (size_t i = 0; i < fields->count; i++) {
        const struct votable_field *field = &fields->items[i];
        uint32_t count = field->count;
        if (field->is_variable) {
            if ((at += sizeof count) > available)
                return at;
            count = binary_count(bytes + at - sizeof count);
        }
        uint64_t size = binary_size(field->type, count);
        if (at + size > available)
            return at + size;
        bool flagged = null_flags && (bytes[i / 8] & 0x80 >> i % 8);
        table->values[i] = table->columns[i].wanted && !flagged
                               ? read_binary(field, bytes + at, size, &fields->texts)
                               : (struct value){.type = VALUE_MISSING};
        at += size;
    }
    table_place_texts(table, fields->count, &fields->texts);
    for (size_t i = 0; i < fields->count; i++)
        table->values[i] = unless_null(&fields->items[i], table->values[i]);
    return at;
}
