/* The options that tell how to read a table. */
#include "base/list.h"
#include "table/read/names.h"

#include <string.h>
#include <strings.h>

static bool set_pattern(struct read_options *options, const char *pattern, struct error *error)
{
    const char *star = strchr(pattern, '*');
    if (!star || strchr(star + 1, '*'))
        return usage_failure(error,
                             "--pattern %s: write one * for the usual name, in quotes, as in "
                             "'GAIAEDR3_*' or '*2'",
                             pattern);
    options->pattern = pattern;
    return true;
}

static bool add_corrected(struct read_options *options, const char *word, struct error *error)
{
    int role = name_meaning(word).role;
    if (role == ROLE_PARALLAX)
        options->parallax_is_corrected = true;
    else if (strcasecmp(word, "pm") == 0)
        options->pm_is_corrected = true;
    else if (role == ROLE_RV)
        options->rv_is_corrected = true;
    else
        return usage_failure(error, "--corrected takes parallax, pm and rv, not '%s'", word);
    return true;
}

static bool add_assumption(struct read_options *options, const char *item, struct error *error)
{
    char name[LIST_ITEM_SIZE], number[LIST_ITEM_SIZE];
    const char *rest = item;
    double value;
    if (!list_next(&rest, '=', name) || !list_next(&rest, '=', number) || rest ||
        !number_parse(number, strlen(number), &value) || value < 0)
        return usage_failure(error,
                             "--assume %s: write NAME=NUMBER, with a number that is not negative, "
                             "as in radial_velocity_error=1",
                             item);
    struct meaning meaning = name_meaning(name);
    int role = meaning.role;
    if (meaning.unit[0] || (value_role(role) == ROLE_NONE && role != ROLE_EPOCH &&
                            !(role == ROLE_RV_IS_EXTERNAL && (value == 0 || value == 1))))
        return usage_failure(error,
                             "--assume %s: name an error, such as radial_velocity_error or "
                             "pmra_error, or ref_epoch, or rv_is_external=0 or 1",
                             item);
    /* There are MOST_ASSUMPTIONS such fields. */
    for (size_t i = 0; i < options->assumption_count; i++)
        if (options->assumptions[i].field == &source_fields[role])
            return usage_failure(error, "--assume gives %s twice", role_name(role));
    options->assumptions[options->assumption_count++] =
        (struct assumption){&source_fields[role], value};
    return true;
}

bool read_options_set(struct read_options *options, const char *name, const char *value,
                      struct error *error)
{
    if (strcmp(name, "release") == 0)
        return release_parse(value, &options->release, error);
    if (strcmp(name, "pattern") == 0)
        return set_pattern(options, value, error);
    if (strcmp(name, "corrected") == 0)
        return add_corrected(options, value, error);
    return add_assumption(options, value, error);
}

void read_options_spell(const struct read_options *options, struct text *out)
{
    struct text words = {0};
    for (size_t i = 0; i < options->column_count; i++)
        text_printf(&words, " --column %s", options->columns[i]);
    if (options->number_rows)
        text_append(&words, " --number-rows");
    if (options->pattern)
        text_printf(&words, " --pattern '%s'", options->pattern);
    if (options->release != RELEASE_UNKNOWN)
        text_printf(&words, " --release %s", release_words[options->release - RELEASE_DR1]);
    for (size_t i = 0; i < options->assumption_count; i++)
        text_printf(&words, " --assume %s=%s", options->assumptions[i].field->name,
                    number_exact(options->assumptions[i].value).text);
    text_append(&words, options->parallax_is_corrected ? " --corrected parallax" : "");
    text_append(&words, options->pm_is_corrected ? " --corrected pm" : "");
    text_append(&words, options->rv_is_corrected ? " --corrected rv" : "");
    text_append(out, text_string(&words) + (words.length > 0));
    out->failed |= words.failed;
    text_free(&words);
}
