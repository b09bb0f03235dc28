#include "study/timing.h"

#include "base/clock.h"
#include "study/compare.h"
#include "study/pick.h"

#include <stdlib.h>

enum { LEAST_ROUNDS = 3, MOST_ROUNDS = 31 };
#define ROUND_SECONDS 0.004 /* far above the clock's own cost */
#define METHOD_SECONDS 0.4

struct bench {
    const struct study *study;
    struct source sources[BINS_MOST];
    size_t source_count, next;
    double methods_done, method_count;
    volatile double sink; /* so that no compiler drops the work */
};

static bool report(void *context, const char *task, double done, double total)
{
    (void)task, (void)done, (void)total;
    const struct bench *bench = context;
    struct error ignored;
    return progress_report(bench->study->progress, "timing", bench->methods_done,
                           bench->method_count, &ignored);
}

static bool propagate_next(struct bench *bench, struct method method, struct error *error)
{
    const struct study *study = bench->study;
    struct star star;
    star_prepare(&bench->sources[bench->next], 0, &star);
    bench->next = bench->next + 1 < bench->source_count ? bench->next + 1 : 0;

    struct moments local;
    struct sampler sampler = study_sampler(study);
    if (!propagate_watched(method, &star, &sampler, &(struct progress){report, bench}, &local,
                           error))
        return false;
    bench->sink = moments_in_frame(&local, &star, &study->frame).covariance[0][0];
    return true;
}

static bool time_round(struct bench *bench, struct method method, int64_t runs, double *seconds,
                       struct error *error)
{
    double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
    for (int64_t i = 0; i < runs; i++)
        if (!propagate_next(bench, method, error))
            return false;
    *seconds = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
    return progress_report(&(struct progress){report, bench}, NULL, 0, 0, error);
}

static bool time_method(struct bench *bench, struct method method, struct method_time *time,
                        struct error *error)
{
    double each[MOST_ROUNDS], spent = 0, seconds;
    int64_t runs = 1;
    size_t rounds = 0;
    time->runs = 0;
    while (rounds < LEAST_ROUNDS || (rounds < MOST_ROUNDS && spent < METHOD_SECONDS)) {
        if (!time_round(bench, method, runs, &seconds, error))
            return false;
        if (!rounds && seconds < ROUND_SECONDS) { /* which also warms the caches */
            runs *= 2;
            continue;
        }
        each[rounds++] = seconds / (double)runs;
        spent += seconds;
        time->runs += runs;
    }
    time->seconds = summary_of(each, rounds);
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
    bench->sources[bench->source_count++] = row.source;
    return true;
}

static bool gather_sources(struct bench *bench, const struct bins *bins, struct error *error)
{
    const struct study *study = bench->study;
    struct pick pick = {0};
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
    bench->method_count = (double)timing->methods.count;
    bool ok = gather_sources(bench, bins, error);
    for (size_t m = 0; ok && m < timing->methods.count; m++, bench->methods_done++)
        ok = time_method(bench, timing->methods.items[m], &timing->time[m], error);
    free(bench);
    return ok;
}
