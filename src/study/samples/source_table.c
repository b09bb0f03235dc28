#include "study/samples/source_table.h"

#include <stdio.h>

void source_table_columns(struct column_spec columns[SOURCE_TABLE_COLUMNS])
{
    *columns++ = (struct column_spec){"source_id", "", "Source identifier", CELL_INTEGER, 0};
    *columns++ = (struct column_spec){"designation", "", "Release, or Simulated, and identifier",
                                      CELL_TEXT, DESIGNATION_SIZE};
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++)
        *columns++ = (struct column_spec){field->name, field->unit, "",
                                          field->kind == FIELD_REAL ? CELL_REAL : CELL_INTEGER, 0};
}

void source_table_row(const struct source *source, struct source_table_row *row)
{
    bool simulated = source->release == RELEASE_SIMULATED;
    bool known = source->release != RELEASE_UNKNOWN;
    snprintf(row->designation, sizeof row->designation, "%s%s %lld",
             simulated ? "Simulated" : "Gaia ", simulated ? "" : release_name(source->release),
             (long long)source->id);

    struct cell *cell = row->cells;
    *cell++ = cell_integer(source->id);
    *cell++ = cell_text(known ? row->designation : NULL);
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++) {
        double value = source_get(source, field);
        bool whole = field->kind != FIELD_REAL && fabs(value) < 1e15 && value == floor(value);
        *cell++ = whole ? cell_integer((int64_t)value) : cell_real(value);
    }
}
