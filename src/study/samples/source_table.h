/* Sources as an archive-style table, which `load` reads back. */
#pragma once

#include "astro/source.h"
#include "table/write/table_writer.h"

enum { SOURCE_TABLE_COLUMNS = 2 + FIELD_COUNT, DESIGNATION_SIZE = 32 };

/* The first columns, which are all that a simulated star has values for. */
enum { SOURCE_TABLE_BASIC_COLUMNS = 2 + BASIC_FIELD_COUNT };

void source_table_columns(struct column_spec columns[SOURCE_TABLE_COLUMNS]);

struct source_table_row {
    struct cell cells[SOURCE_TABLE_COLUMNS];
    char designation[DESIGNATION_SIZE]; /* which one of the cells points to */
};

void source_table_row(const struct source *source, struct source_table_row *row);
