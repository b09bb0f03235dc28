/* All that the Star view's plots need of one star. It takes some milliseconds to make, so that it
 * can follow a key that is held down. */
#pragma once

#include "study/draws.h"
#include "study/figures/contours.h"
#include "study/star/budget.h"
#include "study/star/subject.h"
#include "ui/tui/crew.h"
#include "ui/tui/paint.h"

/* The samples' own moments come last. The first two are drawn over them. */
#define SCENE_METHODS "linear,second,closed,mc5"
#define SCENE_DRAWN_METHODS "linear,second,mc5"
enum { SCENE_CURVES = 2, SCENE_SAMPLED = 3 };

struct scene {
    /* What is asked for. An axis that the star lacks is replaced. */
    struct text wanted;
    struct text changes; /* as after --with; empty for none */
    enum output axes[2];

    struct subject subject;
    double own_fraction; /* before the changes */
    struct method_list methods;
    struct moments moments[METHODS_MOST];
    struct draws draws;
    struct shape shapes[2];
    struct contours contours;
    struct budget budget;
};

extern const struct task_kind scene_kind;

/* Each method's mean and error along the two axes. */
void scene_draw_moments(const struct scene *scene, struct box box);

/* Of the first axis, under the analytic methods' Gaussians. */
void scene_draw_histogram(const struct scene *scene, struct box box);

void scene_draw_projection(const struct scene *scene, struct box box);

/* Each input's share of one output's variance, as bars. */
void scene_draw_shares(const struct scene *scene, enum output output, struct box box);

/* The same for every output, as a table. */
void scene_draw_budget(const struct scene *scene, struct box box);
