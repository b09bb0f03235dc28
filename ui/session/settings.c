#include "ui/session/settings.h"

#include "astro/corrections.h"
#include "base/list.h"
#include "base/parallel.h"
#include "ui/output/prose.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

bool parse_whole_number(const char *text, int64_t least, int64_t most, int64_t *value,
                        struct error *error)
{
    double real; /* as in 1e6 */
    bool whole = number_parse_integer(text, strlen(text), value);
    if (!whole && number_parse(text, strlen(text), &real) && real == floor(real) &&
        fabs(real) < 0x1p53) {
        *value = (int64_t)real;
        whole = true;
    }
    if (whole && *value >= least && *value <= most)
        return true;
    if (most == INT64_MAX)
        return usage_failure(error, "'%s' is not a whole number from %" PRId64 " up", text, least);
    return usage_failure(error, "'%s' is not a whole number from %" PRId64 " to %" PRId64, text,
                         least, most);
}

bool parse_choice(const char *text, const char *const *words, int *choice, struct error *error)
{
    if ((*choice = list_find(words, text)) >= 0)
        return true;
    struct closest closest = {.typed = text};
    struct text all = {0};
    for (; *words; words++) {
        closest_offer(&closest, *words);
        text_append_item(&all, ", ", *words);
    }
    error_set(error, ERROR_USAGE, "'%s' is none of %s%s%s%s", text, text_string(&all),
              closest.best ? "; did you mean " : "", closest.best ? closest.best : "",
              closest.best ? "?" : "");
    text_free(&all);
    return false;
}

static bool parse_sample(const char *text, struct settings *settings, struct error *error)
{
    (void)error;
    settings->sample = *text ? text : NULL;
    return true;
}

static bool parse_methods(const char *text, struct settings *settings, struct error *error)
{
    return method_list_parse(text, &settings->methods, error);
}

static bool parse_reference(const char *text, struct settings *settings, struct error *error)
{
    return method_parse(text, &settings->reference, error);
}

static bool parse_bins(const char *text, struct settings *settings, struct error *error)
{
    return bins_parse(text, &settings->bins, error);
}

static bool parse_per_bin(const char *text, struct settings *settings, struct error *error)
{
    settings->per_bin = PER_BIN_ALL;
    return strcasecmp(text, "all") == 0 ||
           parse_whole_number(text, 1, INT64_MAX, &settings->per_bin, error) ||
           usage_failure(error, "'%s' is neither a count from 1 up, nor all", text);
}

static bool parse_frame(const char *text, struct settings *settings, struct error *error)
{
    int choice;
    if (!parse_choice(text, frame_names, &choice, error))
        return false;
    settings->frame = choice;
    return true;
}

static bool parse_sun(const char *text, struct settings *settings, struct error *error)
{
    double part[5];
    if (list_parse_numbers(text, ',', part, 5) != 5 || !(fabs(part[1]) < part[0]))
        return usage_failure(error, "'%s' is not R0,Z,VX,VY,VZ in pc and km/s, with |Z| < R0",
                             text);
    if (part[0] < 100)
        return usage_failure(error, "R0 is in pc, so %g is too near; is it in kpc?", part[0]);
    settings->sun = (struct sun){part[0], part[1], {part[2], part[3], part[4]}};
    return true;
}

static const char *const correction_words[] = {"none",  "standard", "paper", "zeropoint",
                                               "plane", "spin",     NULL};

static bool parse_corrections(const char *text, struct settings *settings, struct error *error)
{
    static const unsigned meant[] = {
        0, CORRECT_STANDARD, CORRECT_PAPER, CORRECT_ZEROPOINT, CORRECT_PLANE, CORRECT_SPIN};
    settings->corrections = 0;
    for (char word[LIST_ITEM_SIZE]; list_next(&text, ',', word);) {
        int choice;
        if (!parse_choice(word, correction_words, &choice, error))
            return false;
        settings->corrections |= meant[choice];
    }
    return true;
}

static bool parse_where(const char *text, struct settings *settings, struct error *error)
{
    (void)error;
    settings->where = text[strspn(text, " \t")] ? text : NULL;
    return true;
}

static bool parse_seed(const char *text, struct settings *settings, struct error *error)
{
    int64_t seed;
    if (!parse_whole_number(text, INT64_MIN, INT64_MAX, &seed, error))
        return usage_failure(error, "'%s' is not a whole number of 64 bits", text);
    settings->seed = (uint64_t)seed;
    return true;
}

