#include "estimate/recipe.h"

struct recipe recipe_make(struct method method, const struct axis_list *axes,
                          const struct frame *frame, const struct galaxy *galaxy,
                          const struct sampler *sampler)
{
    struct recipe recipe = {
        .method = method, .axes = *axes, .sampler = *sampler, .galaxy = *galaxy};
    recipe.bases[BASIS_CHOSEN] = *frame;
    recipe.bases[BASIS_GALACTIC] = recipe.bases[BASIS_LSR] = frame_make(FRAME_GALACTIC, NULL);
    for (int i = 0; i < 3; i++)
        recipe.bases[BASIS_LSR].origin[OUTPUT_VX + i] = galaxy->lsr_kms[i];
    recipe.bases[BASIS_CENTRED] = frame_make(FRAME_GALACTOCENTRIC, &galaxy->sun);
    return recipe;
}

/* Moments hold no covariance between vt and another axis. */
static bool moments_suffice(const struct recipe *recipe)
{
    for (size_t i = 0; i < recipe->axes.count; i++) {
        const struct axis *axis = recipe->axes.items[i];
        if (!axis_is_cartesian(axis) ||
            (recipe->correlations && axis == &axis_table[OUTPUT_VT] && recipe->axes.count > 1))
            return false;
    }
    return true;
}

int64_t recipe_draws(const struct recipe *recipe)
{
    if (!method_is_auto(recipe->method))
        return recipe->method.samples;
    bool samples = !moments_suffice(recipe);
    for (size_t i = 0; recipe->quantiles && i < recipe->axes.count; i++)
        samples |= !axis_follows_distance(recipe->axes.items[i]);
    return !samples ? 0 : axis_list_needs(&recipe->axes).integrates ? 1000 : 10000;
}

bool recipe_is_cartesian(const struct recipe *recipe)
{
    return !method_is_auto(recipe->method) && !(recipe->quantiles && recipe->method.samples) &&
           moments_suffice(recipe);
}

double recipe_draw_cost(const struct recipe *recipe, const struct star *star)
{
    const struct kernel *kernel = recipe->sampler.kernel;
    double cost = kernel_is_vector(kernel, star) ? 1 : PLAIN_SLOWNESS;
    if (recipe_is_cartesian(recipe))
        return cost;
    double orbits =
        fabs(recipe->galaxy.orbit_time_myr) / 1000 * (kernel->lanes ? 1 : PLAIN_SLOWNESS);
    const struct axis_family *last = NULL;
    for (size_t i = 0; i < recipe->axes.count; i++) {
        const struct axis_family *family = recipe->axes.items[i]->family;
        cost += 0.5;
        if (family != last && axis_applies(recipe->axes.items[i], star))
            cost += family->cost * (family->integrates ? orbits : 1);
        last = family;
    }
    return cost;
}

double recipe_cost(const struct recipe *recipe, const struct star *star)
{
    /* An analytic method's few dozen points are mapped in doubles, at several times the cost. */
    const double overhead = 300, points = 200;
    int64_t draws = recipe_draws(recipe);
    if (!draws && recipe_is_cartesian(recipe))
        return overhead;
    return overhead + (draws ? (double)draws : points) * recipe_draw_cost(recipe, star);
}
