#include "study/compare/timing.h"

#include "base/clock.h"
#include "study/compare/compare.h"
#include "study/compare/judge.h"
#include "study/compare/pick.h"

#include <stdlib.h>

enum { LEAST_ROUNDS = 3, MOST_ROUNDS = 31 };
#define ROUND_SECONDS 0.004 /* far above the clock's own cost */
#define METHOD_SECONDS 0.4

/* One method's rounds so far. */
struct rounds {
    struct method method;
    int64_t runs; /* in each */
    size_t count;
    const struct source *sources[BINS_MOST]; /* those that the method has a result for */
    size_t source_count, next_source;
    double seconds_each[MOST_ROUNDS], spent;
};

struct bench {
    const struct study *study;
    struct recipe recipe;
    struct source sources[BINS_MOST];
    size_t source_count;
    struct rounds rounds[METHODS_MOST];
    double done;          /* the share of the work, 0 to 1 */
    volatile double sink; /* so that no compiler drops the work */
};

static bool report(void *context, const char *task, double done, double total)
{
    (void)task, (void)done, (void)total;
    const struct bench *bench = context;
    struct error ignored;
    return progress_report(bench->study->progress, "timing", bench->done, 1, &ignored);
}

/* `answered` tells whether the method had a result. */
static bool propagate(struct bench *bench, struct method method, const struct source *source,
                      bool *answered, struct error *error)
{
    const struct study *study = bench->study;
    const struct progress progress = {report, bench};
    struct star star;
    *answered = false;
    if (star_prepare_under(source, 0, method_honours_prior(method) ? &study->prior : NULL, &star))
        return true;

    bench->recipe.method = method;
    if (bench->recipe.axes.count) {
        struct estimate estimate;
        if (!estimate_star(&star, &bench->recipe, &progress, &estimate, error))
            return false;
        *answered = estimate_is_complete(&estimate, &bench->recipe.axes, &star);
        return true;
    }
    struct moments local;
    if (!estimate_moments(&star, &bench->recipe, &progress, &local, NULL, error))
        return false;
    bench->sink = moments_in_frame(&local, &star, &study->frame).covariance[0][0];
    *answered = !isnan(local.mean[OUTPUT_X]);
    return true;
}

static bool propagate_next(struct bench *bench, struct rounds *rounds, struct error *error)
{
    const struct source *source = rounds->sources[rounds->next_source];
    if (++rounds->next_source == rounds->source_count)
        rounds->next_source = 0;
    bool answered;
    return propagate(bench, rounds->method, source, &answered, error);
}

/* The first round is doubled until it is long enough, which also warms the caches. */
static bool time_round(struct bench *bench, struct rounds *rounds, struct error *error)
{
    double seconds;
    for (;; rounds->runs *= 2) {
        double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
        for (int64_t i = 0; i < rounds->runs; i++)
            if (!propagate_next(bench, rounds, error))
                return false;
        seconds = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
        if (rounds->count || seconds >= ROUND_SECONDS)
            break;
    }
    rounds->seconds_each[rounds->count++] = seconds / (double)rounds->runs;
    rounds->spent += seconds;
    return progress_report(bench->study->progress, "timing", bench->done, 1, error);
}

/* Slow methods get fewer rounds, spread evenly over the turns. */
static bool is_due(const struct rounds *rounds, int turn)
{
    double elapsed = (double)turn / (MOST_ROUNDS - 1);
    return rounds->source_count && (rounds->spent <= elapsed * METHOD_SECONDS ||
                                    (double)rounds->count <= elapsed * (LEAST_ROUNDS - 1));
}

/* A refusal takes no time, and would pass for speed. Whether Monte Carlo has a result does not
 * depend on its count of draws. */
static bool find_answered(struct bench *bench, struct rounds *rounds, struct error *error)
{
    struct method trial = rounds->method.analytic ? rounds->method : method_monte_carlo(2);
    for (size_t i = 0; i < bench->source_count; i++) {
        bool answered;
        if (!propagate(bench, trial, &bench->sources[i], &answered, error))
            return false;
        if (answered)
            rounds->sources[rounds->source_count++] = &bench->sources[i];
    }
    return true;
}

/* The methods take turns, so that a machine whose speed drifts still gives fair ratios. */
static bool time_methods(struct bench *bench, struct timing *timing, struct error *error)
{
    size_t count = timing->methods.count;
    timing->stars = (int64_t)bench->source_count;
    for (size_t m = 0; m < count; m++) {
        bench->rounds[m] = (struct rounds){.method = timing->methods.items[m], .runs = 1};
        if (!find_answered(bench, &bench->rounds[m], error))
            return false;
    }
    for (int turn = 0; turn < MOST_ROUNDS; turn++) {
        bench->done = (double)turn / MOST_ROUNDS;
        for (size_t m = 0; m < count; m++)
            if (is_due(&bench->rounds[m], turn) && !time_round(bench, &bench->rounds[m], error))
                return false;
    }
    for (size_t m = 0; m < count; m++) {
        struct rounds *rounds = &bench->rounds[m];
        timing->time[m].stars = (int64_t)rounds->source_count;
        timing->time[m].runs = rounds->runs * (int64_t)rounds->count;
        timing->time[m].seconds = summary_of(rounds->seconds_each, rounds->count);
    }
    return true;
}

/* With its corrected values, so that it stays usable without the corrections. */
static bool add_source(struct bench *bench, struct cursor *by_id, int64_t id, struct error *error)
{
    struct source_row row;
    struct star star;
    if (!study_fetch(bench->study, by_id, id, &row, error))
        return false;
    study_prepare(bench->study, &row.source, &star);
    row.source.value[INPUT_PARALLAX] = star.value[INPUT_PARALLAX];
    row.source.error[INPUT_PARALLAX] = star.error[INPUT_PARALLAX];
    bench->sources[bench->source_count++] = row.source;
    return true;
}

static bool gather_sources(struct bench *bench, const struct bins *bins, struct error *error)
{
    const struct study *study = bench->study;
    struct pick pick = {.axes = &bench->recipe.axes};
    struct cursor *by_id = NULL;
    bool ok = pick_stars(study, bins, BINS_MOST / bins->count, &pick, error) &&
              pick_check_any(study, bins, &pick, error) &&
              (by_id = cursor_open_by_id(study->workspace, &study->sample, error));
    /* The bins take turns, so that even a few runs meet several. */
    for (size_t place = 0; place < BINS_MOST; place++)
        for (int i = 0; ok && i < bins->count; i++)
            if (place < pick.bin[i].count)
                ok = add_source(bench, by_id, pick.bin[i].stars[place].id, error);
    cursor_close(by_id);
    pick_free(&pick);
    return ok;
}

bool timing_measure(const struct study *study, const struct bins *bins, struct timing *timing,
                    struct error *error)
{
    struct bench *bench = calloc(1, sizeof *bench);
    if (!bench)
        return memory_failure(error);
    bench->study = study;
    bench->recipe = study_recipe(study, METHOD_CLOSED, &timing->axes);
    bool ok = gather_sources(bench, bins, error) && time_methods(bench, timing, error);
    free(bench);
    return ok;
}

bool timing_of_run(const struct study *study, const struct run *run, struct timing *timing,
                   struct error *error)
{
    struct study binned = *study;
    binned.has_what_if &= !run->keeps_reference;
    timing->methods = run->methods;
    timing->axes = run->axes;
    return timing_measure(&binned, &run->bins, timing, error);
}
