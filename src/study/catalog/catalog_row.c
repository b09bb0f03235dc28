#include "study/catalog/catalog_row.h"

#include <stdio.h>
#include <string.h>

/* A frame's numbers are its means, then these. */
enum {
    FIRST_ERROR = OUTPUT_COUNT,
    FIRST_CORRELATION = 2 * OUTPUT_COUNT,
    NUMBER_COUNT = FIRST_CORRELATION + PAIR_COUNT,
};

static const char *const frame_tags[FRAME_COUNT] = {"eqt", "gal", "gc"};
static const char *const frame_words[FRAME_COUNT] = {"equatorial", "Galactic", "Galactocentric"};
static const char *const frame_ucds[FRAME_COUNT] = {";pos.eq", ";pos.galactic",
                                                    ";pos.galactocentric"};

static struct catalog_column *add_column(struct catalog_layout *layout,
                                         struct catalog_column column, const char *unit,
                                         enum cell_type type)
{
    struct catalog_column *added = &layout->contents[layout->count];
    *added = column;
    layout->columns[layout->count++] = (struct column_spec){.name = added->name,
                                                            .unit = unit,
                                                            .description = added->description,
                                                            .type = type,
                                                            .ucd = added->ucd};
    return added;
}

static void add_mean_and_error(struct catalog_layout *layout, int output, enum frame_kind frame)
{
    bool is_length = output < OUTPUT_VX || output == OUTPUT_R;
    char what[48];
    if (output < STATE_COUNT)
        snprintf(what, sizeof what, "%s %s along %s", frame_words[frame],
                 is_length ? "position" : "velocity", output_names[output % 3]);
    else
        snprintf(what, sizeof what, is_length ? "distance from the Sun" : "transverse speed");

    for (int is_error = 0; is_error < 2; is_error++) {
        struct catalog_column *column = add_column(
            layout,
            (struct catalog_column){.frame = frame, .number = is_error * FIRST_ERROR + output},
            is_length ? "pc" : "km.s**-1", CELL_REAL);
        snprintf(column->name, sizeof column->name, "%s_%s%s", output_names[output],
                 frame_tags[frame], is_error ? "_error" : "");
        snprintf(column->description, sizeof column->description, "%s %s",
                 is_error ? "Standard error of the" : "Mean", what);
        snprintf(column->ucd, sizeof column->ucd, "%s%s%s", is_error ? "stat.error;" : "",
                 axis_table[output].ucd, output < STATE_COUNT ? frame_ucds[frame] : "");
        if (output < STATE_COUNT)
            layout->columns[layout->count - 1].frame = frame_names[frame];
    }
}

static void add_correlation(struct catalog_layout *layout, const struct output_pair *pair,
                            enum frame_kind frame)
{
    const char *first = output_names[pair->first], *second = output_names[pair->second];
    struct catalog_column *column =
        add_column(layout,
                   (struct catalog_column){.frame = frame,
                                           .number = FIRST_CORRELATION + (int)(pair - output_pairs),
                                           .ucd = "stat.correlation"},
                   "", CELL_REAL);
    snprintf(column->name, sizeof column->name, "%s_%s_%s_corr", first, second, frame_tags[frame]);
    snprintf(column->description, sizeof column->description, "Correlation of %s %s and %s",
             frame_words[frame], first, second);
}

/* The frames take turns, column by column, as in the paper. */
static void add_frames(struct catalog_layout *layout, enum frame_kind first, enum frame_kind last)
{
    for (int output = 0; output < STATE_COUNT; output++)
        for (enum frame_kind frame = first; frame <= last; frame++)
            add_mean_and_error(layout, output, frame);
    for (const struct output_pair *pair = output_pairs; pair < output_pairs + PAIR_COUNT; pair++)
        for (enum frame_kind frame = first; frame <= last; frame++)
            add_correlation(layout, pair, frame);
}

/* FITS gives every row room for all the flags that it could have. */
static size_t longest_flags(const struct study *study, const struct catalog_cut *cut)
{
    /* A star that is not corrected has shorter flags than one that is. */
    unsigned never = FLAG_SIMULATED | FLAG_OTHER_RELEASE | FLAG_IGNORES_PRIOR | FLAG_NOT_COVERED |
                     FLAG_UNRESOLVED_ORBIT | FLAG_UNBOUND | FLAG_NOT_REACHED | FLAG_ASSUMED_RV |
                     FLAG_ASSUMED_EPOCH | FLAG_PARTIAL_ORBIT;
    never |= cut->keep_incomplete ? 0 : FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION;
    never |= prior_is_set(&study->prior) ? 0 : FLAG_MOSTLY_PRIOR;
    never |= study->corrections & CORRECT_INFLATION ? 0 : FLAG_NO_INFLATION;
    never |= study->corrections & CORRECT_RV_BIAS ? 0 : FLAG_NO_RV_BIAS;
    never |= study->corrections & CORRECT_RV_ERRORS ? 0 : FLAG_NO_RV_ERRORS;
    return strlen(flags_spell(~never).text);
}

