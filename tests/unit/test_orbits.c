/* Each vector integrator against the plain one, and the checks that flag an orbit. */
#include "astro/flags.h"
#include "base/array.h"
#include "dynamics/plain.h"
#include "unit.h"

#include <gsl/gsl_errno.h>

enum { MOST = 70 }; /* more than a batch, and no multiple of a vector's width */

static const double sun[6] = {-8277, 0, 20.8, 9.3, 251.5, 8.59};

struct block {
    int count;
    double state[MOST][6], value[3][MOST];
};

/* The nominal state is the Sun's, so the step is not chosen to suit the block. */
static unsigned follow(const struct kernel *kernel, int potential, double myr, bool encounters,
                       struct block *block)
{
    double columns[6][MOST], *values[3] = {block->value[0], block->value[1], block->value[2]};
    struct orbit_task task = {potential_at(potential), kernel, myr, sun, .count = block->count};
    for (int k = 0; k < 6; k++) {
        for (int n = 0; n < block->count; n++)
            columns[k][n] = block->state[n][k];
        task.states[k] = columns[k];
    }
    struct step_choice choice = {0};
    return encounters ? orbit_encounters(&task, &choice, sun, values)
                      : orbit_extents(&task, &choice, values);
}

/* Evenly spread from −1 to 1, by the multiples of an irrational number. */
static double spread(int n, int component)
{
    static const double primes[6] = {2, 3, 5, 7, 11, 13};
    return 2 * fmod((n + 1) * sqrt(primes[component]), 1) - 1;
}

static struct block near_sun(int count, double reach_pc, double speed_kms)
{
    struct block block = {.count = count};
    for (int n = 0; n < count; n++)
        for (int k = 0; k < 6; k++)
            block.state[n][k] = sun[k] + spread(n, k) * (k < 3 ? reach_pc : speed_kms);
    return block;
}

#define FOR_EACH_KERNEL                                                                    \
    for (const struct kernel *kernel = kernels; kernel < kernels + kernel_count; kernel++) \
        if (kernel->runs_here())

static const struct kernel *plain(void)
{
    return &kernels[kernel_count - 1];
}

/* The values are from tests/reference/orbits.py. */
TEST(the_sun_has_its_known_orbit)
{
    FOR_EACH_KERNEL
    {
        struct block block = near_sun(1, 0, 0);
        double share = kernel == plain() ? 5e-7 : 1e-4;
        assert_int_equal(follow(kernel, POTENTIAL_MW2022, 1000, false, &block), 0);
        assert_near(block.value[EXTENT_PERI][0], 8244.7128, 8244 * share);
        assert_near(block.value[EXTENT_APO][0], 10227.1318, 10227 * share);
        assert_near(block.value[EXTENT_ZMAX][0], 128.9407, 128 * share);
    }
}

static void assert_kernels_agree(int potential, double myr, bool encounters, struct block *exact,
                                 double share)
{
    unsigned flags = follow(plain(), potential, myr, encounters, exact);
    assert_false(flags & FLAG_UNRESOLVED_ORBIT);
    FOR_EACH_KERNEL
    {
        struct block block = *exact;
        if (kernel != plain())
            assert_int_equal(follow(kernel, potential, myr, encounters, &block), flags);
        for (int k = 0; k < 3; k++)
            for (int n = 0; n < block.count; n++)
                assert_near(block.value[k][n], exact->value[k][n],
                            share * fabs(exact->value[k][n]));
    }
}

TEST(extents_agree_forward_and_backward)
{
    struct block block = near_sun(MOST, 3000, 120);
    assert_kernels_agree(POTENTIAL_MW2022, 1000, false, &block, 3e-4);
    assert_kernels_agree(POTENTIAL_MW2014, -300, false, &block, 3e-4);
}

TEST(encounters_agree_reached_or_not)
{
    struct block block = near_sun(MOST, 300, 40);
    assert_kernels_agree(POTENTIAL_MW2022, 1000, true, &block, 1e-6);
    assert_kernels_agree(POTENTIAL_MW2014, -2, true, &block, 1e-6);
    assert_int_equal(follow(plain(), POTENTIAL_MW2014, -2, true, &block), FLAG_NOT_REACHED);
}

TEST(a_plunging_draw_is_right_or_flagged)
{
    int flagged = 0, right = 0;
    for (int n = 0; n < 40; n++) {
        struct block block = {
            .count = 1,
            .state = {{-2000 + 1000 * spread(n, 0), 0, 600 * spread(n, 2), 150 * spread(n, 3),
                       25 * spread(n, 4), 80 * spread(n, 5)}}};
        double exact[EXTENT_COUNT];
        plain_extents(potential_at(POTENTIAL_MW2022), block.state[0], 1000 * TIME_PER_MYR,
                      PLAIN_TOLERANCE, exact);
        if (follow(kernel_find("auto", NULL), POTENTIAL_MW2022, 1000, false, &block)) {
            flagged++;
            continue;
        }
        right++;
        for (int k = 0; k < EXTENT_COUNT; k++)
            assert_near(block.value[k][0], exact[k], 1e-2 * exact[k]);
    }
    assert_true(flagged > 0 && right > flagged);
}

TEST(extreme_states_end_with_numbers)
{
    static const struct {
        double state[6];
        unsigned flags; /* beside FLAG_UNRESOLVED_ORBIT */
    } cases[] = {
        {{0, 0, 0, 0, 0, 0}, 0},
        {{-8000, 0, 0, 0, 0, 0}, 0}, /* falls through the very centre */
        {{0, 0, 500, 0, 0, 0}, 0},
        {{-8000, 0, 0, 0, 900, 0}, FLAG_UNBOUND},
        {{1e11, 0, 1e10, 0, 1e9, 0}, FLAG_UNBOUND}, /* a draw whose parallax is nearly zero */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        FOR_EACH_KERNEL
        {
            struct block block = {.count = 1};
            for (int k = 0; k < 6; k++)
                block.state[0][k] = cases[i].state[k];
            for (int encounters = 0; encounters < 2; encounters++) {
                unsigned flags = follow(kernel, POTENTIAL_MW2022, 100, encounters, &block);
                if (!encounters)
                    assert_int_equal(flags & ~(unsigned)FLAG_UNRESOLVED_ORBIT, cases[i].flags);
                for (int k = 0; k < 3; k++)
                    assert_true(isfinite(block.value[k][0]));
            }
        }
    }
}

/* The handler belongs to the program that uses the library, so no call may reach it. */
static void refuse_gsl_error(const char *reason, const char *file, int line, int code)
{
    fail_msg("GSL error %d at %s:%d: %s", code, file, line, reason);
}

int main(void)
{
    gsl_set_error_handler(refuse_gsl_error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sun_has_its_known_orbit),
        cmocka_unit_test(extents_agree_forward_and_backward),
        cmocka_unit_test(encounters_agree_reached_or_not),
        cmocka_unit_test(a_plunging_draw_is_right_or_flagged),
        cmocka_unit_test(extreme_states_end_with_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
