/* The unit, UCD and description that a table's column has by its name. */
#pragma once

#include "table/write/table_writer.h"

/* Room for the words that columns_explain() composes for one column. */
struct column_words {
    char ucd[96], description[256];
};

/* Fills in each column whose unit is NULL. With `by_name`, it knows source_id, method, frame,
 * flags, name, a source's fields and the axes. A_error, A_p16, A_median, A_p84 and A_B_corr follow
 * from the columns A and B. The rest get an empty unit and description. */
void columns_explain(struct column_spec *columns, struct column_words *words, size_t count,
                     bool by_name);
