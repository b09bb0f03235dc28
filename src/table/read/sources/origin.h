/* Which catalogue and release a table comes from, and the frame and epoch of its positions. */
#pragma once

#include "table/read/columns.h"

/* A release, and the column or other place that tells it. */
struct clue {
    enum release release;
    const char *where; /* NULL if there is nothing more to say */
};

struct origin {
    /* What the table says outside its rows. */
    struct clue named;   /* by the astrometry's own names, which outweigh any row */
    struct clue implied; /* by the title or other names, which any row outweighs */
    double epoch;        /* Julian years, or NaN */
    bool states_release; /* in a column, as the tables that gaiaprop writes do */

    struct clue noted; /* the last clue that the user should hear of */
};

/* Fails for a frame other than ICRS or FK5 J2000. For Hipparcos, it makes HIP the id. */
bool origin_open(struct origin *origin, struct table *table, struct binding *bindings,
                 struct error *error);

/* Sets the source's epoch and release. It comes with the release of its designation, if any. */
void origin_read(struct origin *origin, const struct table *table, const struct binding *bindings,
                 struct source *source);

/* Adds the notes, once all rows are read. */
void origin_conclude(const struct origin *origin, struct table *table);
