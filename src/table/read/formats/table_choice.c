#include "table/read/formats/table_choice.h"

#include "table/read/names.h"

#include <string.h>

bool table_holds_sources(const struct table *table)
{
    size_t known = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        const struct column *column = &table->columns[i];
        const char *name = text_string(&column->name);
        int role = name_meaning(name).role;
        bool is_known = name_is_known(name, table->options);
        /* A known name without a role is one that the user gave. */
        if (role == ROLE_ID || role == ROLE_DESIGNATION || (is_known && role == ROLE_NONE))
            return true;
        known += is_known || strstr(text_string(&column->ucd), "pos.");
    }
    return known >= LEAST_KNOWN_NAMES;
}
