/* A Gaia source as the catalogue gives it, and the table of its columns. */
#pragma once

#include "base/error.h"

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

/* A smaller id is not Gaia's, but a row's number or another catalogue's. */
#define SMALLEST_GAIA_ID (INT64_C(1) << 32)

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
    double duplicated;        /* 0 or 1 */
    double ref_epoch;         /* Julian years, as the table states it; see source_epoch() */
    double grvs_mag;          /* in the band of the radial velocity spectrometer */
    double rv_template_teff;  /* K */
    double parallax_bias_mas; /* DR4's tentative_parallax_bias: its zero point, to be subtracted */
    double unreliable;        /* DR4's unreliable_astrometry, 0 or 1 */

    /* What was done to the values before they came here. Each is 1, or else 0 or NaN. */
    double parallax_is_corrected; /* the parallax and its error must not be corrected again */
    double pm_is_corrected;       /* nor the proper motions */
    double rv_is_corrected;       /* nor the radial velocity and its error */
    double error_is_assumed;      /* at least one error is the user's constant */
    double rv_is_external;        /* the radial velocity is not Gaia's */
};

enum field_kind { FIELD_REAL, FIELD_INTEGER, FIELD_BOOLEAN };

/* One of a source's doubles, under the archive's name. Readers, writers and SQL all use this. */
struct field {
    const char *name;
    const char *unit; /* as VOTable spells it; "" for none */
    enum field_kind kind;
    size_t offset;
};

/* The basic fields come first: those that every table of sources is written with. Workspaces and
 * scripts depend on the order, so add to the end only. */
enum { BASIC_FIELD_COUNT = 30, FIELD_COUNT = 40 };
extern const struct field source_fields[FIELD_COUNT];

/* NULL if no field has this name. */
const struct field *field_find(const char *name);

/* Whether the archive's gaia_source of that release has a column of this name. */
bool field_is_in_archive(const struct field *field, enum release release);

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

/* The epoch of a source's position in Julian years: its ref_epoch, or else its release's. NaN for
 * another catalogue that states none. */
double source_epoch(const struct source *source);

/* From ref_epoch, in Julian years; RELEASE_UNKNOWN if that is missing. */
enum release release_from_epoch(double ref_epoch);

/* From the archive's solution_id, even one that a spreadsheet has cut to six digits; else
 * RELEASE_UNKNOWN. */
enum release release_from_solution_id(double id);

/* The words for RELEASE_DR1 to RELEASE_OTHER. NULL ends them. */
extern const char *const release_words[];

/* From one of those words, or edr3. */
bool release_parse(const char *word, enum release *release, struct error *error);
