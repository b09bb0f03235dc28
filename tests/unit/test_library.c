/* The shared library as a guest in someone else's process. */
#include "base/array.h"
#include "base/random.h"
#include "public/gaiaprop.h"
#include "unit.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STARS = 60, COLUMNS = 10, AXES = 4 };

struct table {
    double cells[COLUMNS][STARS];
    gaiaprop_column columns[COLUMNS];
    gaiaprop_sources sources;
};

struct outcome {
    gaiaprop_value values[STARS][AXES];
    uint64_t flags[STARS];
    gaiaprop_status status;
};

static void make_table(struct table *table)
{
    static const char *const names[COLUMNS] = {
        "ra",         "dec",   "parallax",    "parallax_error",  "pmra",
        "pmra_error", "pmdec", "pmdec_error", "radial_velocity", "radial_velocity_error"};
    static const double values[COLUMNS] = {30, 40, 2, 0.1, 5, 0.03, -7, 0.03, 20, 1};
    for (int i = 0; i < COLUMNS; i++) {
        for (int star = 0; star < STARS; star++)
            table->cells[i][star] = values[i] * (1 + star / 100.0);
        table->columns[i] = (gaiaprop_column){names[i], table->cells[i]};
    }
    table->sources = (gaiaprop_sources){STARS, NULL, COLUMNS, table->columns};
}

static void *derive_on_three_threads(void *context)
{
    struct outcome *outcome = context;
    struct table table;
    make_table(&table);
    gaiaprop_options *options = gaiaprop_options_new();
    gaiaprop_options_set(options, "threads", "3", NULL);
    gaiaprop_options_set(options, "prior", "galaxy", NULL);
    outcome->status =
        gaiaprop_derive(options, &table.sources, outcome->values[0], NULL, outcome->flags, NULL);
    gaiaprop_options_free(options);
    return NULL;
}

static bool same(const struct outcome *a, const struct outcome *b)
{
    bool equal = a->status == GAIAPROP_OK && b->status == GAIAPROP_OK;
    for (int star = 0; star < STARS; star++)
        for (int axis = 0; axis < AXES; axis++)
            equal &= a->values[star][axis].median == b->values[star][axis].median;
    return equal;
}

TEST(philox_gives_the_published_answers)
{
    /* Counter, key and result, from the authors' file kat_vectors. */
    static const uint64_t known[][10] = {
        {0, 0, 0, 0, 0, 0, 0x16554d9eca36314c, 0xdb20fe9d672d0fdc, 0xd7e772cee186176b,
         0x7e68b68aec7ba23b},
        {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, 0x87b092c3013fe90b,
         0x438c3c67be8d0224, 0x9cc7d7c69cd777b6, 0xa09caebf594f0ba0},
        {0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89,
         0x452821e638d01377, 0xbe5466cf34e90c6c, 0xa528f45403e61d95, 0x38c72dbd566e9788,
         0xa5a1610e72fd18b5, 0x57bd43b5e52b7fe6},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        uint64_t words[4];
        philox(known[i], known[i] + 4, words);
        assert_memory_equal(words, known[i] + 6, sizeof words);
    }
}

TEST(several_threads_may_call_at_once)
{
    struct outcome alone, together[4];
    pthread_t threads[COUNT_OF(together)];
    for (size_t i = 0; i < COUNT_OF(together); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, derive_on_three_threads, &together[i]),
                         0);
    derive_on_three_threads(&alone);
    for (size_t i = 0; i < COUNT_OF(together); i++) {
        pthread_join(threads[i], NULL);
        assert_true(same(&alone, &together[i]));
    }
}

TEST(a_child_works_after_the_parent_has_used_threads)
{
    struct outcome parent, child;
    derive_on_three_threads(&parent);
    pid_t pid = fork();
    if (pid == 0) {
        alarm(60);
        derive_on_three_threads(&child);
        _exit(!same(&parent, &child));
    }
    int status;
    assert_int_equal(waitpid(pid, &status, 0), pid);
    assert_int_equal(status, 0);
}