struct catalog_recipe catalog_default_recipe(const struct prior *prior)
{
    if (prior_is_set(prior))
        return (struct catalog_recipe){.mean = METHOD_CLOSED,
                                       .covariance = METHOD_CLOSED,
                                       .cut = {.max_fraction = NO_FRACTION_CUT}};
    struct catalog_recipe recipe = {.covariance = method_monte_carlo(10000),
                                    .cut = {.max_fraction = FRACTION_LIMIT}};
    method_parse("second", &recipe.mean, &(struct error){0});
    return recipe;
}

bool catalog_recipe_check(const struct catalog_recipe *recipe, const struct prior *prior,
                          struct error *error)
{
    bool is_mean = !method_honours_prior(recipe->mean);
    if (!prior_is_set(prior) || (!is_mean && method_honours_prior(recipe->covariance)))
        return true;
    return usage_failure(error,
                         "--%s %s would ignore the prior; choose closed or a Monte Carlo method, "
                         "or give --prior none",
                         is_mean ? "mean" : "covariance",
                         method_name(is_mean ? recipe->mean : recipe->covariance).text);
}

void catalog_layout_make(const struct study *study, const struct catalog_recipe *recipe,
                         struct catalog_layout *layout)
{
    struct axis_list axes = axis_list_of_outputs(OUTPUT_COUNT);
    layout->study = study;
    layout->of_means = study_recipe(study, recipe->mean, &axes);
    layout->of_errors = study_recipe(study, recipe->covariance, &axes);
    layout->recipe = *recipe;
    layout->count = 0;
    for (int frame = 0; frame < FRAME_COUNT; frame++)
        layout->frames[frame] = frame_make(frame, &study->galaxy.sun);

    add_column(layout,
               (struct catalog_column){.name = "source_id",
                                       .description = "Source identifier",
                                       .ucd = "meta.id;meta.main"},
               "", CELL_INTEGER);
    add_mean_and_error(layout, OUTPUT_R, FRAME_EQUATORIAL);
    add_mean_and_error(layout, OUTPUT_VT, FRAME_EQUATORIAL);
    add_frames(layout, FRAME_EQUATORIAL, FRAME_GALACTIC);
    add_column(layout,
               (struct catalog_column){.name = "flags",
                                       .description = "Cautions, as words: see gaiaprop help flags",
                                       .ucd = "meta.code"},
               "", CELL_TEXT);
    layout->flags_column = layout->count - 1;
    layout->columns[layout->flags_column].longest_text = longest_flags(study, &recipe->cut);
    if (recipe->galactocentric)
        add_frames(layout, FRAME_GALACTOCENTRIC, FRAME_GALACTOCENTRIC);
}

/* In the star's triad: the means of one method, with the covariances of the other. */
static bool combine(const struct catalog_layout *layout, const struct star *star,
                    const struct progress *progress, struct moments *moments, struct error *error)
{
    if (!estimate_moments(star, &layout->of_errors, progress, moments, NULL, error))
        return false;
    if (method_equals(layout->of_means.method, layout->of_errors.method))
        return true;

    struct moments of_mean;
    if (!estimate_moments(star, &layout->of_means, progress, &of_mean, NULL, error))
        return false;
    memcpy(moments->mean, of_mean.mean, sizeof moments->mean);
    moments->flags |= of_mean.flags;
    return true;
}

bool catalog_row_make(const struct catalog_layout *layout, const struct star *star,
                      const struct progress *progress, struct catalog_row *row, struct error *error)
{
    struct moments local;
    if (!combine(layout, star, progress, &local, error))
        return false;
    double numbers[FRAME_COUNT][NUMBER_COUNT];
    for (int frame = 0; frame < FRAME_GALACTOCENTRIC + layout->recipe.galactocentric; frame++) {
        struct moments moments = moments_in_frame(&local, star, &layout->frames[frame]);
        for (int output = 0; output < OUTPUT_COUNT; output++) {
            numbers[frame][output] = moments.mean[output];
            numbers[frame][FIRST_ERROR + output] = moments_error(&moments, output);
        }
        moments_correlations(&moments, &numbers[frame][FIRST_CORRELATION]);
    }
    row->cells[0] = cell_integer(star->id);
    for (size_t i = 1; i < layout->count; i++)
        row->cells[i] = cell_real(numbers[layout->contents[i].frame][layout->contents[i].number]);
    row->flags = result_flags(star, local.flags);
    row->flags_text = flags_spell(row->flags);
    row->cells[layout->flags_column] = cell_text(row->flags ? row->flags_text.text : NULL);
    return true;
}
