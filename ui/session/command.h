/* The table of commands, and one call of a command. Parsing, help, completion and the command
 * reference all come from the table. */
#pragma once

#include "study/study.h"
#include "ui/session/session.h"

struct call;

#define ANY_COUNT SIZE_MAX

struct command {
    const char *name;
    const char *arguments; /* as the help shows them */
    size_t least, most;    /* arguments */
    const char *summary;   /* of at most 64 columns */
    const char *details;
    const char *examples;         /* a line each; the tests run them, in this order */
    const struct option *options; /* ended by one without a name; or NULL */
    const char *settings;         /* those that it uses, or NULL; see command_table_option() */
    const char *const *words;     /* to complete its first argument from; or NULL */
    enum value_kind argument_kind;
    enum value_kind (*kind_after)(const char *first); /* where the first decides it; or NULL */
    bool (*run)(struct call *call, struct error *error);
};

/* In the order of the help; NULL ends it. Only main() may refer to it, and hands it to the front
 * end: anything else would form a cycle with the commands. */
extern const struct command *const commands[];

/* The commands that the session's front end offers. NULL ends them. */
const struct command *const *session_commands(const struct session *session);

/* Each fails with a "did you mean". */
const struct command *command_find(const struct command *const *table, const char *name,
                                   struct error *error);
const struct command *session_find_command(const struct session *session, const char *name,
                                           struct error *error);

/* Whether the word has the form of an option. */
bool word_is_option(const char *word);

/* The general -o FILE, if the command takes it; else NULL. A command takes it if it uses the format
 * setting, so that its `settings` are "all..." or include "format", and has no -o of its own. */
const struct option *command_table_option(const struct command *command);

/* The command's own option, or else the setting, that a word such as "--as" or "-o" names.
 * `command` may be NULL. */
const struct option *command_find_option(const struct command *command, const char *word);

struct call {
    struct session *session;
    const struct progress *progress;
    const struct command *command;
    struct settings settings; /* the session's, under this call's own */
    size_t argument_count, option_count;
    const char **arguments;
    const char **typed; /* the arguments, with their quotes */
    struct given_option {
        const struct option *option;
        const char *value; /* "" for a switch */
    } * options;
    struct text joined;
    struct result result;
    struct table_file *table_file; /* where the table goes with the general -o; else NULL */
};

/* `words` must outlive the call. */
bool call_parse(struct call *call, const struct words *words, struct error *error);

void call_free(struct call *call);

/* The value last given for an option or a setting, "" for a switch, or NULL. */
const char *call_option(const struct call *call, const char *name);

/* Each leaves `*value` as it is where the option was not given. A choice is an index into the
 * option's words. */
bool call_whole_number(const struct call *call, const char *name, int64_t least, int64_t most,
                       int64_t *value, struct error *error);
bool call_choice(const struct call *call, const char *name, int *value, struct error *error);
bool call_method(const struct call *call, const char *name, struct method *value,
                 struct error *error);

/* A positive number, which may be written as a percentage. */
bool call_fraction(const struct call *call, const char *name, double *value, struct error *error);

/* The arguments from `first` on as one text, or NULL if there are none. As SQL, several keep their
 * quotes. It lasts until this is called again. */
const char *call_joined(struct call *call, size_t first, bool as_sql);

/* Hands the result so far to the front end, once there is enough of it, or at once if `now`. */
bool call_flush(struct call *call, bool now, struct error *error);

/* Adds a fact to the provenance of a saved table, or replaces the one with the same key. The key is
 * a lower-case literal. The program's version and the command line are there already. */
void call_record(struct call *call, const char *key, const char *format, ...) PRINTF_LIKE(3);

/* Records which stars a table is about: the sample and its releases, any where and --with, the
 * corrections really applied, the epoch, and the frame if the table has a Cartesian column. Call it
 * after the work, when the census is complete. */
void call_record_stars(struct call *call, const struct study *study, const struct census *census);

/* A study from the settings, with its sample. Its notes go to `notes`. */
bool session_study(struct session *session, const struct settings *settings, struct text *notes,
                   struct study *study, struct error *error);

/* The call's study, with any --with. For work on files alone, it does not open the workspace. */
bool call_study(struct call *call, struct study *study, struct error *error);
bool call_study_of_files(struct call *call, struct study *study, struct error *error);

#define WITH_OPTION                                                                                \
    {                                                                                              \
        "with", "CHANGES",                                                                         \
            "Changes the stars for this command: NAME=VALUE,... where NAME is a column, fraction " \
            "or correlations",                                                                     \
            VALUE_COLUMN, NULL                                                                     \
    }
