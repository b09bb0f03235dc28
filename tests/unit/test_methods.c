/* The analytic methods, and properties that every method must have, on simulated stars. */
#include "base/array.h"
#include "propagate/analytic.h"
#include "propagate/derivatives.h"
#include "propagate/deviation.h"
#include "propagate/matrix.h"
#include "stars.h"

#include <gsl/gsl_eigen.h>
#include <string.h>

static const char *const all_methods[] = {"linear", "second", "closed", "unscented", "mc3"};
static const struct sun sun = {8277, 20.8, {9.3, 251.5, 8.59}};

static struct moments in_frame(const char *method, const struct star *star, enum frame_kind kind)
{
    struct moments local = local_moments(method, star, NULL);
    struct frame frame = frame_make(kind, &sun);
    return moments_in_frame(&local, star, &frame);
}

static double output_at(const struct star *star, int k, int i, double step_i, int j, double step_j)
{
    double offset[INPUT_COUNT] = {0}, state[OUTPUT_COUNT];
    offset[i] += step_i;
    offset[j] += step_j;
    state_at(star, offset, state);
    return state[k];
}

TEST(derivatives_are_the_textbook_formulas_finite_differences)
{
    for (int id = 1; id <= 20; id++) {
        struct star star = prepared(simulated(id, 0.1));
        double jacobian[OUTPUT_COUNT][INPUT_COUNT], hessian[OUTPUT_COUNT][INPUT_COUNT][INPUT_COUNT];
        state_jacobian(&star, jacobian);
        state_hessians(&star, hessian);
        /* Each step changes its outputs by about a part in ten thousand. */
        double motion = 1e-4 * star_proper_motion(&star), angle = 2e4 / fmax(1, fabs(star.twist));
        double h[INPUT_COUNT] = {angle,  angle,  1e-4 * star.value[INPUT_PARALLAX],
                                 motion, motion, 0.01};
        for (int k = 0; k < OUTPUT_COUNT; k++) {
            double size =
                k < OUTPUT_VX || k == OUTPUT_R ? output_at(&star, OUTPUT_R, 0, 0, 0, 0) : 500;
            for (int i = 0; i < INPUT_COUNT; i++) {
                double first =
                    output_at(&star, k, i, h[i], 0, 0) - output_at(&star, k, i, -h[i], 0, 0);
                assert_near(2 * jacobian[k][i] * h[i], first, 1e-11 * size);
                for (int j = 0; j < INPUT_COUNT; j++) {
                    double second = output_at(&star, k, i, h[i], j, h[j]) -
                                    output_at(&star, k, i, h[i], j, -h[j]) -
                                    output_at(&star, k, i, -h[i], j, h[j]) +
                                    output_at(&star, k, i, -h[i], j, -h[j]);
                    assert_near(4 * hessian[k][i][j] * h[i] * h[j], second, 1e-13 * size);
                }
            }
        }
    }
}

TEST(inverse_moments_match_sixty_digit_arithmetic)
{
    static const double from_mpmath[][3] = {
        {1e-05, 1.0000000003e-10, 1.0000000008e-10},
        {0.01, 0.0001000300150105095, 0.0001000800690696822},
        {0.0999, 0.01029486905708614, 0.01085324966077466},
        {0.1001, 0.01033746804562054, 0.01090060872668348},
        {0.2, 0.04622878597737785, 0.06112497682674815},
        {0.25, 0.08158518325360827, 0.1355364234239909},
    };
    for (size_t i = 0; i < COUNT_OF(from_mpmath); i++) {
        double f = from_mpmath[i][0];
        struct inverse_moments moments = inverse_moments_at(f);
        assert_near(moments.shift / from_mpmath[i][1], 1, 1e-11);
        assert_near(moments.spread * f * f / from_mpmath[i][2], 1, 1e-11);
    }
}

TEST(unscented_distance_is_three_point_gauss_hermite)
{
    struct star star = prepared(simulated(1, 0.15));
    struct moments moments = local_moments("unscented", &star, NULL);
    double r = 1000 / star.value[INPUT_PARALLAX];
    double near = r / (1 + 0.15 * sqrt(3)), far = r / (1 - 0.15 * sqrt(3));
    double mean = (near + 4 * r + far) / 6;
    assert_near(moments.mean[OUTPUT_R], mean, 1e-12 * r);
    assert_near(moments.r_variance, (near * near + 4 * r * r + far * far) / 6 - mean * mean,
                1e-12 * r * r);
}

