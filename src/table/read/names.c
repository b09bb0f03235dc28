#include "table/read/names.h"

#include "base/array.h"
#include "table/read/sources/affixes.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const struct alias {
    const char *theirs, *ours;
    enum naming naming;
} aliases[] = {
    /* VizieR and CDS XMatch */
    {"Source", "source_id", NAMED_BY_ALIAS},
    {"DR3Name", "designation", NAMED_BY_ALIAS},
    {"EDR3Name", "designation", NAMED_BY_ALIAS},
    {"DR2Name", "designation", NAMED_BY_ALIAS},
    {"RA_ICRS", "ra", NAMED_BY_ALIAS},
    {"DE_ICRS", "dec", NAMED_BY_ALIAS},
    {"RAdeg", "ra", NAMED_BY_ALIAS},
    {"DEdeg", "dec", NAMED_BY_ALIAS},
    {"RAJ2000", "ra", NAMED_J2000},
    {"DEJ2000", "dec", NAMED_J2000},
    {"_RAJ2000", "ra", NAMED_COMPUTED_J2000},
    {"_DEJ2000", "dec", NAMED_COMPUTED_J2000},
    {"e_RA_ICRS", "ra_error", NAMED_BY_ALIAS},
    {"e_DE_ICRS", "dec_error", NAMED_BY_ALIAS},
    {"e_RAdeg", "ra_error", NAMED_BY_ALIAS},
    {"e_DEdeg", "dec_error", NAMED_BY_ALIAS},
    {"Plx", "parallax", NAMED_BY_ALIAS},
    {"e_Plx", "parallax_error", NAMED_BY_ALIAS},
    {"pmRA", "pmra", NAMED_BY_ALIAS},
    {"e_pmRA", "pmra_error", NAMED_BY_ALIAS},
    {"pmDE", "pmdec", NAMED_BY_ALIAS},
    {"e_pmDE", "pmdec_error", NAMED_BY_ALIAS},
    {"RADEcor", "ra_dec_corr", NAMED_BY_ALIAS},
    {"RAPlxcor", "ra_parallax_corr", NAMED_BY_ALIAS},
    {"RApmRAcor", "ra_pmra_corr", NAMED_BY_ALIAS},
    {"RApmDEcor", "ra_pmdec_corr", NAMED_BY_ALIAS},
    {"DEPlxcor", "dec_parallax_corr", NAMED_BY_ALIAS},
    {"DEpmRAcor", "dec_pmra_corr", NAMED_BY_ALIAS},
    {"DEpmDEcor", "dec_pmdec_corr", NAMED_BY_ALIAS},
    {"PlxpmRAcor", "parallax_pmra_corr", NAMED_BY_ALIAS},
    {"PlxpmDEcor", "parallax_pmdec_corr", NAMED_BY_ALIAS},
    {"pmRApmDEcor", "pmra_pmdec_corr", NAMED_BY_ALIAS},
    {"RV", "radial_velocity", NAMED_BY_ALIAS},
    {"e_RV", "radial_velocity_error", NAMED_BY_ALIAS},
    {"RVDR2", "radial_velocity", NAMED_BY_ALIAS},
    {"e_RVDR2", "radial_velocity_error", NAMED_BY_ALIAS},
    {"Gmag", "phot_g_mean_mag", NAMED_BY_ALIAS},
    {"BP-RP", "bp_rp", NAMED_BY_ALIAS},
    {"nueff", "nu_eff_used_in_astrometry", NAMED_BY_ALIAS},
    {"pscol", "pseudocolour", NAMED_BY_ALIAS},
    {"ELAT", "ecl_lat", NAMED_BY_ALIAS},
    {"Solved", "astrometric_params_solved", NAMED_BY_ALIAS},
    {"GRVSmag", "grvs_mag", NAMED_BY_ALIAS},
    {"RVtempTeff", "rv_template_teff", NAMED_BY_ALIAS},
    {"Dup", "duplicated_source", NAMED_BY_ALIAS},
    {"RPlx", "parallax_over_error", NAMED_BY_ALIAS},
    {"SolID", "solution_id", NAMED_BY_ALIAS},
    /* AAS journals */
    {"RVel", "radial_velocity", NAMED_BY_ALIAS},
    /* The archive's EDR3 */
    {"dr2_radial_velocity", "radial_velocity", NAMED_BY_ALIAS},
    {"dr2_radial_velocity_error", "radial_velocity_error", NAMED_BY_ALIAS},
    /* DR4's all_source_rvs */
    {"radial_velocity_single", "radial_velocity", NAMED_BY_ALIAS},
    /* Hipparcos, at VizieR and at ESA */
    {"RArad", "ra", NAMED_BY_ALIAS},
    {"DErad", "dec", NAMED_BY_ALIAS},
    {"RAICRS", "ra", NAMED_BY_ALIAS},
    {"DEICRS", "dec", NAMED_BY_ALIAS},
    {"pm_ra", "pmra", NAMED_BY_ALIAS},
    {"pm_de", "pmdec", NAMED_BY_ALIAS},
    /* Astropy's SkyCoord */
    {"pm_ra_cosdec", "pmra", NAMED_BY_ALIAS},
    {"pm_dec", "pmdec", NAMED_BY_ALIAS},
    /* SIMBAD, through TAP and through astroquery */
    {"main_id", "name", NAMED_BY_ALIAS},
    {"plx_value", "parallax", NAMED_BY_ALIAS},
    {"rvz_radvel", "radial_velocity", NAMED_BY_SURVEY},
    {"RV_VALUE", "radial_velocity", NAMED_BY_SURVEY},
    {"rvz_err", "radial_velocity_error", NAMED_BY_SURVEY},
    {"RVZ_ERROR", "radial_velocity_error", NAMED_BY_SURVEY},
    {"COO_ERR_MAJA", "coo_err_maj", NAMED_BY_ALIAS},
    {"COO_ERR_MINA", "coo_err_min", NAMED_BY_ALIAS},
    {"PM_ERR_MAJA", "pm_err_maj", NAMED_BY_ALIAS},
    {"PM_ERR_MINA", "pm_err_min", NAMED_BY_ALIAS},
    /* APOGEE */
    {"VHELIO_AVG", "radial_velocity", NAMED_BY_SURVEY},
    {"VERR", "radial_velocity_error", NAMED_BY_SURVEY},
    /* BANYAN */
    {"eplx", "parallax_error", NAMED_BY_ALIAS},
    {"epmra", "pmra_error", NAMED_BY_ALIAS},
    {"epmdec", "pmdec_error", NAMED_BY_ALIAS},
    {"erv", "radial_velocity_error", NAMED_BY_ALIAS},
    /* Tables typed by hand */
    {"sourceid", "source_id", NAMED_BY_ALIAS},
    {"GaiaID", "source_id", NAMED_BY_ALIAS},
    {"ra_deg", "ra", NAMED_BY_ALIAS},
    {"dec_deg", "dec", NAMED_BY_ALIAS},
    {"DECJ2000", "dec", NAMED_J2000},
};

