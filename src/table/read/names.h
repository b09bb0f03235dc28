/* What a column's name says that it holds: the archive's names, a table of aliases, and general
 * rules for errors, prefixes and suffixes. */
#pragma once

#include "table/read/table.h"

/* What a column can be read as. Below FIELD_COUNT, a role is an index into source_fields, where
 * each error follows its value. */
enum role {
    ROLE_NONE = -1,
    ROLE_RA,
    ROLE_RA_ERROR,
    ROLE_DEC,
    ROLE_DEC_ERROR,
    ROLE_PARALLAX,
    ROLE_PARALLAX_ERROR,
    ROLE_PMRA,
    ROLE_PMRA_ERROR,
    ROLE_PMDEC,
    ROLE_PMDEC_ERROR,
    ROLE_FIRST_CORRELATION,
    ROLE_RV = ROLE_FIRST_CORRELATION + CORRELATION_COUNT,
    ROLE_RV_ERROR,
    ROLE_G_MAG,
    ROLE_EPOCH = BASIC_FIELD_COUNT,
    ROLE_PARALLAX_BIAS = ROLE_EPOCH + 3,
    ROLE_PARALLAX_IS_CORRECTED = ROLE_EPOCH + 5,
    ROLE_RV_IS_EXTERNAL = FIELD_COUNT - 1,

    ROLE_ID,
    ROLE_DESIGNATION,
    ROLE_NAME,

    /* Other forms of a field, read only where the field has no column of its own. */
    ROLE_PARALLAX_OVER_ERROR,
    ROLE_POSITION_MAJOR, /* an error ellipse: its two semi-axes, and its position angle */
    ROLE_POSITION_MINOR,
    ROLE_POSITION_ANGLE,
    ROLE_PM_MAJOR,
    ROLE_PM_MINOR,
    ROLE_PM_ANGLE,
    ROLE_RA_HOURS, /* a sexagesimal position with a column for each part */
    ROLE_RA_MINUTES,
    ROLE_RA_SECONDS,
    ROLE_DEC_DEGREES,
    ROLE_DEC_MINUTES,
    ROLE_DEC_SECONDS,
    ROLE_DEC_SIGN,

    /* Clues to the catalogue and its release. */
    ROLE_SOLUTION_ID,
    ROLE_DR2_COLOUR,
    ROLE_DR4_PARAMS,
    ROLE_HIP,
    ROLE_RELEASE,
    ROLE_ANY_EPOCH, /* which may be another catalogue's, or the date of an observation */
    ROLE_COUNT,
};

enum { LONGEST_NAME = 127 };

/* The role of a value's error, or ROLE_NONE. */
int error_role(int role);

/* The role of an error's value, or ROLE_NONE. */
int value_role(int role);

/* From the most to the least certain. */
enum naming {
    NAMED_AS_ARCHIVE,
    NAMED_BY_ALIAS,
    NAMED_J2000,          /* a position that may be of another epoch than Gaia's */
    NAMED_COMPUTED_J2000, /* one that VizieR worked out */
    NAMED_BY_SURVEY,      /* a radial velocity that is not Gaia's */
    NAMED_VAGUELY,        /* only a UCD or the values can tell */
};

/* The columns that share a prefix and a suffix, and so come from the same table. */
struct family {
    char prefix[LONGEST_NAME + 1], suffix[LONGEST_NAME + 1];
    bool is_chosen;       /* by --pattern */
    bool is_gaia;         /* they name Gaia, or a release */
    bool is_numbered;     /* by a bare digit, as the two stars of a pair are: ra1, ra2 */
    enum release release; /* that they name */
};

struct meaning {
    int role; /* or ROLE_NONE */
    enum naming naming;
    bool recased; /* spelled in another case than the archive's name or the alias */
    struct family family;
    char unit[LONGEST_NAME + 1]; /* from a name such as "parallax [mas]" */
};

static inline bool family_is_plain(const struct family *family)
{
    return !family->prefix[0] && !family->suffix[0];
}

bool families_are_same(const struct family *one, const struct family *other);

/* The archive's name, where it has one. */
const char *role_name(int role);

/* The unit in which a role's numbers are wanted: "" for none, NULL if it is not a quantity. */
const char *role_unit(int role);

struct meaning name_meaning(const char *name);

/* The same under --pattern, which has one * or is NULL. */
struct meaning name_meaning_under(const char *name, const char *pattern);

/* The role that a Unified Content Descriptor gives beyond doubt, or ROLE_NONE. */
int ucd_role(const char *ucd);

/* Whether the name has a meaning, or is asked for by an option. */
bool name_is_known(const char *name, const struct read_options *options);
