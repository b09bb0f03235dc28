#include "ui/session/settings.h"

#include "astro/corrections.h"
#include "study/prior_tables.h"

#include <string.h>
#include <strings.h>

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
    return frame_parse(text, &settings->frame, error);
}

static bool parse_sun(const char *text, struct settings *settings, struct error *error)
{
    return galaxy_parse_sun(text, &settings->galaxy, error);
}

static bool parse_lsr(const char *text, struct settings *settings, struct error *error)
{
    return galaxy_parse_lsr(text, &settings->galaxy, error);
}

static bool parse_potential(const char *text, struct settings *settings, struct error *error)
{
    return galaxy_parse_potential(text, &settings->galaxy, error);
}

static bool parse_orbit_time(const char *text, struct settings *settings, struct error *error)
{
    return galaxy_parse_orbit_time(text, &settings->galaxy, error);
}

static bool parse_prior(const char *text, struct settings *settings, struct error *error)
{
    return prior_parse(text, prior_table_remembered, NULL, &settings->prior, error);
}

static bool parse_corrections(const char *text, struct settings *settings, struct error *error)
{
    return corrections_parse(text, &settings->corrections, error);
}

static bool parse_where(const char *text, struct settings *settings, struct error *error)
{
    (void)error;
    settings->where = text[strspn(text, " \t")] ? text : NULL;
    return true;
}

static bool read_seed(const char *text, struct settings *settings, struct error *error)
{
    return parse_seed(text, &settings->seed, error);
}

static bool read_threads(const char *text, struct settings *settings, struct error *error)
{
    return parse_threads(text, &settings->threads, error);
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

static const char *const switch_words[] = {"off", "on", NULL};

static bool parse_pager(const char *text, struct settings *settings, struct error *error)
{
    int choice;
    if (!parse_choice(text, switch_words, &choice, error))
        return false;
    settings->pager = choice;
    return true;
}

static const char *const all_word[] = {"all", NULL};

const struct setting_row setting_rows[SETTING_COUNT] = {
    [SETTING_SAMPLE] = {{"sample", "NAME", "The sample to work on, if not the current one",
                         VALUE_SAMPLE, NULL},
                        "",
                        parse_sample},
    [SETTING_METHODS] = {{"methods", "LIST",
                          "Any of linear (1st), second (2nd), closed, unscented, mc2 to mc9, and "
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
    [SETTING_PER_BIN] =
        {{"per-bin", "COUNT",
          "The number of stars picked from each bin, or all; raising it adds to the same stars",
          VALUE_OTHER, all_word},
         "100",
         parse_per_bin},
    [SETTING_FRAME] = {{"frame", "FRAME", "equatorial (or icrs), galactic or galactocentric",
                        VALUE_OTHER, frame_names},
                       "equatorial",
                       parse_frame},
    [SETTING_SUN] = {{"sun", "R0,Z,VX,VY,VZ", "The Sun in the galactocentric frame, in pc and km/s",
                      VALUE_OTHER, NULL},
                     SUN_DEFAULT,
                     parse_sun},
    [SETTING_CORRECTIONS] = {{"corrections", "LIST",
                              "none, standard (zeropoint,spin), paper (standard,plane), full "
                              "(standard,inflation,rv-bias,rv-errors), or a list",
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
                      read_seed},
    [SETTING_THREADS] = {{"threads", "COUNT",
                          "The number of threads, or all; no result depends on it", VALUE_OTHER,
                          all_word},
                         "all",
                         read_threads},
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
    [SETTING_PRIOR] = {{"prior", "PRIOR",
                        "The distance prior: none (distance is 1/parallax), galaxy, edsd:L, "
                        "ggd:L,ALPHA,BETA or table:FILE, with L in pc",
                        VALUE_OTHER, prior_words},
                       "none",
                       parse_prior},
    [SETTING_LSR] = {{"lsr", "U,V,W",
                      "The Sun's velocity relative to the local standard of rest, in km/s",
                      VALUE_OTHER, NULL},
                     LSR_DEFAULT,
                     parse_lsr},
    [SETTING_POTENTIAL] = {{"potential", "NAME",
                            "The Galaxy's potential, for orbits and encounters: mw2022 or mw2014",
                            VALUE_OTHER, potential_names},
                           "mw2022",
                           parse_potential},
    [SETTING_ORBIT_TIME] = {{"orbit-time", "MYR",
                             "How long orbits are followed, in Myr; negative is the past",
                             VALUE_OTHER, NULL},
                            ORBIT_TIME_DEFAULT,
                            parse_orbit_time},
    [SETTING_PAGER] = {{"pager", "SWITCH",
                        "on or off: whether output that is too long for the terminal goes to "
                        "$PAGER, or else to less -FRX",
                        VALUE_OTHER, switch_words},
                       "on",
                       parse_pager},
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
