/* Figures of a whole sample. */
#include "base/number.h"
#include "plots/figures.h"
#include "ui/commands/describe.h"
#include "ui/commands/plot/plot_kinds.h"
#include "ui/commands/recipe.h"
#include "ui/commands/samples/files.h"

#include <inttypes.h>

/* These flags do not matter where no errors are drawn. */
#define ABOUT_ERRORS ((unsigned)(FLAG_NO_CORRELATIONS | FLAG_ASSUMED_ERROR))

static bool read_cut(const struct call *call, const struct study *study, double *max_fraction,
                     struct error *error)
{
    *max_fraction = prior_is_set(&study->prior) ? NO_FRACTION_CUT : FRACTION_LIMIT;
    return call_fraction(call, "max-fraction", max_fraction, error);
}

/* Begins the caption with the stars that are drawn, all that these axes rest on, and the counts of
 * these `flags`. */
static void describe_stars(struct call *call, const struct study *study,
                           const struct density *density, double max_fraction,
                           const struct axis_list *axes, unsigned flags)
{
    const struct census *census = &density->census;
    struct text *caption = &call->result.figure.caption;
    call->result.figure.is_simulated = releases_include_simulated(census->releases);
    text_printf(caption, "%s of ", number_counted(density->count, "star").text);
    if (call->argument_count > 1) {
        text_append(caption, describe_sample(call->arguments[1], census->releases).text);
        if (call->argument_count > 2)
            text_printf(caption, " and %s",
                        number_counted((int64_t)call->argument_count - 2, "more file").text);
        append_what_if(call, caption);
    } else {
        text_append(caption, describe_selection(call, study, census->releases).text);
    }
    if (isinf(max_fraction))
        text_append(caption, "\nAny parallax");
    else
        text_printf(caption, "\nParallax fraction below %g", max_fraction);
    text_printf(caption, "; corrections %s",
                applied_describe(&census->applied, study->corrections).text);
    model_describe(study, axes, caption);
    for (int i = 0; i < FLAG_COUNT; i++)
        if (census->flags[i] && (flags & (1U << i)))
            text_printf(caption, "; %s flagged %s", number_grouped(census->flags[i]).text,
                        flag_meanings[i].word);
    census_describe_flags(census, flags, &call->result.notes);
}

/* The cells that have stars, by their centres. */
static void tabulate_cells(const struct density *density, enum density_kind kind, struct grid *data)
{
    grid_columns(data,
                 kind == DENSITY_GALAXY ? "view,x_kpc,y_or_z_kpc,count" : "bp_rp,absolute_g,count");
    for (const struct density_map *map = density->map; map < density->map + density->map_count;
         map++) {
        for (int cell = 0; cell < map->x.cells * map->y.cells; cell++) {
            if (!map->counts[cell])
                continue;
            if (kind == DENSITY_GALAXY)
                grid_text(data, map == density->map ? "face-on" : "edge-on");
            grid_real(data, density_centre(&map->x, cell % map->x.cells));
            grid_real(data, density_centre(&map->y, cell / map->x.cells));
            grid_integer(data, map->counts[cell]);
        }
    }
}

static bool plot_density(struct call *call, enum density_kind kind, struct error *error)
{
    struct stream_input input = {call->arguments + 1, call->argument_count - 1, {0}};
    struct option_items columns = {0};
    struct figure *figure = &call->result.figure;
    struct density density = {0};
    struct study study;
    double max_fraction;
    call->settings.frame = FRAME_GALACTOCENTRIC;
    bool ok =
        call_read_options(call, input.paths, input.path_count, &columns, &input.options, error) &&
        (input.path_count ? call_study_of_files : call_study)(call, &study, error) &&
        read_cut(call, &study, &max_fraction, error) &&
        density_count(&study, &input, kind, max_fraction, &density, error);
    if (ok) {
        struct axis_list axes = axis_list_of_outputs(kind == DENSITY_GALAXY ? 3 : 0);
        tabulate_cells(&density, kind, &call->result.data);
        describe_stars(call, &study, &density, max_fraction, &axes,
                       FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR | FLAG_UNRELIABLE);
        if (prior_is_set(&study.prior))
            text_append(&figure->caption, "; at the posterior's mean distance");
        if (kind == DENSITY_GALAXY) {
            text_append(&figure->caption, density_has_points(&density) ? "" : "; cells of 200 pc");
            figure_galaxy(figure, &density, study.frame.origin);
        } else {
            text_append(&figure->caption, "; not corrected for extinction");
            figure_hr(figure, &density);
        }
    }
    option_items_free(&columns);
    density_free(&density);
    return ok;
}

bool plot_galaxy(struct call *call, struct error *error)
{
    return plot_density(call, DENSITY_GALAXY, error);
}

bool plot_hr(struct call *call, struct error *error)
{
    return plot_density(call, DENSITY_HR, error);
}

static void tabulate_scatter(const struct scatter *scatter, const char *x, const char *y,
                             struct grid *data)
{
    grid_columns(data,
                 label_of("source_id,%s,%s,%s_error,%s_error,%s_%s_corr", x, y, x, y, x, y).text);
    for (size_t i = 0; i < scatter->count; i++) {
        grid_integer(data, scatter->stars[i].id);
        for (int k = 0; k < 2; k++)
            grid_real(data, scatter->stars[i].at[k]);
        for (int k = 0; k < 2; k++)
            grid_real(data, scatter->has_errors ? scatter->ellipses[i].sigma[k] : NAN);
        grid_real(data, scatter->has_errors ? scatter->ellipses[i].correlation : NAN);
    }
}

static void describe_placing(const struct study *study, const struct scatter *scatter,
                             struct text *caption)
{
    const char *nominal =
        prior_is_set(&study->prior) ? "the posterior's mean distance" : "the measured values";
    size_t bare = scatter->count - scatter->ellipse_count;
    if (!scatter->ellipse_count)
        text_printf(caption, "; at %s, without errors", nominal);
    else
        text_printf(caption, "; means and errors, seed %" PRIu64, study->seed);
    if (scatter->ellipse_count && bare)
        text_printf(caption, "; %s without them at %s", number_counted((int64_t)bare, "star").text,
                    nominal);
}

static bool plot_along_axes(struct call *call, bool is_toomre, struct error *error)
{
    struct figure *figure = &call->result.figure;
    struct scatter scatter = {0};
    struct study study;
    const struct axis *const *axes = scatter.axes.items;
    bool ok = call_axes(call, is_toomre ? "lsr" : NULL, &scatter.axes, error) &&
              (is_toomre || scatter.axes.count == 2 ||
               usage_failure(error, "plot scatter needs two axes, as in --axes u,v")) &&
              call_study(call, &study, error) &&
              read_cut(call, &study, &scatter.max_fraction, error) &&
              scatter_place(&study, &scatter, error);
    if (ok) {
        describe_stars(call, &study, &scatter.density, scatter.max_fraction, &scatter.axes,
                       FLAGS_FOR_CAPTIONS & ~(scatter.has_errors ? 0 : ABOUT_ERRORS));
        describe_placing(&study, &scatter, &figure->caption);
        (is_toomre ? figure_toomre : figure_scatter)(figure, &scatter);
    }
    if (ok && call_option(call, "data"))
        tabulate_scatter(&scatter, axes[is_toomre]->name, is_toomre ? "uw_lsr" : axes[1]->name,
                         &call->result.data);
    scatter_free(&scatter);
    return ok;
}

bool plot_scatter(struct call *call, struct error *error)
{
    return plot_along_axes(call, false, error);
}

bool plot_toomre(struct call *call, struct error *error)
{
    return plot_along_axes(call, true, error);
}
