#include "stars.h"
#include "study/draws.h"
#include "study/figures/contours.h"
#include "study/figures/ellipse.h"

/* A point is inside closed curves if a ray from it crosses them an odd number of times. */
static double share_inside(const struct contours *contours, int level, const double *x,
                           const double *y, size_t count)
{
    double inside = 0;
    for (size_t i = 0; i < count; i++) {
        bool odd = false;
        for (const struct segment *s = contours->segments; s < contours->segments + contours->count;
             s++)
            if (s->level == level && (s->x[0] > x[i]) != (s->x[1] > x[i]))
                odd ^=
                    s->y[0] + (s->y[1] - s->y[0]) * (x[i] - s->x[0]) / (s->x[1] - s->x[0]) > y[i];
        inside += odd;
    }
    return inside / (double)count;
}

static struct draws draw(double fraction, uint64_t seed)
{
    struct star star = prepared(simulated(5, fraction));
    struct frame frame = frame_make(FRAME_GALACTIC, NULL);
    struct error error;
    struct draws draws;
    struct sampler sampler = {kernel_find("auto", &error), seed};
    struct axis_list axes = axis_list_of_outputs(OUTPUT_COUNT);
    struct galaxy galaxy = galaxy_default();
    struct recipe recipe = recipe_make(method_monte_carlo(10000), &axes, &frame, &galaxy, &sampler);
    assert_true(draws_take(&star, &recipe, 1, NULL, &draws, &error));
    return draws;
}

static struct contours trace(const double *x, const double *y, size_t count)
{
    struct contours contours = {0};
    struct error error;
    assert_true(contours_trace(x, y, count, &contours, &error));
    for (size_t i = 0; i < contours.count; i++)
        assert_true(isfinite(contours.segments[i].x[0] + contours.segments[i].y[1]));
    return contours;
}

static const double stated_shares[CONTOUR_LEVELS] = {0.118, 0.393, 0.675, 0.864};

TEST(contours_enclose_the_stated_shares_of_their_own_and_of_fresh_samples)
{
    const double fractions[] = {1e-4, 0.199};
    const enum output pairs[][2] = {
        {OUTPUT_X, OUTPUT_VY}, {OUTPUT_VX, OUTPUT_VZ}, {OUTPUT_X, OUTPUT_Y}};
    for (int f = 0; f < 2; f++) {
        struct draws own = draw(fractions[f], 1), fresh = draw(fractions[f], 2);
        for (int p = 0; p < 3; p++) {
            enum output a = pairs[p][0], b = pairs[p][1];
            struct contours contours = trace(own.of[a], own.of[b], own.count);
            for (int level = 0; level < CONTOUR_LEVELS; level++) {
                assert_near(share_inside(&contours, level, own.of[a], own.of[b], own.count),
                            stated_shares[level], 0.004);
                assert_near(share_inside(&contours, level, fresh.of[a], fresh.of[b], fresh.count),
                            stated_shares[level], 0.03);
            }
            contours_free(&contours);
        }
        draws_free(&own);
        draws_free(&fresh);
    }
}

TEST(an_outlier_moves_neither_contours_nor_range)
{
    struct draws draws = draw(0.05, 1);
    double *x = draws.of[OUTPUT_X], *y = draws.of[OUTPUT_VY];
    struct shape before, after;
    struct error error;
    assert_true(shape_of(x, 100, &before, &error));
    x[0] = y[0] = 1e12;
    assert_true(shape_of(x, 100, &after, &error));
    assert_true(after.high - after.low < 3 * (before.high - before.low));

    struct contours contours = trace(x, y, draws.count);
    for (int level = 0; level < CONTOUR_LEVELS; level++)
        assert_near(share_inside(&contours, level, x, y, draws.count), stated_shares[level], 0.004);
    contours_free(&contours);
    draws_free(&draws);
}

TEST(three_points_ties_and_no_spread_are_coped_with)
{
    const double x[] = {1, 2, 4, 4, 4, 4}, y[] = {3, 1, 7, 7, 7, 7}, flat[] = {5, 5, 5, 5, 5, 5};
    for (size_t count = 3; count <= 6; count += 3) {
        struct contours contours = trace(x, y, count);
        assert_true(share_inside(&contours, CONTOUR_LEVELS - 1, x, y, count) >= 0.5);
        contours_free(&contours);
    }
    struct contours line = trace(x, flat, 6), point = trace(flat, flat, 6);
    assert_true(line.count > 0 && line.segments[0].y[0] == 5);
    assert_int_equal(point.count, 0);
    contours_free(&line);

    struct shape shape;
    struct error error;
    assert_true(shape_of(flat, 6, &shape, &error));
    assert_true(shape.low < 5 && shape.high > 5 && isnan(shape.skewness));
}

TEST(quantiles_are_interpolated)
{
    double values[] = {40, 10, 50, 30, 20};
    assert_near(quantile_of(values, 5, 0.16), 16.4, 1e-12);
    assert_near(quantile_of(values, 5, 0.5), 30, 0);
    assert_near(quantile_of(values, 5, 1), 50, 0);
}

TEST(a_methods_ellipse_is_two_sigma_from_its_mean)
{
    /* Its covariance is {{4, -3}, {-3, 9}}. */
    struct ellipse ellipse = {{10, -5}, {2, 3}, -0.5};
    for (int angle = 0; angle < 7; angle++) {
        double point[2];
        ellipse_point(&ellipse, 2, angle, point);
        double dx = point[0] - 10, dy = point[1] + 5;
        assert_near((9 * dx * dx + 6 * dx * dy + 4 * dy * dy) / 27, 4, 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contours_enclose_the_stated_shares_of_their_own_and_of_fresh_samples),
        cmocka_unit_test(an_outlier_moves_neither_contours_nor_range),
        cmocka_unit_test(three_points_ties_and_no_spread_are_coped_with),
        cmocka_unit_test(quantiles_are_interpolated),
        cmocka_unit_test(a_methods_ellipse_is_two_sigma_from_its_mean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
