#include "table/read/names.h"

#include "base/array.h"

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
    /* The archive's EDR3 */
    {"dr2_radial_velocity", "radial_velocity", NAMED_BY_ALIAS},
    {"dr2_radial_velocity_error", "radial_velocity_error", NAMED_BY_ALIAS},
};

const char *role_name(int role)
{
    static const char *const others[] = {"source_id", "designation", "name"};
    return role < FIELD_COUNT ? source_fields[role].name : others[role - FIELD_COUNT];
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
    if (meaning->role == ROLE_NONE && alias) {
        meaning->role = role_named(alias->ours);
        meaning->naming = alias->naming;
        meaning->recased = !exact_alias;
    }
    return meaning->role != ROLE_NONE;
}

/* What joins in astropy, TOPCAT, pandas, R and XMatch put after "_" or "." to part equal names. */
static bool is_join_suffix(const char *word)
{
    static const char *const words[] = {"x",    "y",   "xa",   "left",   "right",
                                        "gaia", "dr3", "edr3", "gaiadr3"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(words[i], word) == 0)
            return true;
    size_t digits = strspn(word, "0123456789");
    return digits >= 1 && digits <= 2 && !word[digits];
}

static bool cut_suffix(char *name)
{
    size_t start = strlen(name);
    while (start > 0 && name[start - 1] != '_' && name[start - 1] != '.')
        start--;
    if (start < 2 || !is_join_suffix(name + start))
        return false;
    name[start - 1] = '\0';
    return true;
}

static void cut_unit(char *name, char unit[LONGEST_NAME + 1])
{
    char *bracket = strpbrk(name, "[(");
    if (!bracket || !strchr("])", name[strlen(name) - 1]))
        return;
    snprintf(unit, LONGEST_NAME + 1, "%s", bracket);
    while (bracket > name && bracket[-1] == ' ')
        bracket--;
    *bracket = '\0';
}

/* People retype parallax_error as "Parallax Error". */
static void join_words(char *name)
{
    for (; *name; name++)
        *name = *name == ' ' ? '_' : *name;
}

struct meaning name_meaning(const char *name)
{
    struct meaning meaning = {.role = ROLE_NONE};
    char whole[LONGEST_NAME + 1], stem[LONGEST_NAME + 1];
    if (snprintf(whole, sizeof whole, "%s", name) > LONGEST_NAME)
        return meaning;
    cut_unit(whole, meaning.unit);
    join_words(whole);
    memcpy(stem, whole, sizeof stem);
    while (!look_up(stem, &meaning) && cut_suffix(stem))
        continue;
    snprintf(meaning.suffix, sizeof meaning.suffix, "%s", whole + strlen(stem));
    return meaning;
}

bool name_is_known(const char *name, const struct read_options *options)
{
    for (size_t i = 0; i < options->column_count && *name; i++) {
        const char *equals = strchr(options->columns[i], '=');
        if (equals && strcasecmp(equals + 1, name) == 0)
            return true;
    }
    return name_meaning(name).role != ROLE_NONE;
}

bool names_any_known(const struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (name_is_known(text_string(&table->columns[i].name), table->options))
            return true;
    return false;
}
