#include "astro/source.h"

#include "base/array.h"
#include "base/list.h"
#include "base/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define AT(member) offsetof(struct source, member)

const struct field source_fields[FIELD_COUNT] = {
    {"ra", "deg", FIELD_REAL, AT(value[INPUT_RA])},
    {"ra_error", "mas", FIELD_REAL, AT(error[INPUT_RA])},
    {"dec", "deg", FIELD_REAL, AT(value[INPUT_DEC])},
    {"dec_error", "mas", FIELD_REAL, AT(error[INPUT_DEC])},
    {"parallax", "mas", FIELD_REAL, AT(value[INPUT_PARALLAX])},
    {"parallax_error", "mas", FIELD_REAL, AT(error[INPUT_PARALLAX])},
    {"pmra", "mas.yr**-1", FIELD_REAL, AT(value[INPUT_PMRA])},
    {"pmra_error", "mas.yr**-1", FIELD_REAL, AT(error[INPUT_PMRA])},
    {"pmdec", "mas.yr**-1", FIELD_REAL, AT(value[INPUT_PMDEC])},
    {"pmdec_error", "mas.yr**-1", FIELD_REAL, AT(error[INPUT_PMDEC])},
    {"ra_dec_corr", "", FIELD_REAL, AT(correlation[0])},
    {"ra_parallax_corr", "", FIELD_REAL, AT(correlation[1])},
    {"ra_pmra_corr", "", FIELD_REAL, AT(correlation[2])},
    {"ra_pmdec_corr", "", FIELD_REAL, AT(correlation[3])},
    {"dec_parallax_corr", "", FIELD_REAL, AT(correlation[4])},
    {"dec_pmra_corr", "", FIELD_REAL, AT(correlation[5])},
    {"dec_pmdec_corr", "", FIELD_REAL, AT(correlation[6])},
    {"parallax_pmra_corr", "", FIELD_REAL, AT(correlation[7])},
    {"parallax_pmdec_corr", "", FIELD_REAL, AT(correlation[8])},
    {"pmra_pmdec_corr", "", FIELD_REAL, AT(correlation[9])},
    {"radial_velocity", "km.s**-1", FIELD_REAL, AT(value[INPUT_RV])},
    {"radial_velocity_error", "km.s**-1", FIELD_REAL, AT(error[INPUT_RV])},
    {"phot_g_mean_mag", "mag", FIELD_REAL, AT(g_mag)},
    {"bp_rp", "mag", FIELD_REAL, AT(bp_rp)},
    {"nu_eff_used_in_astrometry", "um**-1", FIELD_REAL, AT(nu_eff)},
    {"pseudocolour", "um**-1", FIELD_REAL, AT(pseudocolour)},
    {"ecl_lat", "deg", FIELD_REAL, AT(ecliptic_latitude_deg)},
    {"astrometric_params_solved", "", FIELD_INTEGER, AT(params_solved)},
    {"ruwe", "", FIELD_REAL, AT(ruwe)},
    {"duplicated_source", "", FIELD_BOOLEAN, AT(duplicated)},
    {"ref_epoch", "yr", FIELD_REAL, AT(ref_epoch)},
    {"grvs_mag", "mag", FIELD_REAL, AT(grvs_mag)},
    {"rv_template_teff", "K", FIELD_REAL, AT(rv_template_teff)},
    {"tentative_parallax_bias", "mas", FIELD_REAL, AT(parallax_bias_mas)},
    {"unreliable_astrometry", "", FIELD_BOOLEAN, AT(unreliable)},
    {"parallax_is_corrected", "", FIELD_BOOLEAN, AT(parallax_is_corrected)},
    {"pm_is_corrected", "", FIELD_BOOLEAN, AT(pm_is_corrected)},
    {"rv_is_corrected", "", FIELD_BOOLEAN, AT(rv_is_corrected)},
    {"error_is_assumed", "", FIELD_BOOLEAN, AT(error_is_assumed)},
    {"rv_is_external", "", FIELD_BOOLEAN, AT(rv_is_external)},
};

const struct field *field_find(const char *name)
{
    for (size_t i = 0; i < FIELD_COUNT; i++)
        if (strcasecmp(source_fields[i].name, name) == 0)
            return &source_fields[i];
    return NULL;
}

