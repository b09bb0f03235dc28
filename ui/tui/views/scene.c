#include "ui/tui/views/scene.h"

#include "study/batch.h"
#include "ui/tui/tui.h"

/* Enough for the projection's range and contour, whose quantiles are most of a scene's cost. */
enum { PROJECTED_SAMPLES = 10000 };

static bool find_star(struct scene *scene, struct study *study, struct error *error)
{
    const char *wanted = text_string(&scene->wanted);
    if (!subject_find(study, wanted, &scene->subject, error))
        return false;
    scene->own_fraction = star_fraction(&scene->subject.star);
    study->has_what_if = scene->changes.length;
    return !study->has_what_if || (what_if_parse(scene->changes.bytes, &study->what_if, error) &&
                                   subject_find(study, wanted, &scene->subject, error));
}

static bool propagate(struct scene *scene, struct study *study, struct error *error)
{
    const struct star *star = &scene->subject.star;
    struct sampler sampler = study_sampler(study);
    if (!method_list_parse(SCENE_METHODS, &scene->methods, error))
        return false;
    struct method_list analytic = scene->methods;
    analytic.count = SCENE_SAMPLED;
    if (!star_propagate(study, star, &analytic, scene->moments, error) ||
        !draws_make(star, scene->methods.items[SCENE_SAMPLED].samples, &sampler, &study->frame,
                    &scene->draws, error))
        return false;
    scene->moments[SCENE_SAMPLED] = scene->draws.moments;
    struct axis_list outputs = axis_list_of_outputs(OUTPUT_COUNT);
    struct recipe recipe = study_recipe(study, METHOD_AUTO, &outputs);
    budget_make(star, &recipe, &scene->budget);
    return true;
}

static bool project(struct scene *scene, struct error *error)
{
    const struct draws *draws = &scene->draws;
    enum output *axes = scene->axes;
    for (int i = 0; i < 2; i++) {
        if (!draws->of[axes[i]])
            axes[i] = axes[!i] == OUTPUT_X ? OUTPUT_Y : OUTPUT_X;
        if (!draws->of[axes[i]])
            return failure(error, "this star's samples have no finite position to draw");
        if (!shape_of(draws->of[axes[i]], i ? PROJECTED_SAMPLES : draws->count, &scene->shapes[i],
                      error))
            return false;
    }
    return contours_trace(draws->of[axes[0]], draws->of[axes[1]], PROJECTED_SAMPLES,
                          &scene->contours, error);
}

static bool make_scene(struct task *task, struct session *session, struct error *error)
{
    struct settings settings;
    struct study study;
    return task_study(task, session, &settings, &study, error) &&
           find_star(task->data, &study, error) && propagate(task->data, &study, error) &&
           project(task->data, error);
}

static void free_scene(void *data)
{
    struct scene *scene = data;
    text_free(&scene->wanted);
    text_free(&scene->changes);
    draws_free(&scene->draws);
    contours_free(&scene->contours);
}

const struct task_kind scene_kind = {LANE_QUICK, make_scene, sizeof(struct scene), free_scene,
                                     false};
