#include "ui/commands/plot/plot_kinds.h"

#include "base/list.h"
#include "plots/figures.h"
#include "study/batch.h"
#include "ui/commands/compare/run_report.h"
#include "ui/commands/compare/timing.h"
#include "ui/commands/describe.h"
#include "ui/commands/samples/files.h"
#include "ui/output/prose.h"

#include <inttypes.h>

void present_accuracy(const struct run *run, int panel, struct result *result)
{
    run_describe(run, &result->caption);
    figure_accuracy(&result->figure, run, panel, text_string(&result->caption));
    run_tabulate(run, panel, &result->data);
    run_caveats(run, &result->notes);
}

void present_timing(const struct study *study, const struct timing *timing, struct result *result)
{
    timing_describe(study, &result->caption);
    figure_timing(&result->figure, timing, text_string(&result->caption));
    timing_tabulate(timing, &result->data);
}

bool plot_accuracy(struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    int panel = PANELS_ALL;
    int64_t stored = 0;
    bool ok = call_choice(call, "panel", &panel, error) &&
              call_whole_number(call, "run", 1, INT64_MAX, &stored, error) &&
              call_study(call, &study, error) &&
              (stored ? run_fetch(study.workspace, stored, &run, error)
                      : call_compare(call, &study, &run, NULL, error));
    if (ok)
        present_accuracy(&run, panel, &call->result);
    run_free(&run);
    return ok;
}

bool plot_timing(struct call *call, struct error *error)
{
    struct study study;
    struct timing timing;
    if (!call_study(call, &study, error) || !call_time_methods(call, &study, &timing, error))
        return false;
    present_timing(&study, &timing, &call->result);
    return true;
}

static bool find_star(struct call *call, struct study *study, struct subject *subject,
                      struct error *error)
{
    if (!call_study(call, study, error) ||
        !subject_find(study, call_joined(call, 1, false), subject, error))
        return false;
    text_printf(&call->result.caption, "%s\nParallax fraction %.4g; %s frame",
                describe_subject(call, subject).text, star_fraction(&subject->star),
                frame_names[study->frame.kind]);
    if (!(subject->star.flags & (FLAG_SIMULATED | FLAG_OTHER_RELEASE)) && *subject->sample)
        text_printf(&call->result.caption, "; corrections %s",
                    corrections_spell(study->corrections));
    return true;
}

static bool parse_axes(const char *text, struct corner *corner, struct error *error)
{
    for (char name[LIST_ITEM_SIZE]; list_next(&text, ',', name);) {
        int axis;
        if (!parse_choice(name, output_names, &axis, error))
            return false;
        for (size_t i = 0; i < corner->axis_count; i++)
            if (corner->axes[i] == (enum output)axis)
                return usage_failure(error, "--axes names %s twice", name);
        if (!corner->draws->of[axis])
            return failure(error,
                           "this star has no %s, for want of a radial velocity or a proper "
                           "motion; choose among x, y, z and r",
                           name);
        corner->axes[corner->axis_count++] = axis;
    }
    return true;
}

static const char *choose_axes(const struct call *call, const struct star *star)
{
    const struct frontend *frontend = call->session->frontend;
    if (call_option(call, "axes"))
        return call_option(call, "axes");
    if (!call_option(call, "output") && frontend->draws_in_text(frontend->context))
        return star_has_velocity(star) ? "x,vy" : "x,y";
    return star_has_velocity(star) ? "x,y,z,vx,vy,vz" : "x,y,z";
}

/* The analytic methods are overlaid. The samples are MC4's, unless just one Monte Carlo method is
 * chosen. */
static int64_t split_methods(const struct method_list *methods, struct method_list *overlays)
{
    int64_t samples = 0;
    for (size_t m = 0; m < methods->count; m++) {
        if (methods->items[m].analytic)
            method_list_add(overlays, methods->items[m]);
        else
            samples = methods->items[m].samples;
    }
    return methods->count == overlays->count + 1 ? samples : 10000;
}

static void tabulate_samples(const struct corner *corner, struct grid *data)
{
    for (size_t k = 0; k < corner->axis_count; k++)
        grid_column(data, output_names[corner->axes[k]], false);
    for (size_t i = 0; i < corner->draws->count; i++)
        for (size_t k = 0; k < corner->axis_count; k++)
            grid_real(data, corner->draws->of[corner->axes[k]][i]);
}

