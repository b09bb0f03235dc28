/* Monte Carlo as statistics, on every kernel that this processor runs. Seeds are fixed, and a limit
 * is five standard errors of theory. */
#include "base/array.h"
#include "estimate/jobs.h"
#include "propagate/kernel/lanes.h"
#include "stars.h"

#include <stdio.h>
#include <string.h>

static const struct kernel *kernel_of(void **state)
{
    const struct kernel *kernel = *state;
    if (!kernel->runs_here())
        skip();
    return kernel;
}

static const struct kernel *vector_kernel_of(void **state)
{
    const struct kernel *kernel = kernel_of(state);
    assert_non_null(kernel->lanes);
    return kernel;
}

static void check_normal_pair(const struct kernel *kernel, uint32_t radius_bits,
                              uint32_t angle_bits)
{
    double radius = sqrt(-2 * log((radius_bits + 0.5) * 0x1p-32));
    double angle = (int32_t)(angle_bits << 1) * 0x1p-32 * M_PI + (angle_bits >> 31) * M_PI;
    /* Next to a radius of 0, a float's rounding of U near 1 is all that shows. */
    double tolerance = 1.5e-6 * radius + fmin(6e-8 / radius, 4e-4);
    float pair[2];
    kernel->lanes->normal_pair(radius_bits, angle_bits, pair);
    assert_near(pair[0], radius * cos(angle), tolerance);
    assert_near(pair[1], radius * sin(angle), tolerance);
}

static void normals_are_box_mullers_out_to_the_last_bit(void **state)
{
    const struct kernel *kernel = vector_kernel_of(state);
    for (uint32_t bits = 0; bits < 2000; bits++) { /* radii from 6.76 down to 5.4, and from 0 up */
        check_normal_pair(kernel, bits, bits * 2654435761U);
        check_normal_pair(kernel, ~bits, bits * 2654435761U);
    }
    for (uint32_t i = 0; i < 100000; i++)
        check_normal_pair(kernel, (i * 2246822519U) >> (i % 24), i * 2654435761U);
    float pair[2];
    kernel->lanes->normal_pair(0, 0, pair);
    assert_true(pair[0] > 6.7);
}

/* A star so precise that each of six offsets is one normal deviate times its error. */
static struct star transparent_star(void)
{
    struct source source = simulated(1, 1e-9);
    memset(source.correlation, 0, sizeof source.correlation);
    source.value[INPUT_PMRA] = source.value[INPUT_PMDEC] = source.value[INPUT_RV] = 0;
    return prepared(source);
}

struct normal_tally {
    double count, power[STATE_COUNT][4], beyond[STATE_COUNT][2][4];
    double product[STATE_COUNT][STATE_COUNT], squares[STATE_COUNT][STATE_COUNT];
    double lagged[STATE_COUNT][2];
};

static void tally_normals(double (*z)[OUTPUT_COUNT], int count, struct normal_tally *tally)
{
    static const int lags[2] = {1, LANE_COUNT};
    for (int n = 0; n < count; n++, tally->count++) {
        for (int i = 0; i < STATE_COUNT; i++) {
            double x = z[n][i], power = 1;
            for (int p = 0; p < 4; p++) {
                tally->power[i][p] += power *= x;
                tally->beyond[i][x < 0][p] += fabs(x) > p + 1;
            }
            for (int j = 0; j < i; j++) {
                tally->product[i][j] += x * z[n][j];
                tally->squares[i][j] += (x * x - 1) * (z[n][j] * z[n][j] - 1);
            }
            for (int k = 0; k < 2; k++)
                tally->lagged[i][k] += x * z[(n + lags[k]) % count][i];
        }
    }
}

