/* Figures of one star. */
#include "plots/figures.h"
#include "study/compare/judge.h"
#include "ui/commands/describe.h"
#include "ui/commands/plot/plot_kinds.h"
#include "ui/commands/recipe.h"

#include <inttypes.h>

static bool find_star(struct call *call, struct study *study, struct subject *subject,
                      struct error *error)
{
    return call_study(call, study, error) &&
           subject_find(study, call_joined(call, 1, false), subject, error);
}

/* Begins the caption with the star, all that these axes of it rest on, and the result's flags. */
static void describe_star(struct call *call, const struct study *study,
                          const struct subject *subject, const struct axis_list *axes,
                          unsigned flags)
{
    const struct star *star = &subject->star;
    struct text *caption = &call->result.figure.caption;
    call->result.figure.is_simulated = star->flags & FLAG_SIMULATED;
    text_printf(caption, "%s\nParallax %.5g +/- %.3g mas", describe_subject(call, subject).text,
                star->value[INPUT_PARALLAX], star->error[INPUT_PARALLAX]);
    if (star->value[INPUT_PARALLAX] > 0)
        text_printf(caption, " (fraction %.3g)", star_fraction(star));
    if (!(star->flags & FLAG_SIMULATED))
        text_printf(caption, "; corrections %s",
                    applied_describe_star(star, study->corrections).text);
    model_describe(study, axes, caption);
    for (int i = 0; i < FLAG_COUNT; i++)
        if (flags & FLAGS_FOR_CAPTIONS & (1U << i))
            text_printf(caption, "; %s", flag_meanings[i].meaning);
}

static bool check_axes(const struct star *star, const struct axis_list *axes, struct error *error)
{
    for (size_t k = 0; k < axes->count; k++)
        if (!axis_applies(axes->items[k], star))
            return failure(error, "this star has no %s, since it lacks a %s; choose other --axes",
                           axes->items[k]->name,
                           star->flags & FLAG_NO_PROPER_MOTION ? "proper motion"
                                                               : "radial velocity");
    return true;
}

static bool is_drawn_in_text(const struct call *call)
{
    const struct frontend *frontend = call->session->frontend;
    return !call_option(call, "output") && frontend->draws_in_text(frontend->context);
}

static const char *usual_corner_axes(const struct call *call, const struct star *star)
{
    if (is_drawn_in_text(call))
        return star_has_velocity(star) ? "x,vy" : "x,y";
    return star_has_velocity(star) ? "state" : "x,y,z";
}

static bool check_cloud(const struct cloud *cloud, struct text *notes, struct error *error)
{
    for (size_t k = 0; k < cloud->axes.count; k++)
        if (!cloud->draws.of[k])
            return failure(error, "the draws give no %s (%s); choose other --axes",
                           cloud->axes.items[k]->name,
                           flags_spell(cloud->draws.estimate.flags).text);
    for (size_t m = 0; m < cloud->overlays.count; m++)
        if (cloud->estimates[m].flags & (FLAG_OUT_OF_RANGE | FLAG_NOT_COVERED))
            text_printf(notes, "%s %s.\n", method_name(cloud->overlays.items[m]).text,
                        cloud->estimates[m].flags & FLAG_OUT_OF_RANGE
                            ? "has no result at this parallax fraction"
                            : "does not cover every panel");
    return true;
}

static void tabulate_draws(const struct cloud *cloud, struct grid *data)
{
    for (size_t k = 0; k < cloud->axes.count; k++)
        grid_column(data, cloud->axes.items[k]->name, false);
    for (size_t i = 0; i < cloud->draws.count; i++)
        for (size_t k = 0; k < cloud->axes.count; k++)
            grid_real(data, cloud->draws.of[k][i]);
}

bool plot_corner(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    struct study study;
    struct subject subject;
    struct axis_list axes;
    struct cloud cloud = {0};
    bool ok = find_star(call, &study, &subject, error) &&
              call_axes(call, usual_corner_axes(call, &subject.star), &axes, error) &&
              (axes.count <= PLOT_CORNER_MOST ||
               usage_failure(error, "at most %d axes fit on a page; give fewer --axes",
                             PLOT_CORNER_MOST)) &&
              check_axes(&subject.star, &axes, error) &&
              cloud_make(&study, &subject.star, &axes, &call->settings.methods, &cloud, error) &&
              check_cloud(&cloud, &result->notes, error);
    if (ok) {
        size_t places[PLOT_CORNER_MOST];
        for (size_t k = 0; k < axes.count; k++)
            places[k] = k;
        describe_star(call, &study, &subject, &axes, cloud.draws.estimate.flags);
        text_printf(&result->figure.caption, "; seed %" PRIu64, study.seed);
        if (axes.count > 2 && is_drawn_in_text(call)) {
            figure_histograms(&result->figure, &cloud);
            text_append(&result->notes, "For the pairs of axes too, save the figure with -o.\n");
        } else {
            figure_corner(&result->figure, &cloud, places, axes.count);
        }
    }
    if (ok && call_option(call, "data"))
        tabulate_draws(&cloud, &result->data);
    cloud_free(&cloud);
    return ok;
}

static void add_deviations(struct grid *data, struct method method, struct cell seed,
                           const double *deviations, int count)
{
    grid_text(data, method_name(method).text);
    grid_add(data, seed);
    for (int q = 0; q < count; q++)
        grid_real(data, deviations[q]);
}