bool plot_corner(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    struct study study;
    struct subject subject;
    if (!find_star(call, &study, &subject, error))
        return false;
    text_printf(&result->caption, "; seed %" PRIu64, study.seed);
    struct draws draws = {0};
    struct corner corner = {.draws = &draws};
    struct sampler sampler = study_sampler(&study);
    int64_t samples = split_methods(&call->settings.methods, &corner.overlays);
    bool ok = draws_make(&subject.star, samples, &sampler, &study.frame, &draws, error) &&
              parse_axes(choose_axes(call, &subject.star), &corner, error) &&
              star_propagate(&study, &subject.star, &corner.overlays, corner.moments, error) &&
              figure_corner(&result->figure, &corner, text_string(&result->caption), error);
    for (size_t m = 0; ok && m < corner.overlays.count; m++)
        if (corner.moments[m].flags & FLAG_OUT_OF_RANGE)
            text_printf(&result->notes, "%s has no result at this parallax fraction.\n",
                        method_name(corner.overlays.items[m]).text);
    if (ok && call_option(call, "data"))
        tabulate_samples(&corner, &result->data);
    draws_free(&draws);
    return ok;
}

static void add_deviations(struct grid *data, struct method method, struct cell seed,
                           const struct deviations *deviations)
{
    grid_text(data, method_name(method).text);
    grid_add(data, seed);
    for (int q = 0; q < QUANTITY_COUNT; q++)
        grid_real(data, deviations->of[q]);
}

static void tabulate_convergence(const struct convergence *convergence, uint64_t seed,
                                 struct grid *data)
{
    grid_columns(data, "method,seed,dr,dv,dsigma_r,dsigma_v");
    for (size_t m = 0; m < convergence->analytic.count; m++)
        add_deviations(data, convergence->analytic.items[m], cell_text(NULL),
                       &convergence->levels[m]);
    for (int step = 0; step < convergence->step_count; step++)
        for (unsigned i = 0; i < CONVERGENCE_SEEDS; i++)
            add_deviations(data, method_monte_carlo(convergence->samples[step]),
                           cell_integer((int64_t)(seed + i)), &convergence->sampled[step][i]);
}

bool plot_convergence(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    const struct settings *settings = &call->settings;
    struct study study;
    struct subject subject;
    struct convergence convergence;
    int panel = PANELS_ALL;
    if (!call_choice(call, "panel", &panel, error) || !find_star(call, &study, &subject, error) ||
        !convergence_measure(&study, &subject.star, &settings->methods, settings->reference,
                             &convergence, error))
        return false;
    text_printf(&result->caption, "; deviations from %s", method_name(settings->reference).text);
    figure_convergence(&result->figure, &convergence, panel, text_string(&result->caption));
    tabulate_convergence(&convergence, study.seed, &result->data);
    if (convergence.reference_flags & FLAG_DOMINATED)
        text_append(&result->notes, "One draw near zero parallax dominates the reference's "
                                    "variance; --reference closed is steady.\n");
    return true;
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

static bool count_stars(struct call *call, enum density_kind kind, struct density *density,
                        struct error *error)
{
    struct stream_input input = {call->arguments + 1, call->argument_count - 1, {0}};
    struct option_items columns = {0};
    struct study study;
    double max_fraction = FRACTION_LIMIT;
    call->settings.frame = FRAME_GALACTOCENTRIC;
    bool ok =
        call_fraction(call, "max-fraction", &max_fraction, error) &&
        call_read_options(call, input.paths, input.path_count, &columns, &input.options, error) &&
        (input.path_count ? call_study_of_files : call_study)(call, &study, error) &&
        density_count(&study, &input, kind, max_fraction, density, error);
    option_items_free(&columns);
    if (!ok)
        return false;

    tabulate_cells(density, kind, &call->result.data);
    struct text *caption = &call->result.caption;
    text_printf(caption, "%s of ", number_counted(density->map[0].inside, "star").text);
    if (input.path_count)
        text_printf(caption, input.path_count > 1 ? "%s and %zu more files" : "%s",
                    describe_sample(input.paths[0], density->releases).text, input.path_count - 1);
    else
        text_append(caption, describe_selection(call, &study, density->releases).text);
    text_printf(caption, "\nParallax fraction below %g; %s", max_fraction,
                kind == DENSITY_GALAXY ? "cells of 200 pc" : "not corrected for extinction");
    if (density->releases & (1U << RELEASE_DR3 | 1U << RELEASE_UNKNOWN))
        text_printf(caption, "; bias corrections %s", corrections_spell(study.corrections));
    return true;
}

bool plot_galaxy(struct call *call, struct error *error)
{
    struct density density = {0};
    struct frame frame = frame_make(FRAME_GALACTOCENTRIC, &call->settings.galaxy.sun);
    bool ok = count_stars(call, DENSITY_GALAXY, &density, error);
    if (ok)
        figure_galaxy(&call->result.figure, &density, frame.origin,
                      text_string(&call->result.caption));
    density_free(&density);
    return ok;
}

bool plot_hr(struct call *call, struct error *error)
{
    struct density density = {0};
    bool ok = count_stars(call, DENSITY_HR, &density, error);
    if (ok)
        figure_hr(&call->result.figure, &density, text_string(&call->result.caption));
    density_free(&density);
    return ok;
}