TEST(a_method_gives_nothing_beyond_its_range)
{
    struct star within = prepared(simulated(1, 0.25)), beyond = prepared(simulated(1, 0.2501));
    assert_int_equal(local_moments("closed", &within, NULL).flags, 0);
    assert_int_equal(local_moments("closed", &beyond, NULL).flags, FLAG_OUT_OF_RANGE);
    assert_true(isnan(in_frame("closed", &beyond, FRAME_GALACTIC).mean[OUTPUT_X]));
    beyond = prepared(simulated(1, 0.58));
    assert_int_equal(local_moments("unscented", &beyond, NULL).flags, FLAG_OUT_OF_RANGE);
}

static double least_eigenvalue_of_correlations(const struct moments *moments)
{
    double matrix[STATE_COUNT * STATE_COUNT], values[STATE_COUNT];
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j < STATE_COUNT; j++)
            matrix[i * STATE_COUNT + j] =
                moments->covariance[i][j] / (moments_error(moments, i) * moments_error(moments, j));
    gsl_matrix_view view = gsl_matrix_view_array(matrix, STATE_COUNT, STATE_COUNT);
    gsl_vector_view found = gsl_vector_view_array(values, STATE_COUNT);
    gsl_eigen_symm_workspace *workspace = gsl_eigen_symm_alloc(STATE_COUNT);
    gsl_eigen_symm(&view.matrix, &found.vector, workspace);
    gsl_eigen_symm_free(workspace);
    return gsl_vector_min(&found.vector);
}

TEST(covariances_are_symmetric_and_positive_semidefinite)
{
    for (int id = 1; id <= 300; id++) {
        struct star star = prepared(simulated(id, 0.24 * pow(0.97, id)));
        for (size_t m = 0; m < COUNT_OF(all_methods); m++) {
            struct moments moments = in_frame(all_methods[m], &star, id % FRAME_COUNT);
            for (int i = 0; i < STATE_COUNT; i++)
                for (int j = 0; j < i; j++)
                    assert_true(moments.covariance[i][j] == moments.covariance[j][i]);
            assert_true(least_eigenvalue_of_correlations(&moments) > -1e-12);
        }
    }
}

TEST(a_change_of_frame_keeps_lengths_and_traces)
{
    for (int id = 1; id <= 100; id++) {
        struct star star = prepared(simulated(id, 0.1));
        const char *method = all_methods[id % COUNT_OF(all_methods)];
        struct moments local = local_moments(method, &star, NULL);
        for (int kind = 0; kind < FRAME_COUNT; kind++) {
            struct moments turned = in_frame(method, &star, kind);
            struct frame frame = frame_make(kind, &sun);
            for (int first = 0; first < STATE_COUNT; first += 3) {
                double length = 0, trace = 0, local_trace = 0;
                for (int i = first; i < first + 3; i++) {
                    length += pow(turned.mean[i] - frame.origin[i], 2);
                    trace += turned.covariance[i][i];
                    local_trace += local.covariance[i][i];
                }
                assert_near(length / dot3(local.mean + first, local.mean + first), 1, 1e-11);
                assert_near(trace / local_trace, 1, 1e-12);
            }
        }
    }
}

TEST(all_methods_converge_as_errors_shrink)
{
    for (int id = 1; id <= 30; id++) {
        for (int power = 1; power <= 4; power++) {
            double f = pow(10, -power);
            struct source source = simulated(id, 0.1);
            for (int i = 0; i < INPUT_COUNT; i++)
                source.error[i] *= f / 0.1;
            struct star star = prepared(source);
            struct moments linear = in_frame("linear", &star, FRAME_EQUATORIAL);
            for (size_t m = 1; m < COUNT_OF(all_methods); m++) {
                struct moments other = in_frame(all_methods[m], &star, FRAME_EQUATORIAL);
                struct deviations off = deviations_from(&linear, &other);
                bool sampled = m == COUNT_OF(all_methods) - 1;
                assert_near(off.of[QUANTITY_DR], 0, 1.1 * f * f + sampled * 5 * f / sqrt(1000));
                assert_near(off.of[QUANTITY_DSIGMA_R], 0,
                            5 * f * f + sampled * 5 / sqrt(2000) + 1e-9);
                assert_near(off.of[QUANTITY_DSIGMA_V], 0,
                            5 * f * f + sampled * 5 / sqrt(2000) + 1e-9);
            }
        }
    }
}

