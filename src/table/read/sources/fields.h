/* Turns a row's values into a source's numbers: parses and converts them, drops placeholders, and
 * works out or assumes what has no column. */
#pragma once

#include "table/read/columns.h"

struct field_reader {
    struct table *table;
    const struct binding *bindings;
    struct source blank; /* what a source holds before its columns are read */

    struct bound_field {
        int role;
        const struct value *plain; /* if it needs only parsing, else NULL */
    } bound[FIELD_COUNT];
    int bound_count;
    bool derives; /* some field comes from columns in another form */

    int64_t placeholders[FIELD_COUNT]; /* how many rows had one */
    int64_t unreadable_velocities, first_unreadable_place;
    int64_t velocities, velocities_too_fast; /* radial, besides those that are all nines */
    int64_t assumed[MOST_ASSUMPTIONS];       /* how many rows got each assumption */
    bool met_sexagesimal;
    bool may_be_radians; /* by the column's name, and by every position so far */
};

void fields_open(struct field_reader *reader, struct table *table, const struct binding *bindings);

/* Sets all but the id and the release. READ_END means that the row was rejected. */
enum read_status fields_read(struct field_reader *reader, struct source *source,
                             struct error *error);

/* Adds the notes, once all rows are read. Fails if the rows show that they were misread. */
bool fields_conclude(struct field_reader *reader, struct error *error);

/* NaN, with a note, for the number that astropy has saved masked values as. */
double unless_fill_value(struct table *table, double number);