static void check_normals(const struct normal_tally *tally)
{
    static const double moment[4] = {0, 1, 0, 3}, its_variance[4] = {1, 2, 15, 96};
    double n = tally->count, limit = 5 / sqrt(n);
    for (int i = 0; i < STATE_COUNT; i++) {
        for (int p = 0; p < 4; p++) {
            double expected = n * erfc((p + 1) / M_SQRT2) / 2;
            assert_near(tally->power[i][p] / n, moment[p], limit * sqrt(its_variance[p]));
            assert_near(tally->beyond[i][0][p], expected, 5 * sqrt(expected));
            assert_near(tally->beyond[i][1][p], expected, 5 * sqrt(expected));
        }
        for (int j = 0; j < i; j++) {
            assert_near(tally->product[i][j] / n, 0, limit);
            assert_near(tally->squares[i][j] / n, 0, 2 * limit);
        }
        assert_near(tally->lagged[i][0] / n, 0, limit);
        assert_near(tally->lagged[i][1] / n, 0, limit);
    }
}

static bool keep_offsets(void *context, struct state_block *block)
{
    double(**next)[OUTPUT_COUNT] = context;
    for (int n = 0; n < block->count; n++, ++*next)
        for (int k = 0; k < OUTPUT_COUNT; k++)
            (**next)[k] = block->of[k][n];
    return true;
}

static void draw_offsets(const struct star *star, int64_t count, const struct sampler *sampler,
                         double (*offsets)[OUTPUT_COUNT], struct sums *sums)
{
    monte_carlo_sums(star, count, sampler, &(struct draw_sink){keep_offsets, &offsets}, sums);
}

static void six_inputs_are_independent_normals_with_the_right_tails(void **state)
{
    enum { COUNT = 100000, SEEDS = 20 };
    const struct kernel *kernel = kernel_of(state);
    struct star star = transparent_star();
    struct moments exact = local_moments("linear", &star, NULL);
    double(*offsets)[OUTPUT_COUNT] = calloc(COUNT, sizeof *offsets);
    struct normal_tally tally = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct sums sums;
        draw_offsets(&star, COUNT, &(struct sampler){kernel, seed}, offsets, &sums);
        for (int i = 0; i < STATE_COUNT; i++) {
            double error = moments_error(&exact, i);
            for (int n = 0; n < COUNT; n++)
                offsets[n][i] /= error;
        }
        tally_normals(offsets, COUNT, &tally);
    }
    free(offsets);
    check_normals(&tally);
}

static void negative_parallaxes_are_redrawn_at_the_gaussian_rate(void **state)
{
    const struct kernel *kernel = kernel_of(state);
    const double fractions[] = {3, 0.5, 0.25, 0.22}, samples[] = {1e4, 1e5, 2e6, 3e7};
    for (size_t i = 0; i < COUNT_OF(fractions) - !kernel->lanes; i++) {
        struct star star = prepared(simulated(2, fractions[i]));
        struct sums sums;
        monte_carlo_sums(&star, (int64_t)samples[i], &(struct sampler){kernel, 1}, NULL, &sums);
        double chance = erfc(1 / fractions[i] / M_SQRT2) / 2;
        double expected = samples[i] * chance / (1 - chance);
        assert_near((double)sums.redrawn, expected, 5 * sqrt(expected / (1 - chance)));
        assert_true(sums.weight == samples[i] && isfinite(sums.r_squares));
    }
}

static void sums_are_those_of_exactly_the_samples_asked_for(void **state)
{
    const struct kernel *kernel = kernel_of(state);
    const int counts[] = {2, 3, 15, 17, 100, 257, 4097, CHUNK_SAMPLES + 1};
    struct star star = prepared(simulated(3, 0.6));
    double r = 1000 / star.value[INPUT_PARALLAX];
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        double(*offsets)[OUTPUT_COUNT] = calloc((size_t)counts[c] + 1, sizeof *offsets);
        struct sums sums, again = {0};
        draw_offsets(&star, counts[c], &(struct sampler){kernel, 1}, offsets, &sums);
        assert_true(offsets[counts[c]][OUTPUT_VZ] == 0);
        for (int n = 0; n < counts[c]; n++) {
            assert_true(offsets[n][OUTPUT_VZ] != 0 && r + offsets[n][OUTPUT_R] > 0);
            sums_add_offset(&again, offsets[n], 1);
        }
        for (int i = 0; i < STATE_COUNT; i++) {
            double scale = sqrt(again.products[i][i]);
            assert_near(sums.first[i], again.first[i], 1e-5 * scale);
            for (int j = 0; j <= i; j++)
                assert_near(sums.products[i][j], again.products[i][j],
                            1e-5 * scale * sqrt(again.products[j][j]));
        }
        assert_near(sums.vt_squares, again.vt_squares, 1e-5 * again.vt_squares);
        assert_near(sums.farthest_pc, again.farthest_pc, 0.01 * again.farthest_pc);
        free(offsets);
    }
}