static bool parse_threads(const char *text, struct settings *settings, struct error *error)
{
    int64_t threads = parallel_default_threads();
    if (strcasecmp(text, "all") != 0 && !parse_whole_number(text, 1, 1024, &threads, error))
        return false;
    settings->threads = (int)threads;
    return true;
}

static bool parse_kernel(const char *text, struct settings *settings, struct error *error)
{
    return (settings->kernel = kernel_find(text, error));
}

static const char *const format_words[] = {"table", "csv", "json", NULL};

static bool parse_format(const char *text, struct settings *settings, struct error *error)
{
    int choice;
    if (!parse_choice(text, format_words, &choice, error))
        return false;
    settings->format = choice;
    return true;
}

static const char *const all_word[] = {"all", NULL};

const struct setting_row setting_rows[SETTING_COUNT] = {
    [SETTING_SAMPLE] = {{"sample", "NAME", "The sample to work on, if not the current one",
                         VALUE_SAMPLE, NULL},
                        "",
                        parse_sample},
    [SETTING_METHODS] = {{"methods", "LIST",
                          "Of linear (1st), second (2nd), closed, unscented, mc2 to mc9, and "
                          "mc:COUNT",
                          VALUE_METHOD, NULL},
                         "linear,second,closed,mc3,mc4,mc5,mc6",
                         parse_methods},
    [SETTING_REFERENCE] = {{"reference", "METHOD", "What the methods are compared with",
                            VALUE_METHOD, NULL},
                           "mc7",
                           parse_reference},
    [SETTING_BINS] = {{"bins", "BINS",
                       "COUNT:LOW:HIGH, or edges such as 0,0.05,0.1; a bin holds low <= "
                       "parallax_error/parallax < high, after corrections",
                       VALUE_OTHER, NULL},
                      "10:0:0.2",
                      parse_bins},
    [SETTING_PER_BIN] = {{"per-bin", "COUNT",
                          "Stars drawn from each bin, or all; a larger count keeps a smaller "
                          "one's stars",
                          VALUE_OTHER, all_word},
                         "100",
                         parse_per_bin},
    [SETTING_FRAME] = {{"frame", "FRAME", "equatorial, galactic or galactocentric", VALUE_OTHER,
                        frame_names},
                       "equatorial",
                       parse_frame},
    [SETTING_SUN] = {{"sun", "R0,Z,VX,VY,VZ", "The Sun in the galactocentric frame, in pc and km/s",
                      VALUE_OTHER, NULL},
                     "8277,20.8,9.3,251.5,8.59",
                     parse_sun},
    [SETTING_CORRECTIONS] = {{"corrections", "LIST",
                              "none, standard (zeropoint,spin), paper (zeropoint,plane,spin), or "
                              "a list",
                              VALUE_OTHER, correction_words},
                             "standard",
                             parse_corrections},
    [SETTING_WHERE] = {{"where", "CONDITION",
                        "Selects sources, in SQL on the archive's column names", VALUE_COLUMN,
                        NULL},
                       "",
                       parse_where},
    [SETTING_SEED] = {{"seed", "INTEGER", "Decides every random draw", VALUE_OTHER, NULL},
                      "1",
                      parse_seed},
    [SETTING_THREADS] = {{"threads", "COUNT", "How many to use, or all; no result depends on it",
                          VALUE_OTHER, all_word},
                         "all",
                         parse_threads},
    [SETTING_KERNEL] = {{"kernel", "KERNEL",
                         "For Monte Carlo: auto, avx512, avx2, baseline, or the slow cross-check "
                         "plain",
                         VALUE_KERNEL, NULL},
                        "auto",
                        parse_kernel},
    [SETTING_FORMAT] = {{"format", "FORMAT",
                         "table, or csv or json, which give one table with exact numbers",
                         VALUE_OTHER, format_words},
                        "table",
                        parse_format},
};

int setting_find(const char *name)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (strcmp(setting_rows[i].option.name, name) == 0)
            return i;
    return -1;
}

bool settings_parse(const char *const texts[SETTING_COUNT], struct settings *settings,
                    struct error *error)
{
    for (int i = 0; i < SETTING_COUNT; i++) {
        settings->text[i] = texts[i] ? texts[i] : setting_rows[i].initial;
        if (!setting_rows[i].parse(settings->text[i], settings, error)) {
            error_locate(error, "%s", setting_rows[i].option.name);
            return false;
        }
    }
    return true;
}
