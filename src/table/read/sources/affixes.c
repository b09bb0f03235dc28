#include "table/read/sources/affixes.h"

#include "base/array.h"
#include "base/list.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char separators[] = "_.";

static bool starts_with(const char *name, const char *start)
{
    return strncasecmp(name, start, strlen(start)) == 0;
}

static bool ends_with(const char *name, const char *end)
{
    size_t length = strlen(name), wanted = strlen(end);
    return length >= wanted && strcasecmp(name + length - wanted, end) == 0;
}

static void drop_start(char *name, size_t count)
{
    memmove(name, name + count, strlen(name + count) + 1);
}

bool cut_unit(char *name, char unit[LONGEST_NAME + 1])
{
    char *bracket = strpbrk(name, "[(");
    if (!bracket || !strchr("])", name[strlen(name) - 1]))
        return false;
    snprintf(unit, LONGEST_NAME + 1, "%s", bracket);
    while (bracket > name && bracket[-1] == ' ')
        bracket--;
    *bracket = '\0';
    return true;
}

void join_words(char *name)
{
    for (; *name; name++)
        *name = *name == ' ' ? '_' : *name;
}

bool cut_error_mark(char *name)
{
    static const char *const starts[] = {"e_", "err_", "error_"};
    static const char *const ends[] = {"_error", ".error", "_err",         "error",
                                       "err",    "_unc",   "_uncertainty", "_e"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (starts_with(name, starts[i])) {
            drop_start(name, strlen(starts[i]));
            return true;
        }
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (ends_with(name, ends[i])) {
            name[strlen(name) - strlen(ends[i])] = '\0';
            return true;
        }
    return false;
}

bool cut_star(char *name)
{
    size_t length = strlen(name);
    if (length < 2 || !strchr("*_", name[length - 1]) || strchr("*_", name[length - 2]))
        return false;
    name[length - 1] = '\0';
    return true;
}

bool word_names_gaia(const char *word, enum release *release)
{
    bool says_gaia = starts_with(word, "gaia");
    word += says_gaia ? strlen("gaia") : 0;
    if (!*word)
        return says_gaia;
    word += starts_with(word, "edr");
    if (!starts_with(word, "dr") || word[2] < '1' || word[2] > '4' || word[3])
        return false;
    *release = (enum release)(RELEASE_DR1 + (word[2] - '1'));
    return true;
}

/* Whether the word names Gaia. If so, the family is Gaia's. */
static bool take_gaia_word(const char *word, size_t length, struct family *family)
{
    char copy[LONGEST_NAME + 1];
    snprintf(copy, sizeof copy, "%.*s", (int)length, word);
    bool names_gaia = word_names_gaia(copy, &family->release);
    family->is_gaia |= names_gaia;
    return names_gaia;
}

static void take_gaia_words(const char *text, struct family *family)
{
    while (*(text += strspn(text, separators))) {
        size_t length = strcspn(text, separators);
        take_gaia_word(text, length, family);
        text += length;
    }
}

/* What astropy, TOPCAT, pandas, R and XMatch put after "_" or "." to tell equal names apart. */
static bool is_join_suffix(const char *word)
{
    static const char *const words[] = {"x", "y", "xa", "left", "right", NULL};
    size_t digits = strspn(word, "0123456789");
    return list_find(words, word) >= 0 || (digits >= 1 && digits <= 2 && !word[digits]);
}

/* The parts of a name together fit LONGEST_NAME. */
static bool move_to_suffix(char *end, struct family *family)
{
    size_t length = strlen(end);
    memmove(family->suffix + length, family->suffix, strlen(family->suffix) + 1);
    memcpy(family->suffix, end, length);
    *end = '\0';
    return true;
}

static bool move_to_prefix(char *name, size_t length, struct family *family)
{
    strncat(family->prefix, name, length);
    drop_start(name, length);
    return true;
}

bool cut_affix(char *name, struct family *family)
{
    size_t length = strlen(name), last = length, first_end = strcspn(name, separators);
    while (last > 0 && !strchr(separators, name[last - 1]))
        last--;
    if (last >= 2 &&
        (is_join_suffix(name + last) || take_gaia_word(name + last, length - last, family)))
        return move_to_suffix(name + last - 1, family);
    if (first_end < length && take_gaia_word(name, first_end, family))
        return move_to_prefix(name, first_end + 1, family);
    const char *dot = strrchr(name, '.');
    if (dot && dot > name)
        return move_to_prefix(name, (size_t)(dot - name) + 1, family);
    if (length < 2 || !strchr("12", name[length - 1]) || family->is_numbered)
        return false;
    family->is_numbered = true;
    return move_to_suffix(name + length - 1, family);
}

bool cut_pattern(char *name, const char *pattern, struct family *family)
{
    size_t before = strcspn(pattern, "*");
    const char *after = pattern + before + (pattern[before] == '*');
    if (strlen(name) <= before + strlen(after) || strncasecmp(name, pattern, before) != 0 ||
        !ends_with(name, after))
        return false;
    move_to_suffix(name + strlen(name) - strlen(after), family);
    move_to_prefix(name, before, family);
    take_gaia_words(family->prefix, family);
    take_gaia_words(family->suffix, family);
    family->is_chosen = true;
    return true;
}

bool name_is_error_of(const char *error_name, const char *value_name)
{
    static const char *const marks[] = {"e_",   "e",      "err_", "error_", "sigma_", "sig_",  "_e",
                                        "_err", "_error", "err",  "error",  "_unc",   "_sigma"};
    char error[LONGEST_NAME + 1], value[LONGEST_NAME + 1], unit[LONGEST_NAME + 1];
    snprintf(error, sizeof error, "%s", error_name);
    snprintf(value, sizeof value, "%s", value_name);
    cut_unit(error, unit);
    cut_unit(value, unit);
    size_t length = strlen(value);
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t extra = strlen(marks[i]);
        for (size_t at = 0; strlen(error) == length + extra && at <= length; at++)
            if (strncasecmp(error, value, at) == 0 && starts_with(error + at, marks[i]) &&
                strcasecmp(error + at + extra, value + at) == 0)
                return true;
    }
    return false;
}

bool name_suggests_velocity(const char *name)
{
    static const char *const parts[] = {"vrad", "v_rad", "vhel",  "v_hel",     "radvel",
                                        "vlos", "v_los", "vbary", "radial_vel"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (strcasestr(name, parts[i]))
            return true;
    /* At either end of a word, so not in "survey" or "grvs_mag". */
    for (const char *at = name; (at = strcasestr(at, "rv")); at++)
        if (at == name || strchr("_. ", at[-1]) || strchr("_. [(12", at[2]))
            return true;
    return false;
}
