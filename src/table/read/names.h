/* What a column's name says it holds: the archive's names, and the one table of aliases. */
#pragma once

#include "table/read/table.h"

/* What a column can be read as: one of source_fields, by its index, or one of these. */
enum role { ROLE_ID = FIELD_COUNT, ROLE_DESIGNATION, ROLE_NAME, ROLE_COUNT };
enum { ROLE_EPOCH = BASIC_FIELD_COUNT };

enum { ROLE_NONE = -1, LONGEST_NAME = 127 };

/* From the most to the least certain. */
enum naming {
    NAMED_AS_ARCHIVE,
    NAMED_BY_ALIAS,
    NAMED_J2000,          /* a position that may be of another epoch than Gaia's */
    NAMED_COMPUTED_J2000, /* one that VizieR worked out */
};

struct meaning {
    int role; /* or ROLE_NONE */
    enum naming naming;
    bool recased;                  /* an alias, in another case than its own */
    char suffix[LONGEST_NAME + 1]; /* that a cross-match added, such as "_2" */
    char unit[LONGEST_NAME + 1];   /* from a name such as "parallax [mas]" */
};

/* The archive's name. */
const char *role_name(int role);

struct meaning name_meaning(const char *name);

/* Whether the name has a meaning, or is asked for by --column. */
bool name_is_known(const char *name, const struct read_options *options);

/* Whether any of the table's columns has a known name. */
bool names_any_known(const struct table *table);
