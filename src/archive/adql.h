/* Builds the queries. Nothing that a user typed enters one except as a parsed number, or as a
 * table name made of letters, digits and underscores. */
#pragma once

#include "astro/source.h"
#include "base/text.h"

#define ADQL_DEFAULT_TABLE "gaiadr3.gaia_source"

struct archive_table {
    const char *name;
    enum release release;
    const char *rv_prefix; /* EDR3 calls its radial velocities dr2_... */
};

struct cone {
    double ra_deg, dec_deg, radius_deg;
};

/* Stars with a radial velocity, within a range of random_index, whose parallax_error/parallax could
 * lie in [low, high) once the parallax has moved by up to `margin_mas`. */
struct draw {
    int64_t first_index, last_index;
    double low, high, margin_mas;
};

/* `name` must outlive `table`. A schema that is not known is taken to have DR3's columns. */
bool archive_table_parse(const char *name, struct archive_table *table, struct error *error);

/* From "RA,DEC,RADIUS". */
bool cone_parse(const char *string, struct cone *cone, struct error *error);

/* From a source_id, or a designation of the table's release. */
bool source_id_parse(const char *string, const struct archive_table *table, int64_t *id,
                     struct error *error);

void adql_ids(struct text *out, const struct archive_table *table, const int64_t *ids,
              size_t count);

/* The part of the cone with low ≤ dec < high. Either may be infinite. */
void adql_cone(struct text *out, const struct archive_table *table, const struct cone *cone,
               double low_dec_deg, double high_dec_deg);

/* In the order of random_index, which is a further column. */
void adql_draw(struct text *out, const struct archive_table *table, const struct draw *draw);

/* The one star with the highest random_index, likewise. */
void adql_last_star(struct text *out, const struct archive_table *table);
