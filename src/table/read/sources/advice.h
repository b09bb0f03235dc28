/* Finds the columns that a user may have meant, and gives the options that take them. */
#pragma once

#include "table/read/columns.h"

/* Adds a line to the report's advice. */
void advise(struct table *table, const char *format, ...) PRINTF_LIKE(2);

/* Appends "--pattern '*1' or --pattern '*2'": one for each prefixed or suffixed set of columns that
 * has a parallax with its error, unless that parallax is `used`. Returns how many. */
int advice_patterns(const struct table *table, int used, struct text *out);

/* Advises on what velocities lack, on unused columns, and on doubtful choices by --column. */
void advice_on_columns(struct table *table, const struct binding *bindings);

/* Offers the archive's full rows, if the table has ids of that release but lacks columns. */
void advice_on_download(struct table *table, const struct binding *bindings, enum release release);

/* For a table without ids, at its first row. */
void advice_likely_id(struct table *table, const struct binding *bindings);

/* For READ_VELOCITIES: chooses the one velocity that is not Gaia's, and the error of a chosen
 * velocity. Fails if there are several such velocities. */
bool advice_choose_velocity(const struct table *table, struct binding *bindings,
                            struct error *error);
