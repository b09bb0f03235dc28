#include "study/figures/scatter.h"

#include "base/array.h"
#include "study/draws.h"

#include <gsl/gsl_statistics_double.h>

enum { TOOMRE_DRAWS = 10000, CELLS_LEAST = 70, CELLS_MOST = 200 };

/* The grid reaches further than any figure's frame. */
#define MAP_REACH 2.5

struct placing {
    struct study *study;
    struct scatter *scatter;
    struct recipe recipe;
    struct kept_star {
        struct star star;
        unsigned flags; /* those that the census has counted */
    } * first_stars;    /* SCATTER_ELLIPSES_MOST of them */
    struct applied applied;
    int64_t beyond_cut, without_value;
};

static bool is_toomre(const struct scatter *scatter)
{
    return scatter->axes.count == 3;
}

static bool place_star(void *context, const struct source_row *row, const struct star *star,
                       struct error *error)
{
    struct placing *placing = context;
    struct scatter *scatter = placing->scatter;
    if (!star)
        return true;
    if (!star_is_within_cut(star, scatter->max_fraction)) {
        placing->beyond_cut++;
        return true;
    }
    double values[AXES_MOST];
    unsigned flags = star->flags | estimate_nominal(star, &placing->recipe, values);
    struct placed_star placed = {star->id, {values[0], values[1]}};
    if (is_toomre(scatter))
        placed = (struct placed_star){star->id, {values[1], hypot(values[0], values[2])}};
    if (!isfinite(placed.at[0] + placed.at[1])) {
        placing->without_value++;
        return true;
    }
    struct placed_star *stars =
        array_reserve(scatter->stars, &scatter->capacity, scatter->count + 1, sizeof *stars);
    if (!stars)
        return memory_failure(error);
    if (scatter->count < SCATTER_ELLIPSES_MOST)
        placing->first_stars[scatter->count] = (struct kept_star){*star, flags};
    scatter->stars = stars;
    stars[scatter->count++] = placed;
    applied_add(&placing->applied, star);
    census_add_flags(&scatter->density.census, flags);
    /* Orbits are too slow to wait for the scan's own reports. */
    return scatter->count % 256 ||
           progress_report(placing->study->progress, "reading the sample", (double)row->place,
                           (double)placing->study->sample.row_count, error);
}

static bool find_toomre_ellipse(const struct placing *placing, const struct star *star,
                                struct ellipse *ellipse, struct error *error)
{
    struct recipe recipe = placing->recipe;
    struct draws draws;
    recipe.method = method_monte_carlo(TOOMRE_DRAWS);
    if (!draws_take(star, &recipe, 1, NULL, &draws, error))
        return false;
    double *along[2] = {draws.of[1], draws.of[0]};
    for (size_t i = 0; i < draws.count; i++)
        along[1][i] = hypot(draws.of[0][i], draws.of[2][i]);
    for (int k = 0; k < 2; k++) {
        ellipse->centre[k] = gsl_stats_mean(along[k], 1, draws.count);
        ellipse->sigma[k] = gsl_stats_sd_m(along[k], 1, draws.count, ellipse->centre[k]);
    }
    double correlation = gsl_stats_correlation(along[0], 1, along[1], 1, draws.count);
    ellipse->correlation = isnan(correlation) ? 0 : fmax(fmin(correlation, 1), -1);
    draws_free(&draws);
    return true;
}

static bool find_ellipses(const struct placing *placing, struct error *error)
{
    struct scatter *scatter = placing->scatter;
    scatter->has_errors = true;
    for (size_t i = 0; i < scatter->count; i++) {
        const struct star *star = &placing->first_stars[i].star;
        struct ellipse ellipse = {.correlation = NAN};
        struct estimate estimate;
        if (!progress_report(placing->study->progress, "propagating", (double)i,
                             (double)scatter->count, error))
            return false;
        if (!is_toomre(scatter)) {
            if (!estimate_star(star, &placing->recipe, NULL, &estimate, error))
                return false;
            ellipse = ellipse_of(&estimate, 0, 1);
            census_add_flags(&scatter->density.census,
                             estimate.flags & ~placing->first_stars[i].flags);
        } else if (!(star->flags & FLAG_LARGE_FRACTION) &&
                   !find_toomre_ellipse(placing, star, &ellipse, error)) {
            return false;
        }
        bool is_whole = isfinite(ellipse.centre[0] + ellipse.centre[1] + ellipse.correlation);
        scatter->ellipses[i] = is_whole ? ellipse : (struct ellipse){{NAN, NAN}, {NAN, NAN}, NAN};
        scatter->ellipse_count += is_whole;
        for (int k = 0; k < 2 && is_whole; k++)
            scatter->stars[i].at[k] = ellipse.centre[k];
    }
    return true;
}

static bool fill_density(struct scatter *scatter, struct error *error)
{
    struct density_axis axes[2];
    int cells = (int)fmin(fmax(sqrt((double)scatter->count), CELLS_LEAST), CELLS_MOST);
    double *values = malloc(scatter->count * sizeof *values);
    if (!values)
        return memory_failure(error);
    for (int k = 0; k < 2; k++) {
        double range[2];
        for (size_t i = 0; i < scatter->count; i++)
            values[i] = scatter->stars[i].at[k];
        range_without_outliers(values, scatter->count, MAP_REACH, range);
        double step = fmax((range[1] - range[0]) / (cells - 1), 1e-9 * fmax(fabs(range[1]), 1e-3));
        axes[k] = (struct density_axis){range[0] - step / 2, step, cells};
    }
    if (is_toomre(scatter)) /* whose cells are square */
        axes[0].step = axes[1].step = fmax(axes[0].step, axes[1].step);
    free(values);
    if (!density_add_map(&scatter->density, axes[0], axes[1], error))
        return false;
    for (size_t i = 0; i < scatter->count; i++)
        density_add(&scatter->density,
                    (double[3]){scatter->stars[i].at[0], scatter->stars[i].at[1]});
    return true;
}

bool scatter_place(struct study *study, struct scatter *scatter, struct error *error)
{
    struct census *census = &scatter->density.census;
    struct placing placing = {.study = study,
                              .scatter = scatter,
                              .recipe = study_recipe(study, METHOD_AUTO, &scatter->axes),
                              .first_stars =
                                  malloc(SCATTER_ELLIPSES_MOST * sizeof(struct kept_star))};
    placing.recipe.correlations = true;
    bool ok = (placing.first_stars || memory_failure(error)) &&
              study_scan(study, place_star, &placing, census, error);
    census->applied = placing.applied;
    if (ok) {
        census_describe_defects(census, study->notes);
        note_left_out(study->notes, placing.beyond_cut, REASON_BEYOND_CUT);
        note_left_out(study->notes, placing.without_value,
                      "no value for these axes, as without a radial velocity");
    }
    ok = ok && (scatter->count || failure(error, "no star is left to draw")) &&
         (scatter->count > SCATTER_ELLIPSES_MOST || find_ellipses(&placing, error)) &&
         fill_density(scatter, error);
    free(placing.first_stars);
    return ok;
}

void scatter_free(struct scatter *scatter)
{
    free(scatter->stars);
    density_free(&scatter->density);
}
