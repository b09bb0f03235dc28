/* A Gaia source as the catalogue gives it, and the table of its columns. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The six measured quantities, in the archive's order. */
enum input { INPUT_RA, INPUT_DEC, INPUT_PARALLAX, INPUT_PMRA, INPUT_PMDEC, INPUT_RV, INPUT_COUNT };

/* Only the five astrometric inputs correlate. */
enum { ASTROMETRIC_COUNT = 5, CORRELATION_COUNT = 10 };

/* Workspaces store these numbers: add to the end only. */
enum release {
    RELEASE_UNKNOWN, /* taken as DR3 */
    RELEASE_DR1,
    RELEASE_DR2,
    RELEASE_DR3, /* and EDR3, which has the same astrometry */
    RELEASE_DR4,
    RELEASE_OTHER,
    RELEASE_SIMULATED,
    RELEASE_COUNT,
};

/* A missing value is NaN. */
struct source {
    int64_t id;
    enum release release;
    double value[INPUT_COUNT];             /* deg, deg, mas, mas/yr, mas/yr, km/s */
    double error[INPUT_COUNT];             /* mas, mas, mas, mas/yr, mas/yr, km/s */
    double correlation[CORRELATION_COUNT]; /* see correlation_index() */
    double g_mag, bp_rp;
    double nu_eff, pseudocolour; /* effective wavenumbers, 1/µm */
    double ecliptic_latitude_deg;
    double params_solved; /* 3, 31 or 95 */
    double ruwe;
    double duplicated; /* 0 or 1 */
};

enum field_kind { FIELD_REAL, FIELD_INTEGER, FIELD_BOOLEAN };

/* One of a source's doubles, under the archive's name. Readers, writers and SQL all use this. */
struct field {
    const char *name;
    const char *unit; /* as VOTable spells it; "" for none */
    enum field_kind kind;
    size_t offset;
};

enum { FIELD_COUNT = 30 };
extern const struct field source_fields[FIELD_COUNT];

/* NULL if no field has this name. */
const struct field *field_find(const char *name);

/* The field of one of `layout`'s members: field_of(&source, &source.error[INPUT_RA]). */
const struct field *field_of(const struct source *layout, const double *member);

static inline double *source_field(struct source *source, const struct field *field)
{
    return (double *)((char *)source + field->offset);
}

static inline double source_get(const struct source *source, const struct field *field)
{
    return *(const double *)((const char *)source + field->offset);
}

/* A source with id 0, no release and every value missing. */
struct source source_blank(void);

/* Where `correlation` holds that of two astrometric inputs, for first < second. */
static inline int correlation_index(int first, int second)
{
    return first * (2 * ASTROMETRIC_COUNT - first - 3) / 2 + second - 1;
}

/* "DR3", "simulated", ... */
const char *release_name(enum release release);

/* From "Gaia DR3 123", "Gaia EDR3 123" or "Simulated 123"; else RELEASE_UNKNOWN. `id` receives
 * the number, when there is a release. */
enum release release_from_designation(const char *designation, int64_t *id);

/* From ref_epoch, in Julian years; RELEASE_UNKNOWN if that is missing. */
enum release release_from_epoch(double ref_epoch);