static int gsl_errors;

static void count_gsl_error(const char *reason, const char *file, int line, int code)
{
    (void)reason, (void)file, (void)line, (void)code;
    gsl_errors++;
}

/* GSL's default handler would abort the caller's program. */
TEST(extreme_values_never_reach_gsls_handler_and_signals_stay)
{
    static const double extremes[] = {0,   -1,   1e-300, 1e-11, 1e-5,     90,
                                      1e5, 9e11, -9e11,  1e300, INFINITY, NAN};
    static const char *const priors[] = {"none", "galaxy", "edsd:10", "ggd:1e-6,0.2,8"};
    static const char *const methods[] = {"closed", "second", "unscented", "mc2", "auto"};
    gsl_error_handler_t *before = gsl_set_error_handler(count_gsl_error);
    sigset_t mask;
    for (size_t trial = 0; trial < COUNT_OF(priors) * COUNT_OF(methods); trial++) {
        struct table table;
        make_table(&table);
        for (uint64_t star = 0; star < STARS; star++) {
            uint64_t random[4];
            random_block(&(struct random_key){.seed = trial}, RANDOM_PICK, star, random);
            table.cells[2 + random[0] % 2][star] = extremes[random[1] % COUNT_OF(extremes)];
            table.cells[random[2] % COLUMNS][star] = extremes[random[3] % COUNT_OF(extremes)];
        }
        gaiaprop_options *options = gaiaprop_options_new();
        struct outcome outcome;
        assert_int_equal(
            gaiaprop_options_set(options, "prior", priors[trial % COUNT_OF(priors)], NULL),
            GAIAPROP_OK);
        assert_int_equal(
            gaiaprop_options_set(options, "method", methods[trial / COUNT_OF(priors)], NULL),
            GAIAPROP_OK);
        assert_int_equal(gaiaprop_options_set(options, "axes", "r,vt,u,vphi_cyl", NULL),
                         GAIAPROP_OK);
        assert_int_equal(
            gaiaprop_derive(options, &table.sources, outcome.values[0], NULL, outcome.flags, NULL),
            GAIAPROP_OK);
        gaiaprop_options_free(options);
    }
    assert_int_equal(gsl_errors, 0);
    assert_ptr_equal(gsl_set_error_handler(before), count_gsl_error);
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    assert_false(sigismember(&mask, SIGINT));
}

TEST(failures_are_returned_with_their_cause)
{
    struct table table;
    struct outcome outcome;
    gaiaprop_error error;
    make_table(&table);
    gaiaprop_options *options = gaiaprop_options_new();
    assert_int_equal(gaiaprop_options_set(options, "axes", "u,nonsense", &error), GAIAPROP_INVALID);
    assert_non_null(strstr(error.message, "nonsense"));
    assert_string_equal(gaiaprop_axis_name(options, 0, NULL), "r");
    assert_int_equal(gaiaprop_options_set(options, "prior", "table:/no/such", &error),
                     GAIAPROP_FAILED);
    assert_int_equal(gaiaprop_derive(options, &table.sources, NULL, NULL, NULL, &error),
                     GAIAPROP_INVALID);

    gaiaprop_options_cancel(options);
    assert_int_equal(
        gaiaprop_derive(options, &table.sources, outcome.values[0], NULL, outcome.flags, &error),
        GAIAPROP_CANCELLED);
    gaiaprop_options_free(options);

    table.columns[4].name = "pm_ra";
    assert_int_equal(
        gaiaprop_derive(NULL, &table.sources, outcome.values[0], NULL, outcome.flags, &error),
        GAIAPROP_INVALID);
    assert_non_null(strstr(error.message, "pm_ra"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(philox_gives_the_published_answers),
        cmocka_unit_test(several_threads_may_call_at_once),
        cmocka_unit_test(a_child_works_after_the_parent_has_used_threads),
        cmocka_unit_test(extreme_values_never_reach_gsls_handler_and_signals_stay),
        cmocka_unit_test(failures_are_returned_with_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