/* How far a mean lies from the closed form's, in its own standard errors. */
static double score_of_mean(const struct star *star, int64_t samples, struct sampler sampler,
                            enum output output)
{
    struct moments exact = local_moments("closed", star, NULL), sampled;
    method_propagate(method_monte_carlo(samples), star, &sampler, &sampled);
    return (sampled.mean[output] - exact.mean[output]) / moments_error(&exact, output) *
           sqrt((double)samples);
}

static void means_scatter_as_one_over_root_n(void **state)
{
    const struct kernel *kernel = kernel_of(state);
    for (int64_t samples = 100; samples <= 100000; samples *= 10) {
        int runs = samples == 100000 ? (kernel->lanes ? 100 : 20) : 300;
        double sum = 0, squares = 0;
        for (int id = 1; id <= runs; id++) {
            struct star star = prepared(simulated(id, 0.12));
            double score =
                score_of_mean(&star, samples, (struct sampler){kernel, 1}, id % OUTPUT_COUNT);
            sum += score;
            squares += score * score;
        }
        assert_near(sum / runs, 0, 5 / sqrt(runs));
        assert_near(squares / runs, 1, 5 * sqrt(2.0 / runs));
    }
}

static void errors_scatter_as_one_over_root_two_n(void **state)
{
    enum { RUNS = 1000 };
    double sum = 0, squares = 0;
    for (int id = 1; id <= RUNS; id++) {
        struct star star = prepared(simulated(id, 1e-4));
        struct moments exact = local_moments("closed", &star, NULL);
        struct moments sampled = local_moments("mc3", &star, kernel_of(state));
        enum output output = id % STATE_COUNT;
        double score =
            (moments_error(&sampled, output) / moments_error(&exact, output) - 1) * sqrt(2000);
        sum += score;
        squares += score * score;
    }
    assert_near(sum / RUNS, 0, 5 / sqrt(RUNS));
    assert_near(squares / RUNS, 1, 5 * sqrt(2.0 / RUNS));
}

static void stars_seeds_and_counts_share_no_draws(void **state)
{
    enum { RUNS = 1000, SAMPLES = 160 };
    const struct kernel *kernel = kernel_of(state);
    struct star star = prepared(simulated(4, 0.05));
    double shared[5] = {0};
    for (int run = 0; run < RUNS; run++) {
        struct star next = star, far = star;
        star.id = 2 * run + 1;
        next.id = star.id + 1;
        far.id = star.id + (1LL << 40);
        struct sampler usual = {kernel, 1};
        double score = score_of_mean(&star, SAMPLES, usual, OUTPUT_R);
        shared[0] += score * score_of_mean(&next, SAMPLES, usual, OUTPUT_R);
        shared[1] += score * score_of_mean(&far, SAMPLES, usual, OUTPUT_R);
        shared[2] += score * score_of_mean(&star, SAMPLES, (struct sampler){kernel, 2}, OUTPUT_R);
        shared[3] += score * score_of_mean(&star, SAMPLES,
                                           (struct sampler){kernel, 1 + (1ULL << 32)}, OUTPUT_R);
        shared[4] += score * score_of_mean(&star, SAMPLES + 16, usual, OUTPUT_R);
    }
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        assert_near(shared[i] / RUNS, 0, 5 / sqrt(RUNS));
}

