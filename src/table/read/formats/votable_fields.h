/* A VOTable's FIELDs, and the values of a row under them. */
#pragma once

#include "table/read/formats/binary.h"
#include "table/read/table.h"

struct votable_field {
    enum binary_type type;
    bool is_variable;      /* each value starts with its count of items */
    uint32_t count;        /* of items, otherwise */
    struct text null;      /* the value that stands for a missing one, if not empty */
    struct text reference; /* the ID of another element, which may be a COOSYS */
};

/* Start from {0}. There is a field for each of the table's columns. */
struct votable_fields {
    struct votable_field *items;
    size_t count, capacity;
    struct text texts; /* of the row's values */
};

/* Adds a column from the XML attributes of a FIELD. */
bool votable_add_field(struct votable_fields *fields, struct table *table, const char **attributes,
                       struct error *error);

/* Leaves no fields. */
void votable_free_fields(struct votable_fields *fields);

/* Completes a TABLEDATA row, whose texts have been gathered in fields->texts. */
void votable_finish_text_row(struct votable_fields *fields, struct table *table);

/* Reads the BINARY row, or with `null_flags` the BINARY2 row, that starts `bytes`. Returns its
 * size. If that exceeds `available`, the row is incomplete and is at least so long. */
uint64_t votable_read_binary_row(struct votable_fields *fields, struct table *table,
                                 bool null_flags, const char *bytes, size_t available);
