/* The lines of CSV, which are also the body of ECSV. */
#pragma once

#include "table/write/format.h"

/* Writes what `writer->scratch` holds, then the line of column names. */
bool csv_write_names(struct table_writer *writer, struct error *error);

void csv_encode_row(const struct table_writer *writer, const struct cell *row, struct text *out);