/* Each leans on a term that is negligible for most stars. */
static struct star awkward_star(int which)
{
    struct source source = simulated(10 + which, which == 0 ? 0.12 : 0.02);
    if (which == 1) /* a proper motion within its errors of zero */
        source.value[INPUT_PMRA] = source.value[INPUT_PMDEC] = source.error[INPUT_PMRA];
    if (which == 2) { /* precise to a part in a million */
        source.value[INPUT_PMRA] = 1e4;
        source.error[INPUT_PARALLAX] *= 5e-5;
    }
    if (which >= 3) { /* only the position errors tilt the velocity */
        source.error[INPUT_PARALLAX] = source.error[INPUT_RV] = 0;
        source.error[INPUT_PMRA] = source.error[INPUT_PMDEC] = 0;
        source.error[INPUT_RA] = source.error[INPUT_DEC] = 100;
        source.value[INPUT_DEC] = which == 3 ? 80 : -20;
    }
    return prepared(source);
}

static void check_agreement(const struct moments *a, const struct moments *b, double noise)
{
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        double error = moments_error(b, i), rounding = 1e-14 * fabs(b->mean[i]);
        assert_near(a->mean[i], b->mean[i], noise * error + rounding);
        assert_near(moments_error(a, i), error, noise * error + rounding);
        for (int j = 0; j < i && i < STATE_COUNT; j++)
            assert_near(moments_correlation(a, i, j), moments_correlation(b, i, j), noise);
    }
}

static void it_agrees_with_the_plain_kernel(void **state)
{
    const struct kernel *kernel = vector_kernel_of(state);
    for (int which = 0; which < 5; which++) {
        struct star star = awkward_star(which);
        assert_true(kernel_is_vector(kernel, &star));
        struct moments vector = local_moments("mc6", &star, kernel);
        struct moments plain = local_moments("mc:200000", &star, &kernels[kernel_count - 1]);
        /* First order in the position errors leaves r (1 − cos 100 mas) out of z. */
        if (which >= 3) {
            assert_near(plain.mean[OUTPUT_Z], vector.mean[OUTPUT_Z], 1e-12 * plain.mean[OUTPUT_Z]);
            plain.mean[OUTPUT_Z] = vector.mean[OUTPUT_Z];
            for (int i = 0; i < STATE_COUNT; i++)
                plain.covariance[i][OUTPUT_Z] = plain.covariance[OUTPUT_Z][i] = 0;
        }
        check_agreement(&vector, &plain, 5 * sqrt(1 / 1e6 + 1 / 2e5));
    }
}

static void it_differs_from_the_baseline_only_by_rounding(void **state)
{
    struct error error;
    for (int which = 0; which < 5; which++) {
        struct star star = awkward_star(which);
        struct moments own = local_moments("mc:70001", &star, vector_kernel_of(state));
        struct moments baseline = local_moments("mc:70001", &star, kernel_find("baseline", &error));
        check_agreement(&own, &baseline, 2e-6);
    }
}

/* About zero, and with equal errors, |μ| has Rayleigh's distribution. */
static void vt_is_right_however_small_the_motion(void **state)
{
    const struct kernel *kernel = kernel_of(state);
    for (int digits = 1; digits <= 41; digits += 4) {
        struct source source = {
            .value = {[INPUT_RA] = 10, [INPUT_DEC] = 20, [INPUT_PARALLAX] = 2, [INPUT_RV] = 30},
            .error = {[INPUT_RA] = 0.1, [INPUT_DEC] = 0.1, [INPUT_RV] = 1},
        };
        source.error[INPUT_PMRA] = source.error[INPUT_PMDEC] = pow(10, -digits);
        struct star star = prepared(source);
        struct moments moments = local_moments("mc4", &star, kernel);
        double scale = 4.74047 * pow(10, -digits) / 2, error = scale * sqrt(2 - M_PI / 2);
        assert_near(moments.mean[OUTPUT_VT], scale * sqrt(M_PI / 2), 5 * error / sqrt(1e4));
        assert_near(moments_error(&moments, OUTPUT_VT), error, 5 * error * sqrt(2.245 / 4e4));
    }
}