bool field_is_in_archive(const struct field *field, enum release release)
{
    switch (field->offset) {
    case AT(nu_eff):
    case AT(pseudocolour):
    case AT(ruwe):
    case AT(grvs_mag):
        return release == RELEASE_DR3 || release == RELEASE_DR4;
    case AT(params_solved):
    case AT(duplicated):
        return release != RELEASE_DR4;
    case AT(rv_template_teff):
        return release == RELEASE_DR2 || release == RELEASE_DR3;
    case AT(parallax_bias_mas):
    case AT(unreliable):
        return release == RELEASE_DR4;
    default:
        return field->offset < AT(parallax_is_corrected);
    }
}

const struct field *field_of(const struct source *layout, const double *member)
{
    size_t offset = (size_t)((const char *)member - (const char *)layout);
    size_t i = 0;
    while (i + 1 < FIELD_COUNT && source_fields[i].offset != offset)
        i++;
    return &source_fields[i];
}

struct source source_blank(void)
{
    struct source source = {0};
    for (size_t i = 0; i < FIELD_COUNT; i++)
        *source_field(&source, &source_fields[i]) = NAN;
    return source;
}

const char *release_name(enum release release)
{
    static const char *const names[RELEASE_COUNT] = {"assumed DR3", "DR1",   "DR2",      "DR3",
                                                     "DR4",         "other", "simulated"};
    return names[release < RELEASE_COUNT ? release : RELEASE_OTHER];
}

enum release release_from_designation(const char *designation, int64_t *id)
{
    static const struct {
        const char *prefix;
        enum release release;
    } known[] = {
        {"Gaia DR3 ", RELEASE_DR3},   {"Simulated ", RELEASE_SIMULATED},
        {"Gaia EDR3 ", RELEASE_DR3},  {"Gaia DR2 ", RELEASE_DR2},
        {"Gaia DR1 ", RELEASE_DR1},   {"Gaia DR4 ", RELEASE_DR4},
        {"Gaia DR5 ", RELEASE_OTHER}, {"Gaia other ", RELEASE_OTHER},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        size_t length = strlen(known[i].prefix);
        if (strncasecmp(designation, known[i].prefix, length) == 0 &&
            number_parse_integer(designation + length, strlen(designation + length), id))
            return known[i].release;
    }
    return RELEASE_UNKNOWN;
}

static const double release_epochs[RELEASE_COUNT] = {
    [RELEASE_UNKNOWN] = 2016,   [RELEASE_DR1] = 2015,   [RELEASE_DR2] = 2015.5,
    [RELEASE_DR3] = 2016,       [RELEASE_DR4] = 2017.5, [RELEASE_OTHER] = NAN,
    [RELEASE_SIMULATED] = 2016,
};

double source_epoch(const struct source *source)
{
    return isnan(source->ref_epoch) ? release_epochs[source->release] : source->ref_epoch;
}

enum release release_from_epoch(double ref_epoch)
{
    if (isnan(ref_epoch))
        return RELEASE_UNKNOWN;
    for (enum release release = RELEASE_DR1; release <= RELEASE_DR4; release++)
        if (ref_epoch == release_epochs[release])
            return release;
    return RELEASE_OTHER;
}

enum release release_from_solution_id(double id)
{
    static const struct {
        int64_t id;
        enum release release;
    } solutions[] = {
        {1635378410781933568, RELEASE_DR1},
        {1635721458409799680, RELEASE_DR2},
        {1636042515805110273, RELEASE_DR3}, /* EDR3 */
        {1636148068921376768, RELEASE_DR3},
    };
    for (size_t i = 0; i < COUNT_OF(solutions); i++)
        if (fabs(id / (double)solutions[i].id - 1) < 5e-6)
            return solutions[i].release;
    return RELEASE_UNKNOWN;
}

const char *const release_words[] = {"dr1", "dr2", "dr3", "dr4", "other", NULL};

bool release_parse(const char *word, enum release *release, struct error *error)
{
    int index = list_find(release_words, strcasecmp(word, "edr3") == 0 ? "dr3" : word);
    if (index < 0)
        return usage_failure(error, "a release is dr1, dr2, dr3, dr4 or other, not '%s'", word);
    *release = (enum release)(RELEASE_DR1 + index);
    return true;
}
