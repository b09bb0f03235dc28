/* How an option or a setting is described, for parsing, help and completion alike. */
#pragma once

/* What a value may be, beyond a list of words. */
enum value_kind {
    VALUE_OTHER,
    VALUE_FILE,
    VALUE_SAMPLE,
    VALUE_STAR,
    VALUE_METHOD,
    VALUE_KERNEL,
    VALUE_COLUMN,
    VALUE_TOPIC, /* of the help */
    VALUE_SETTING,
    VALUE_AXIS,
};

struct option {
    const char *name;  /* without its dashes; "output" is also -o */
    const char *value; /* how the help names its value; NULL for a switch */
    const char *help;
    enum value_kind kind;
    const char *const *words; /* to complete its value from, ended by NULL; or NULL */
};