static void threads_and_order_change_no_bit(void **state)
{
    enum { JOBS = 6 };
    const int64_t samples[JOBS] = {100, 400000, 1000, 70000, 2, 600000};
    struct star stars[JOBS];
    struct job forward[JOBS], backward[JOBS];
    struct recipe recipes[JOBS];
    struct estimate estimates[2][JOBS];
    const struct kernel *kernel = kernel_of(state);
    struct frame frame = frame_make(FRAME_EQUATORIAL, NULL);
    struct galaxy galaxy = galaxy_default();
    for (int i = 0; i < JOBS; i++) {
        stars[i] = prepared(simulated(i + 1, 0.3));
        recipes[i] = recipe_make(method_monte_carlo(samples[i]), &(struct axis_list){0}, &frame,
                                 &galaxy, &(struct sampler){kernel, 3});
        job_start(&forward[i], &stars[i], &recipes[i], &estimates[0][i]);
        job_start(&backward[JOBS - 1 - i], &stars[i], &recipes[i], &estimates[1][i]);
    }
    struct error error;
    assert_true(jobs_run(forward, JOBS, 1, NULL, &error));
    assert_true(jobs_run(backward, JOBS, 5, NULL, &error));
    for (int i = 0; i < JOBS; i++) {
        struct moments alone;
        method_propagate(recipes[i].method, &stars[i], &(struct sampler){kernel, 3}, &alone);
        assert_memory_equal(&forward[i].moments, &alone, offsetof(struct moments, flags));
        assert_memory_equal(&backward[JOBS - 1 - i].moments, &alone,
                            offsetof(struct moments, flags));
    }
}

/* An argument names the one kernel to test. */
int main(int argc, char **argv)
{
    const struct CMUnitTest for_all[] = {
        cmocka_unit_test(six_inputs_are_independent_normals_with_the_right_tails),
        cmocka_unit_test(negative_parallaxes_are_redrawn_at_the_gaussian_rate),
        cmocka_unit_test(sums_are_those_of_exactly_the_samples_asked_for),
        cmocka_unit_test(means_scatter_as_one_over_root_n),
        cmocka_unit_test(errors_scatter_as_one_over_root_two_n),
        cmocka_unit_test(stars_seeds_and_counts_share_no_draws),
        cmocka_unit_test(vt_is_right_however_small_the_motion),
        cmocka_unit_test(threads_and_order_change_no_bit),
        /* From here on, for vector kernels; and the last, for those that are not the baseline. */
        cmocka_unit_test(normals_are_box_mullers_out_to_the_last_bit),
        cmocka_unit_test(it_agrees_with_the_plain_kernel),
        cmocka_unit_test(it_differs_from_the_baseline_only_by_rounding),
    };
    struct error error;
    if (argc > 1 && !kernel_find(argv[1], &error)) {
        puts(error.message);
        return 1;
    }
    int failed = 0;
    for (const struct kernel *kernel = kernels; kernel < kernels + kernel_count; kernel++) {
        if (argc > 1 && strcmp(argv[1], kernel->name) != 0)
            continue;
        struct CMUnitTest tests[COUNT_OF(for_all)];
        size_t count = COUNT_OF(for_all) - (!kernel->lanes ? 3 : kernel->lanes == &lanes_baseline);
        for (size_t i = 0; i < count; i++) {
            tests[i] = for_all[i];
            tests[i].initial_state = (void *)kernel;
        }
        printf("# the %s kernel\n", kernel->name);
        failed += _cmocka_run_group_tests(kernel->name, tests, count, NULL, NULL);
    }
    return failed;
}
