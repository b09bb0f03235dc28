#include "public/options.h"

#include "astro/prior_file.h"
#include "base/list.h"
#include "base/parallel.h"
#include "base/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum option {
    OPTION_METHOD,
    OPTION_AXES,
    OPTION_FRAME,
    OPTION_PRIOR,
    OPTION_CORRECTIONS,
    OPTION_SUN,
    OPTION_LSR,
    OPTION_POTENTIAL,
    OPTION_ORBIT_TIME,
    OPTION_RELEASE,
    OPTION_CORRECTED,
    OPTION_SEED,
    OPTION_THREADS,
    OPTION_KERNEL,
};

static const char *const option_names[] = {
    "method",     "axes",    "frame",     "prior", "corrections", "sun",    "lsr", "potential",
    "orbit-time", "release", "corrected", "seed",  "threads",     "kernel", NULL};

static const struct prior_table *read_table(void *context, const char *path, struct error *error)
{
    (void)context;
    return prior_file_read(path, error);
}

static bool parse_release(const char *text, enum release *release, struct error *error)
{
    bool is_auto = strcasecmp(text, "auto") == 0;
    *release = is_auto ? RELEASE_UNKNOWN : RELEASE_SIMULATED;
    return is_auto || strcasecmp(text, "simulated") == 0 || release_parse(text, release, error);
}

static bool parse_corrected(const char *text, bool is_corrected[CORRECTED_COUNT],
                            struct error *error)
{
    static const char *const words[] = {"parallax", "pm", "rv", "none", NULL};
    memset(is_corrected, 0, CORRECTED_COUNT * sizeof *is_corrected);
    for (char word[LIST_ITEM_SIZE]; list_next(&text, ',', word);) {
        int choice;
        if (!parse_choice(word, words, &choice, error))
            return false;
        if (choice < CORRECTED_COUNT)
            is_corrected[choice] = true;
    }
    return true;
}

static bool parse(enum option option, const char *text, struct choices *choices,
                  struct error *error)
{
    switch (option) {
    case OPTION_METHOD:
        return method_parse_or_auto(text, &choices->method, error);
    case OPTION_AXES:
        return axis_list_parse(text, &choices->axes, error);
    case OPTION_FRAME:
        return frame_parse(text, &choices->frame, error);
    case OPTION_PRIOR:
        choices->prior = (struct prior){0};
        return prior_parse(text, read_table, NULL, &choices->prior, error);
    case OPTION_CORRECTIONS:
        return corrections_parse(text, &choices->corrections, error);
    case OPTION_SUN:
        return galaxy_parse_sun(text, &choices->galaxy, error);
    case OPTION_LSR:
        return galaxy_parse_lsr(text, &choices->galaxy, error);
    case OPTION_POTENTIAL:
        return galaxy_parse_potential(text, &choices->galaxy, error);
    case OPTION_ORBIT_TIME:
        return galaxy_parse_orbit_time(text, &choices->galaxy, error);
    case OPTION_RELEASE:
        return parse_release(text, &choices->release, error);
    case OPTION_CORRECTED:
        return parse_corrected(text, choices->is_corrected, error);
    case OPTION_SEED:
        return parse_seed(text, &choices->sampler.seed, error);
    case OPTION_THREADS:
        return parse_threads(text, &choices->threads, error);
    case OPTION_KERNEL:
        break;
    }
    return (choices->sampler.kernel = kernel_find(text, error));
}

struct choices choices_of(const gaiaprop_options *options)
{
    if (options)
        return options->choices;
    struct error unused;
    struct choices choices = {
        .method = METHOD_AUTO,
        .frame = FRAME_EQUATORIAL,
        .galaxy = galaxy_default(),
        .corrections = CORRECT_STANDARD,
        .sampler = {kernel_find("auto", &unused), 1},
        .threads = parallel_default_threads(),
    };
    axis_list_parse("r,uvw", &choices.axes, &unused);
    return choices;
}

gaiaprop_status report_failure(const struct error *error, gaiaprop_error *out)
{
    if (out)
        snprintf(out->message, sizeof out->message, "%.*s", (int)sizeof out->message - 1,
                 error->message);
    return error->kind == ERROR_USAGE         ? GAIAPROP_INVALID
           : error->kind == ERROR_INTERRUPTED ? GAIAPROP_CANCELLED
                                              : GAIAPROP_FAILED;
}

gaiaprop_options *gaiaprop_options_new(void)
{
    gaiaprop_options *options = malloc(sizeof *options);
    if (options) {
        options->choices = choices_of(NULL);
        atomic_init(&options->cancelled, false);
    }
    return options;
}

void gaiaprop_options_free(gaiaprop_options *options)
{
    if (options)
        free((void *)options->choices.prior.table);
    free(options);
}

static bool set(gaiaprop_options *options, const char *name, const char *value, struct error *error)
{
    if (!options || !name || !value)
        return usage_failure(error, "the options, the name and the value must not be NULL");
    int option;
    if (!parse_choice(name, option_names, &option, error)) {
        error_locate(error, "no such option");
        return false;
    }
    struct choices changed = options->choices;
    if (!parse(option, value, &changed, error)) {
        error_locate(error, "%s", option_names[option]);
        return false;
    }
    if (option == OPTION_PRIOR)
        free((void *)options->choices.prior.table);
    options->choices = changed;
    return true;
}

gaiaprop_status gaiaprop_options_set(gaiaprop_options *options, const char *name, const char *value,
                                     gaiaprop_error *error)
{
    struct error cause;
    return set(options, name, value, &cause) ? GAIAPROP_OK : report_failure(&cause, error);
}

void gaiaprop_options_cancel(gaiaprop_options *options)
{
    if (options)
        atomic_store(&options->cancelled, true);
}