static const struct {
    const char *name, *unit;
} other_roles[ROLE_COUNT - FIELD_COUNT] = {
    {"source_id", NULL},
    {"designation", NULL},
    {"name", NULL},
    {"parallax_over_error", ""},
    {"coo_err_maj", "mas"},
    {"coo_err_min", "mas"},
    {"coo_err_angle", "deg"},
    {"pm_err_maj", "mas.yr**-1"},
    {"pm_err_min", "mas.yr**-1"},
    {"pm_err_angle", "deg"},
    {"RAh", NULL},
    {"RAm", NULL},
    {"RAs", NULL},
    {"DEd", NULL},
    {"DEm", NULL},
    {"DEs", NULL},
    {"DE-", NULL},
    {"solution_id", NULL},
    {"astrometric_pseudo_colour", NULL},
    {"astrometric_params", NULL},
    {"HIP", NULL},
    {"release", NULL},
    {"Epoch", NULL},
};

int error_role(int role)
{
    bool is_astrometric = role >= ROLE_RA && role <= ROLE_PMDEC && role % 2 == 0;
    return is_astrometric || role == ROLE_RV ? role + 1 : ROLE_NONE;
}

int value_role(int role)
{
    return role > 0 && error_role(role - 1) == role ? role - 1 : ROLE_NONE;
}

bool families_are_same(const struct family *one, const struct family *other)
{
    return strcasecmp(one->prefix, other->prefix) == 0 &&
           strcasecmp(one->suffix, other->suffix) == 0;
}

const char *role_name(int role)
{
    return role < FIELD_COUNT ? source_fields[role].name : other_roles[role - FIELD_COUNT].name;
}

const char *role_unit(int role)
{
    return role < FIELD_COUNT ? source_fields[role].unit : other_roles[role - FIELD_COUNT].unit;
}

/* Every word of every title is looked up, so most comparisons had better end at once. */
static bool same_name(const char *one, const char *other)
{
    return (one[0] | ' ') == (other[0] | ' ') && strcasecmp(one, other) == 0;
}

static int role_named(const char *name)
{
    for (int role = 0; role < ROLE_COUNT; role++)
        if (same_name(role_name(role), name))
            return role;
    return ROLE_NONE;
}

