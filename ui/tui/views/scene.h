/* What the Star view shows of one star: the data and figures of `plot corner`, and its error
 * budget. It takes some milliseconds to make, so it can follow a key that is held down. */
#pragma once

#include "plots/figure.h"
#include "study/figures/cloud.h"
#include "study/star/budget.h"
#include "study/star/subject.h"
#include "ui/tui/terminal/paint.h"
#include "ui/tui/work/pool.h"

struct scene {
    /* The plots' ranges along the two axes. Under a what-if, fill them in from the scene before,
     * and they stay. Equal ends leave them to be chosen. */
    double range[2][2];

    struct subject subject;
    bool has_what_if;
    double own_fraction; /* without the what-if */
    struct cloud cloud;  /* of two axes; one that the star lacks has been replaced */
    struct figure histogram, projection; /* empty where the draws give no such axis */
    double share_beyond;                 /* of the draws, outside the histogram */
    struct axis_list budget_axes;
    struct budget budget;
};

/* For a line of `plot corner` with two --axes. */
extern const struct task_kind scene_kind;

/* Each method's mean and error along the two axes, and the draws' median. It is also the key to the
 * plots. */
int scene_moment_rows(const struct scene *scene);
void scene_draw_moments(const struct scene *scene, struct box box);

/* Each input's share of the variance along the first or second axis, as bars. */
void scene_draw_shares(const struct scene *scene, size_t axis, struct box box);

/* The same for x, y, z, vx, vy, vz, r and vt, as a table. */
void scene_draw_budget(const struct scene *scene, struct box box);