TEST(the_closed_forms_speed_meets_monte_carlo_down_to_five_errors)
{
    for (int id = 1; id <= 8; id++) {
        struct source source = simulated(id, 0.12);
        double error = fmax(source.error[INPUT_PMRA], source.error[INPUT_PMDEC]);
        source.value[INPUT_PMRA] = 6.5 * error * cos(id);
        source.value[INPUT_PMDEC] = 6.5 * error * sin(id);
        struct star star = prepared(source);
        struct moments closed = local_moments("closed", &star, NULL);
        struct moments sampled = local_moments("mc:4000000", &star, NULL);
        double spread = moments_error(&sampled, OUTPUT_VT);
        assert_near(closed.mean[OUTPUT_VT], sampled.mean[OUTPUT_VT], 5 * spread / 2000);
        assert_near(moments_error(&closed, OUTPUT_VT), spread, 5 * spread / 2000);
    }
}

TEST(a_speed_near_zero_comes_from_mc4)
{
    struct source source = simulated(1, 0.01);
    memset(source.correlation, 0, sizeof source.correlation);
    source.value[INPUT_PMRA] = source.value[INPUT_PMDEC] = 0;
    source.error[INPUT_PMRA] = source.error[INPUT_PMDEC] = 0.1;
    struct star star = prepared(source);
    struct error error;
    struct sampler sampler = {kernel_find("auto", &error), 1};
    double sigma = 4.740470463533348 * 0.1 / star.value[INPUT_PARALLAX];
    for (size_t m = 0; m < analytic_method_count; m++) {
        struct method method = {.analytic = &analytic_methods[m]};
        struct moments moments;
        method_propagate(method, &star, &sampler, &moments);
        method_repair_speed(method, &star, &sampler, &moments);
        assert_int_equal(moments.flags, FLAG_VT_FROM_MC4);
        /* Rayleigh's distribution */
        assert_near(moments.mean[OUTPUT_VT], sigma * sqrt(M_PI / 2), 0.03 * sigma);
        assert_near(moments_error(&moments, OUTPUT_VT), sigma * sqrt(2 - M_PI / 2), 0.03 * sigma);
    }
}

TEST(zero_errors_give_the_nominal_state_exactly)
{
    struct source source = simulated(1, 0);
    memset(source.error, 0, sizeof source.error);
    struct star star = prepared(source);
    struct moments linear = in_frame("linear", &star, FRAME_GALACTIC);
    for (size_t m = 0; m < COUNT_OF(all_methods); m++) {
        struct moments moments = in_frame(all_methods[m], &star, FRAME_GALACTIC);
        for (int k = 0; k < OUTPUT_COUNT; k++) {
            assert_near(moments.mean[k], linear.mean[k], 1e-14 * fabs(linear.mean[k]));
            assert_near(moments_error(&moments, k), 0, 0);
        }
        assert_near(moments_correlation(&moments, 0, 1), 0, 0);
    }
}

TEST(no_zero_is_negative_and_no_tiny_motion_overflows)
{
    for (int id = 1; id <= 40; id++) {
        struct source source = simulated(id, id % 2 ? 0 : 0.1);
        source.error[INPUT_PMRA] = source.error[INPUT_PMDEC] = 0;
        source.error[INPUT_RA] = source.error[INPUT_DEC] = 0;
        source.value[INPUT_PMRA] *= id % 4 ? 1 : 1e-160;
        source.value[INPUT_PMDEC] *= id % 4 ? 1 : 0;
        struct star star = prepared(source);
        for (size_t m = 0; m < COUNT_OF(all_methods); m++) {
            struct moments moments = in_frame(all_methods[m], &star, FRAME_EQUATORIAL);
            for (int k = 0; k < OUTPUT_COUNT; k++)
                assert_true(isfinite(moments.mean[k]) && !signbit(moments_error(&moments, k)));
        }
    }
    struct moments moments = {.covariance = {{1, -0.0}, {-0.0, 1}}};
    assert_false(signbit(moments_correlation(&moments, 0, 1)));
}