static void tabulate_convergence(const struct convergence *convergence, const struct run *names,
                                 uint64_t seed, struct grid *data)
{
    int count = convergence->quantity_count;
    grid_columns(data, "method,seed");
    for (int q = 0; q < count; q++)
        grid_column(data, run_quantity_name(names, q).text, false);
    for (size_t m = 0; m < convergence->analytic.count; m++)
        add_deviations(data, convergence->analytic.items[m], cell_text(NULL),
                       convergence->levels[m], count);
    for (int step = 0; step < convergence->step_count; step++)
        for (unsigned i = 0; i < CONVERGENCE_SEEDS; i++)
            add_deviations(data, method_monte_carlo(convergence->samples[step]),
                           cell_integer((int64_t)(seed + i)), convergence->sampled[step][i], count);
}

bool plot_convergence(struct call *call, struct error *error)
{
    struct result *result = &call->result;
    struct study study;
    struct subject subject;
    struct run names = {0}; /* the quantities are those of a comparison along the same axes */
    int panel;
    if (!call_axes(call, NULL, &names.axes, error) ||
        !plot_choose_panel(call, &names, &panel, error) ||
        !find_star(call, &study, &subject, error))
        return false;
    struct convergence convergence = {.axes = names.axes, .reference = call->settings.reference};
    if (!convergence_measure(&study, &subject.star, &call->settings.methods, &convergence, error))
        return false;
    struct axis_list state = axis_list_of_outputs(STATE_COUNT);
    describe_star(call, &study, &subject, names.axes.count ? &names.axes : &state,
                  convergence.reference_flags);
    text_printf(&result->figure.caption, "; deviations from %s%s; seeds from %" PRIu64,
                method_name(convergence.reference).text,
                convergence.reference_flags & FLAG_DOMINATED
                    ? ", whose variance is dominated by one draw near zero parallax"
                    : "",
                study.seed);
    figure_convergence(&result->figure, &convergence, panel);
    tabulate_convergence(&convergence, &names, study.seed, &result->data);
    if (convergence.reference_flags & FLAG_DOMINATED)
        text_printf(&result->notes,
                    "One draw near zero parallax dominates the reference's variance. %s\n",
                    remedy_for_dominated(star_fraction(&subject.star),
                                         !axis_list_needs(&names.axes).mapped) == REMEDY_CLOSED
                        ? "--reference closed avoids this."
                        : "More draws will not help; try --prior galaxy.");
    return true;
}

bool plot_distance(struct call *call, struct error *error)
{
    struct study study;
    struct subject subject;
    struct distance_curves curves;
    struct grid *data = &call->result.data;
    if (!call_study(call, &study, error))
        return false;
    if (!prior_is_set(&study.prior)) {
        text_append(&call->result.notes, "No prior is set, so this shows --prior galaxy.\n");
        if (!prior_parse("galaxy", NULL, NULL, &study.prior, error))
            return false;
    }
    if (!subject_find(&study, call_joined(call, 1, false), &subject, error) ||
        !distance_curves_make(&subject.star, &curves, error))
        return false;
    describe_star(call, &study, &subject, &(struct axis_list){0},
                  subject.star.flags & (FLAG_MOSTLY_PRIOR | FLAG_ASSUMED_ERROR | FLAG_UNRELIABLE));
    figure_distance(&call->result.figure, &curves);
    grid_columns(data, "r,prior,likelihood,posterior,inverse_parallax");
    for (int i = 0; i < DISTANCE_POINTS; i++) {
        grid_real(data, curves.distance_pc[i]);
        for (int curve = 0; curve < CURVE_COUNT; curve++)
            grid_real(data, curves.of[curve][i]);
    }
    return true;
}

static void tabulate_fan(const struct orbit_fan *fan, struct grid *data)
{
    grid_columns(data, "orbit,x,y,z");
    for (size_t p = 0; p < fan->path_count; p++) {
        for (size_t i = 0; i < fan->paths[p].count; i++) {
            grid_integer(data, (int64_t)p);
            for (int k = 0; k < 3; k++)
                grid_real(data, fan->positions_pc[fan->paths[p].first + i][k]);
        }
    }
}

bool plot_orbit(struct call *call, struct error *error)
{
    struct study study;
    struct subject subject;
    struct axis_list axes;
    struct orbit_fan fan = {0};
    bool ok = call_axes(call, "orbit", &axes, error) && find_star(call, &study, &subject, error);
    if (ok && !star_has_velocity(&subject.star))
        ok = failure(
            error, "this star has no orbit, since it lacks a %s",
            subject.star.flags & FLAG_NO_PROPER_MOTION
                ? "proper motion"
                : "radial velocity; give one by --with rv=VALUE,radial_velocity_error=ERROR");
    ok = ok && orbit_fan_trace(&study, &subject.star, &fan, error);
    if (ok) {
        describe_star(call, &study, &subject, &axes, subject.star.flags);
        text_printf(&call->result.figure.caption, "; seed %" PRIu64, study.seed);
        figure_orbit(&call->result.figure, &fan,
                     frame_make(FRAME_GALACTOCENTRIC, &study.galaxy.sun).origin);
    }
    if (ok && call_option(call, "data"))
        tabulate_fan(&fan, &call->result.data);
    orbit_fan_free(&fan);
    return ok;
}
