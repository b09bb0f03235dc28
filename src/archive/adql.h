/* Builds the queries. User input enters a query only as a parsed number, or as a table name made of
 * letters, digits and underscores. */
#pragma once

#include "astro/source.h"
#include "base/text.h"

#define ADQL_DEFAULT_TABLE "gaiadr3.gaia_source"

struct archive_table {
    const char *name;
    enum release release;
    bool has_dr2_velocities; /* EDR3 copies them from DR2, as dr2_radial_velocity */
};

struct cone {
    double ra_deg, dec_deg, radius_deg;
};

/* Stars with a radial velocity, within a range of random_index, whose parallax_error/parallax could
 * lie in [low, high) once the parallax has moved by up to `margin_mas`. */
struct bin_filter {
    int64_t first_index, last_index;
    double low, high, margin_mas;
};

/* `name` must outlive `table`. An unknown schema is assumed to have the basic fields. */
bool archive_table_parse(const char *name, struct archive_table *table, struct error *error);

/* From "RA,DEC,RADIUS". */
bool cone_parse(const char *string, struct cone *cone, struct error *error);

/* From a source_id, or a designation of the table's release. */
bool source_id_parse(const char *string, const struct archive_table *table, int64_t *id,
                     struct error *error);

/* What a query returns: the sources, or one row that holds their number in ADQL_COUNT_COLUMN. */
enum adql_output { ADQL_SOURCES, ADQL_COUNT };
#define ADQL_COUNT_COLUMN "row_count"

void adql_ids(struct text *out, enum adql_output output, const struct archive_table *table,
              const int64_t *ids, size_t count);

/* The part of the cone with low ≤ dec < high. Either may be infinite. */
void adql_cone(struct text *out, enum adql_output output, const struct archive_table *table,
               const struct cone *cone, double low_dec_deg, double high_dec_deg);

/* Sorted by random_index, which is returned as an extra column. */
void adql_bins(struct text *out, const struct archive_table *table,
               const struct bin_filter *filter);

/* The star with the highest random_index, with the same columns as adql_bins(). */
void adql_last_star(struct text *out, const struct archive_table *table);
