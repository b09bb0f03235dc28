#include "ui/tui/views/scene.h"

#include "plots/figures.h"
#include "ui/commands/recipe.h"

static bool find_star(struct scene *scene, struct study *study, const char *wanted,
                      struct error *error)
{
    scene->has_what_if = study->has_what_if;
    study->has_what_if = false;
    if (!subject_find(study, wanted, &scene->subject, error))
        return false;
    scene->own_fraction = star_fraction(&scene->subject.star);
    study->has_what_if = scene->has_what_if;
    return !scene->has_what_if || subject_find(study, wanted, &scene->subject, error);
}

/* Every star has r and x. */
static void replace_lacking_axes(const struct star *star, struct axis_list *axes)
{
    const struct axis *r = &axis_table[OUTPUT_R], *x = &axis_table[OUTPUT_X];
    for (int i = 0; i < 2; i++)
        if (!axis_applies(axes->items[i], star))
            axes->items[i] = axes->items[!i] == r ? x : r;
}

static void widen(double range[2], const struct shape *shape)
{
    bool is_empty = range[0] == range[1];
    range[0] = is_empty ? shape->low : fmin(range[0], shape->low);
    range[1] = is_empty ? shape->high : fmax(range[1], shape->high);
}

/* The slider starts with the ranges that the star would need at FRACTION_LIMIT. */
static bool choose_ranges(struct scene *scene, const struct study *study, struct error *error)
{
    struct study widest = *study;
    struct source source = scene->subject.source;
    struct star star;
    struct cloud cloud = {0};
    widest.what_if.fraction = FRACTION_LIMIT;
    bool ok =
        study_prepare(&widest, &source, &star) != DEFECT_NONE ||
        cloud_make(&widest, &star, &scene->cloud.axes, &(struct method_list){0}, &cloud, error);
    for (size_t k = 0; ok && k < 2; k++)
        if (cloud.draws.of[k])
            widen(scene->range[k], &cloud.shapes[k]);
    cloud_free(&cloud);
    return ok;
}

/* A range grows only when the middle 68% of the draws leave it, as they can under a prior. */
static bool hold_ranges(struct scene *scene, const struct study *study, struct error *error)
{
    if (scene->range[0][0] == scene->range[0][1] && !choose_ranges(scene, study, error))
        return false;
    for (size_t k = 0; k < 2; k++) {
        struct shape *shape = &scene->cloud.shapes[k];
        double *range = scene->range[k];
        if (scene->cloud.draws.of[k] && !(shape->p16 > range[0] && shape->p84 < range[1]))
            widen(range, shape);
        shape->low = range[0];
        shape->high = range[1];
    }
    return true;
}

static void make_figures(struct scene *scene)
{
    const struct draws *draws = &scene->cloud.draws;
    const struct shape *shape = &scene->cloud.shapes[0];
    const size_t both[] = {0, 1};
    if (draws->of[0]) {
        double density, width = shape->high - shape->low;
        histogram_of(draws->of[0], draws->count, shape->low, shape->high, &density, 1);
        scene->share_beyond = 1 - density * width;
        figure_corner(&scene->histogram, &scene->cloud, both, 1);
    }
    if (draws->of[0] && draws->of[1])
        figure_corner(&scene->projection, &scene->cloud, both, 2);
    /* The view's table has the medians that these titles would give. */
    if (scene->histogram.panel_count)
        scene->histogram.panels->title =
            scene->share_beyond < 0.01
                ? label_of("Draws, and the methods' Gaussians")
                : label_of("Draws (%.0f%% lie outside)", 100 * scene->share_beyond);
    if (scene->projection.panel_count)
        scene->projection.panels->title = label_of("Contours to 2σ");
}

static void make_budget(struct scene *scene, const struct study *study)
{
    scene->budget_axes = axis_list_of_outputs(OUTPUT_COUNT);
    for (size_t k = 0; k < 2; k++)
        axis_list_add(&scene->budget_axes, scene->cloud.axes.items[k]);
    struct recipe recipe = study_recipe(study, METHOD_AUTO, &scene->budget_axes);
    budget_make(&scene->subject.star, &recipe, &scene->budget);
}

static bool make_scene(struct task *task, struct call *call, struct error *error)
{
    struct scene *scene = task->data;
    const struct star *star = &scene->subject.star;
    struct study study;
    struct axis_list axes;
    if (!call_study(call, &study, error) || !call_axes(call, NULL, &axes, error) ||
        !find_star(scene, &study, call_joined(call, 1, false), error))
        return false;
    replace_lacking_axes(star, &axes);
    if (!cloud_make(&study, star, &axes, &call->settings.methods, &scene->cloud, error) ||
        (scene->has_what_if && !hold_ranges(scene, &study, error)))
        return false;
    make_figures(scene);
    make_budget(scene, &study);
    return figure_check(&scene->histogram, error) && figure_check(&scene->projection, error);
}

static void free_scene(void *data)
{
    struct scene *scene = data;
    cloud_free(&scene->cloud);
    figure_free(&scene->histogram);
    figure_free(&scene->projection);
}

const struct task_kind scene_kind = {WORKER_QUICK, sizeof(struct scene), free_scene,
                                     .compute = make_scene};
