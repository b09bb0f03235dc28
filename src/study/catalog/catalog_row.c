#include "study/catalog/catalog_row.h"

#include <stdio.h>
#include <string.h>

static const char *const frame_tags[FRAME_COUNT] = {"eqt", "gal", "gc"};
static const char *const frame_words[FRAME_COUNT] = {"equatorial", "Galactic", "Galactocentric"};

static struct catalog_column *add_column(struct catalog_layout *layout,
                                         struct catalog_column column, const char *unit,
                                         enum cell_type type)
{
    struct catalog_column *added = &layout->contents[layout->count];
    *added = column;
    layout->columns[layout->count++] =
        (struct column_spec){added->name, unit, added->description, type, 0};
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
        struct catalog_column *column =
            add_column(layout,
                       (struct catalog_column){
                           .holds = HOLDS_MEAN + is_error, .frame = frame, .first = output},
                       is_length ? "pc" : "km.s**-1", CELL_REAL);
        snprintf(column->name, sizeof column->name, "%s_%s%s", output_names[output],
                 frame_tags[frame], is_error ? "_error" : "");
        snprintf(column->description, sizeof column->description, "%s %s",
                 is_error ? "Standard error of the" : "Mean", what);
    }
}

static void add_correlation(struct catalog_layout *layout, const struct output_pair *pair,
                            enum frame_kind frame)
{
    const char *first = output_names[pair->first], *second = output_names[pair->second];
    struct catalog_column *column = add_column(layout,
                                               (struct catalog_column){.holds = HOLDS_CORRELATION,
                                                                       .frame = frame,
                                                                       .first = pair->first,
                                                                       .second = pair->second},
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

/* A row has a velocity, and the flags of a star that is not corrected are shorter than those of
 * one that is. */
static size_t longest_flags(void)
{
    return strlen(flags_spell(~(unsigned)(FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION |
                                          FLAG_SIMULATED | FLAG_OTHER_RELEASE))
                      .text);
}

void catalog_layout_make(const struct catalog_recipe *recipe, struct catalog_layout *layout)
{
    layout->recipe = *recipe;
    layout->count = 0;
    for (int frame = 0; frame < FRAME_COUNT; frame++)
        layout->frames[frame] = frame_make(frame, &recipe->sun);

    add_column(layout,
               (struct catalog_column){
                   .holds = HOLDS_ID, .name = "source_id", .description = "Source identifier"},
               "", CELL_INTEGER);
    add_mean_and_error(layout, OUTPUT_R, FRAME_EQUATORIAL);
    add_mean_and_error(layout, OUTPUT_VT, FRAME_EQUATORIAL);
    add_frames(layout, FRAME_EQUATORIAL, FRAME_GALACTIC);
    add_column(
        layout,
        (struct catalog_column){.holds = HOLDS_FLAGS,
                                .name = "flags",
                                .description = "Cautions, as words: see gaiaprop help flags"},
        "", CELL_TEXT);
    layout->columns[layout->count - 1].longest_text = longest_flags();
    if (recipe->galactocentric)
        add_frames(layout, FRAME_GALACTOCENTRIC, FRAME_GALACTOCENTRIC);
}

static bool propagate(struct method method, const struct star *star, const struct sampler *sampler,
                      const struct progress *progress, struct moments *moments, struct error *error)
{
    struct recipe recipe; /* moments in the triad need no frames */
    recipe.method = method;
    recipe.sampler = *sampler;
    recipe.quantiles = recipe.correlations = false;
    recipe.axes.count = 1;
    recipe.axes.items[0] = &axis_table[OUTPUT_VT];
    return estimate_moments(star, &recipe, progress, moments, NULL, error);
}

/* The means of one method, with the covariances of the other. */
static bool combine(const struct catalog_recipe *recipe, const struct star *star,
                    const struct sampler *sampler, const struct progress *progress,
                    struct moments *moments, struct error *error)
{
    if (!propagate(recipe->covariance, star, sampler, progress, moments, error))
        return false;
    if (method_equals(recipe->mean, recipe->covariance))
        return true;

    struct moments of_mean;
    if (!propagate(recipe->mean, star, sampler, progress, &of_mean, error))
        return false;
    memcpy(moments->mean, of_mean.mean, sizeof moments->mean);
    moments->flags |= of_mean.flags;
    return true;
}

bool catalog_row_make(const struct catalog_layout *layout, const struct star *star,
                      const struct sampler *sampler, const struct progress *progress,
                      struct catalog_row *row, struct error *error)
{
    struct moments local, moments[FRAME_COUNT];
    if (!combine(&layout->recipe, star, sampler, progress, &local, error))
        return false;
    for (int frame = 0; frame < FRAME_GALACTOCENTRIC + layout->recipe.galactocentric; frame++)
        moments[frame] = moments_in_frame(&local, star, &layout->frames[frame]);
    row->flags = local.flags | star->flags;
    row->flags_text = flags_spell(row->flags);

    for (size_t i = 0; i < layout->count; i++) {
        const struct catalog_column *column = &layout->contents[i];
        const struct moments *own = &moments[column->frame];
        switch (column->holds) {
        case HOLDS_ID:
            row->cells[i] = cell_integer(star->id);
            break;
        case HOLDS_MEAN:
            row->cells[i] = cell_real(own->mean[column->first]);
            break;
        case HOLDS_ERROR:
            row->cells[i] = cell_real(moments_error(own, column->first));
            break;
        case HOLDS_CORRELATION:
            row->cells[i] = cell_real(moments_correlation(own, column->first, column->second));
            break;
        case HOLDS_FLAGS:
            row->cells[i] = cell_text(row->flags ? row->flags_text.text : NULL);
            break;
        }
    }
    return true;
}