/* VizieR's pmRA is the archive's pmra in another case: its own spelling makes it VizieR's. */
static bool look_up(const char *name, struct meaning *meaning)
{
    const struct alias *alias = NULL;
    for (size_t i = 0; i < COUNT_OF(aliases) && !alias; i++)
        if (same_name(aliases[i].theirs, name))
            alias = &aliases[i];
    bool exact_alias = alias && strcmp(alias->theirs, name) == 0;
    meaning->role = exact_alias ? ROLE_NONE : role_named(name);
    if (meaning->role != ROLE_NONE) {
        meaning->naming = NAMED_AS_ARCHIVE;
        meaning->recased = strcmp(role_name(meaning->role), name) != 0;
    } else if (alias) {
        meaning->role = role_named(alias->ours);
        meaning->naming = alias->naming;
        meaning->recased = !exact_alias;
    }
    return meaning->role != ROLE_NONE;
}

/* GaiaDR3, Gaia_DR2 and gaia_id hold ids. A bare Gaia may, and a bare DR3 may hold anything. */
static bool look_up_id(const char *stem, struct meaning *meaning)
{
    struct family *family = &meaning->family;
    enum release release = family->release;
    if (!same_name(stem, "id") && !word_names_gaia(stem, &release))
        return false;
    if (!strcasestr(stem, "gaia") && !strcasestr(family->prefix, "gaia") &&
        !strcasestr(family->suffix, "gaia"))
        return false;
    family->is_gaia = true;
    family->release = release;
    meaning->role = ROLE_ID;
    meaning->naming = same_name(stem, "gaia") && !release ? NAMED_VAGUELY : NAMED_BY_ALIAS;
    return true;
}

/* Cuts one mark, prefix or suffix after another from `stem`, until it is a known name. With a
 * pattern, that is the only prefix or suffix, and the name must have it. */
static bool reduce(char *stem, const char *pattern, struct meaning *meaning)
{
    struct family *family = &meaning->family;
    bool is_error = false;
    while ((pattern && !family->is_chosen) ||
           !(look_up(stem, meaning) || look_up_id(stem, meaning))) {
        if (pattern && !family->is_chosen && cut_pattern(stem, pattern, family))
            continue;
        if (!is_error && (is_error = cut_error_mark(stem)))
            continue;
        if (!cut_star(stem) && (pattern || !cut_affix(stem, family)))
            return false;
    }
    /* A SkyCoord's pm_ra lacks the factor cos(dec). */
    if (same_name(stem, "pm_ra") && strchr(family->prefix, '.'))
        return false;
    /* The error of a J2000 position is not that at Gaia's epoch. */
    if (is_error)
        meaning->role = meaning->naming == NAMED_J2000 || meaning->naming == NAMED_COMPUTED_J2000
                            ? ROLE_NONE
                            : error_role(meaning->role);
    return meaning->role != ROLE_NONE;
}

struct meaning name_meaning_under(const char *name, const char *pattern)
{
    for (;; pattern = NULL) {
        struct meaning meaning = {.role = ROLE_NONE};
        char stem[LONGEST_NAME + 1];
        if (snprintf(stem, sizeof stem, "%s", name) > LONGEST_NAME)
            return meaning;
        cut_unit(stem, meaning.unit);
        join_words(stem);
        if (reduce(stem, pattern, &meaning))
            return meaning;
        meaning.role = ROLE_NONE;
        if (!pattern)
            return meaning;
    }
}

struct meaning name_meaning(const char *name)
{
    return name_meaning_under(name, NULL);
}

/* Radial velocities are absent because Gaia's line broadening has their UCD too. */
int ucd_role(const char *ucd)
{
    static const struct {
        const char *ucd;
        int role;
    } known[] = {
        {"pos.eq.ra", ROLE_RA},          {"pos.eq.ra;meta.main", ROLE_RA},
        {"pos.eq.dec", ROLE_DEC},        {"pos.eq.dec;meta.main", ROLE_DEC},
        {"pos.parallax", ROLE_PARALLAX}, {"pos.parallax.trig", ROLE_PARALLAX},
        {"pos.pm;pos.eq.ra", ROLE_PMRA}, {"pos.pm;pos.eq.dec", ROLE_PMDEC},
    };
    static const char error_mark[] = "stat.error;";
    bool is_error = strncasecmp(ucd, error_mark, strlen(error_mark)) == 0;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcasecmp(ucd + (is_error ? strlen(error_mark) : 0), known[i].ucd) == 0)
            return is_error ? error_role(known[i].role) : known[i].role;
    return ROLE_NONE;
}

bool name_is_known(const char *name, const struct read_options *options)
{
    for (size_t i = 0; i < options->column_count && *name; i++) {
        const char *equals = strchr(options->columns[i], '=');
        if (equals && strcasecmp(equals + 1, name) == 0)
            return true;
    }
    if (options->purpose == READ_VELOCITIES && name_suggests_velocity(name))
        return true;
    /* "Gaia", "release" and "epoch" are common in titles. */
    struct meaning meaning = name_meaning_under(name, options->pattern);
    return meaning.role != ROLE_NONE && meaning.role < ROLE_RELEASE &&
           meaning.naming != NAMED_VAGUELY;
}
