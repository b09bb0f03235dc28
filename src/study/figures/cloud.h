/* What a corner plot shows of one star: its draws, and each analytic method's Gaussian. */
#pragma once

#include "study/draws.h"
#include "study/figures/contours.h"
#include "study/figures/ellipse.h"
#include "study/study.h"

struct cloud {
    struct axis_list axes;
    bool has_prior;
    struct draws draws;             /* their estimate has quantiles */
    struct shape shapes[AXES_MOST]; /* of each axis that has draws */
    struct method_list overlays;
    struct estimate *estimates; /* one for each overlay */
};

/* The analytic ones among `methods` become overlays. If just one is Monte Carlo, the draws are its
 * own; otherwise there are 10⁴, or 10³ where orbits are integrated. Free the cloud even after a
 * failure. */
bool cloud_make(struct study *study, const struct star *star, const struct axis_list *axes,
                const struct method_list *methods, struct cloud *cloud, struct error *error);

void cloud_free(struct cloud *cloud);