TEST(a_pole_gives_what_its_neighbourhood_does)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        struct source source = simulated(1, 0.05);
        source.value[INPUT_DEC] = sign * 90;
        struct star at = prepared(source);
        source.value[INPUT_DEC] = sign * 89.99;
        struct star beside = prepared(source);
        for (size_t m = 0; m < COUNT_OF(all_methods); m++) {
            struct moments a = in_frame(all_methods[m], &at, FRAME_GALACTIC);
            struct moments b = in_frame(all_methods[m], &beside, FRAME_GALACTIC);
            struct deviations off = deviations_from(&b, &a);
            for (int q = 0; q < QUANTITY_COUNT; q++)
                assert_near(off.of[q], 0, 1e-3);
        }
    }
}

TEST(full_correlation_is_possible_but_contradiction_is_not)
{
    struct source source = simulated(1, 0.05);
    memset(source.correlation, 0, sizeof source.correlation);
    source.correlation[correlation_index(INPUT_PMRA, INPUT_PMDEC)] = 1;
    struct star star = prepared(source);
    struct moments sampled = local_moments("mc5", &star, NULL);
    struct moments closed = local_moments("closed", &star, NULL);
    assert_near(moments_correlation(&sampled, OUTPUT_VX, OUTPUT_VY),
                moments_correlation(&closed, OUTPUT_VX, OUTPUT_VY), 0.01);

    source.correlation[correlation_index(INPUT_RA, INPUT_PMRA)] = 0.5;
    assert_int_equal(star_prepare(&source, 0, &star), DEFECT_CORRELATIONS);
    source.correlation[correlation_index(INPUT_RA, INPUT_PMDEC)] = 0.5;
    assert_int_equal(star_prepare(&source, 0, &star), DEFECT_NONE);
    source.correlation[correlation_index(INPUT_PMRA, INPUT_PMDEC)] = 1.001;
    assert_int_equal(star_prepare(&source, 0, &star), DEFECT_CORRELATIONS);
}

TEST(singular_correlations_survive_their_rounding)
{
    /* Five inputs made of two deviates, of which parallax and pmra are all but the same mix. */
    for (int id = 1; id <= 200; id++) {
        struct source source = simulated(id, 0.05);
        double angle[ASTROMETRIC_COUNT] = {id, 2 * id, 0, 0.01, 3 * id};
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = i + 1; j < ASTROMETRIC_COUNT; j++)
                source.correlation[correlation_index(i, j)] = cos(angle[i] - angle[j]);
        struct star star = prepared(source);
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = 0; j <= i; j++)
                assert_near(dot6(star.factor[i], star.factor[j]), cos(angle[i] - angle[j]), 1e-9);
    }
}

TEST(a_dominating_draw_is_flagged_and_ordinary_noise_is_not)
{
    for (int id = 1; id <= 20; id++) {
        struct star calm = prepared(simulated(id, 0.1)), wild = prepared(simulated(id, 0.4));
        assert_int_equal(local_moments("mc2", &calm, NULL).flags, 0);
        assert_int_equal(local_moments("mc5", &calm, NULL).flags, 0);
        assert_int_equal(local_moments("mc5", &wild, NULL).flags, FLAG_DOMINATED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_are_the_textbook_formulas_finite_differences),
        cmocka_unit_test(inverse_moments_match_sixty_digit_arithmetic),
        cmocka_unit_test(unscented_distance_is_three_point_gauss_hermite),
        cmocka_unit_test(a_method_gives_nothing_beyond_its_range),
        cmocka_unit_test(covariances_are_symmetric_and_positive_semidefinite),
        cmocka_unit_test(a_change_of_frame_keeps_lengths_and_traces),
        cmocka_unit_test(all_methods_converge_as_errors_shrink),
        cmocka_unit_test(the_closed_forms_speed_meets_monte_carlo_down_to_five_errors),
        cmocka_unit_test(a_speed_near_zero_comes_from_mc4),
        cmocka_unit_test(zero_errors_give_the_nominal_state_exactly),
        cmocka_unit_test(no_zero_is_negative_and_no_tiny_motion_overflows),
        cmocka_unit_test(a_pole_gives_what_its_neighbourhood_does),
        cmocka_unit_test(full_correlation_is_possible_but_contradiction_is_not),
        cmocka_unit_test(singular_correlations_survive_their_rounding),
        cmocka_unit_test(a_dominating_draw_is_flagged_and_ordinary_noise_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
