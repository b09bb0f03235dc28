#include "study/figures/cloud.h"

#include "study/batch.h"

#include <stdlib.h>

static struct method split_methods(const struct method_list *methods, struct cloud *cloud)
{
    int64_t draws = 0;
    for (size_t m = 0; m < methods->count; m++) {
        if (methods->items[m].analytic)
            method_list_add(&cloud->overlays, methods->items[m]);
        else
            draws = methods->items[m].samples;
    }
    if (!draws || methods->count != cloud->overlays.count + 1)
        draws = axis_list_needs(&cloud->axes).integrates ? 1000 : 10000;
    return method_monte_carlo(draws);
}

bool cloud_make(struct study *study, const struct star *star, const struct axis_list *axes,
                const struct method_list *methods, struct cloud *cloud, struct error *error)
{
    *cloud = (struct cloud){.axes = *axes, .has_prior = star_has_prior(star)};
    struct recipe recipe = study_recipe(study, split_methods(methods, cloud), axes);
    recipe.quantiles = true;
    if (!(cloud->estimates = calloc(METHODS_MOST, sizeof *cloud->estimates)))
        return memory_failure(error);
    bool ok =
        draws_take(star, &recipe, study->workers.threads, study->progress, &cloud->draws, error);
    for (size_t k = 0; ok && k < axes->count; k++)
        ok = !cloud->draws.of[k] ||
             shape_of(cloud->draws.of[k], cloud->draws.count, &cloud->shapes[k], error);
    for (size_t m = 0; ok && m < cloud->overlays.count; m++) {
        recipe = study_recipe(study, cloud->overlays.items[m], axes);
        recipe.correlations = true;
        ok = star_estimate(study, star, &recipe, 1, &cloud->estimates[m], error);
    }
    return ok;
}

void cloud_free(struct cloud *cloud)
{
    draws_free(&cloud->draws);
    free(cloud->estimates);
    *cloud = (struct cloud){0};
}
