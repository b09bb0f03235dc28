/* One value of a table: read from a file, stored in the workspace, or shown as a result. */
#pragma once

#include "base/text.h"

#include <math.h>
#include <stdint.h>

enum cell_type { CELL_MISSING, CELL_INTEGER, CELL_REAL, CELL_TEXT };

struct cell {
    enum cell_type type;
    union {
        int64_t integer;
        double real;      /* finite */
        const char *text; /* borrowed */
    };
};

static inline struct cell cell_integer(int64_t value)
{
    return (struct cell){.type = CELL_INTEGER, .integer = value};
}

/* Missing unless `value` is finite. */
static inline struct cell cell_real(double value)
{
    return (struct cell){.type = isfinite(value) ? CELL_REAL : CELL_MISSING, .real = value};
}

/* Missing if `value` is NULL. */
static inline struct cell cell_text(const char *value)
{
    return (struct cell){.type = value ? CELL_TEXT : CELL_MISSING, .text = value};
}

/* NaN unless the cell holds a number. */
static inline double cell_number(const struct cell *cell)
{
    if (cell->type == CELL_INTEGER)
        return (double)cell->integer;
    return cell->type == CELL_REAL ? cell->real : NAN;
}

/* Appends the cell as a CSV field. Numbers read back exactly. Text that a spreadsheet would run
 * as a formula gets an apostrophe before it. */
void cell_append_csv(struct text *out, const struct cell *cell);

/* Appends the cells as one line of CSV. */
void cells_append_csv(struct text *out, const struct cell *cells, size_t count);
