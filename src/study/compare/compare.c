#include "study/compare/compare.h"

#include "base/clock.h"
#include "study/batch.h"
#include "study/compare/pick.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

struct comparing {
    struct study *study;
    struct run *run;
    struct compare_observer observer;
    size_t reference; /* its place among the methods that are run */
    struct cursor *by_id;
    struct batch *batch;
    struct deviations *deviations; /* of the present bin, star by star */
    double *values;                /* room for one of each of its stars */
    struct census flags;
};

struct summary summary_of(double *values, size_t count)
{
    if (!count)
        return (struct summary){0, NAN, NAN, NAN, NAN};
    gsl_sort(values, 1, count);
    return (struct summary){
        .count = (int64_t)count,
        .mean = gsl_stats_mean(values, 1, count),
        .p16 = gsl_stats_quantile_from_sorted_data(values, 1, count, 0.16),
        .median = gsl_stats_quantile_from_sorted_data(values, 1, count, 0.5),
        .p84 = gsl_stats_quantile_from_sorted_data(values, 1, count, 0.84),
    };
}

static bool take_star(void *context, const struct star_results *results, struct error *error)
{
    struct comparing *comparing = context;
    const struct run *run = comparing->run;
    struct run_bin *bin = &run->bin[run->finished_bins];
    const struct moments *reference = &results->moments[comparing->reference];
    struct deviations *deviations = comparing->deviations + bin->used * run->methods.count;
    unsigned flags = reference->flags;
    for (size_t m = 0; m < run->methods.count; m++) {
        deviations[m] = deviations_from(reference, &results->moments[m]);
        flags |= results->moments[m].flags;
    }
    bin->used++;
    bin->dominated += (reference->flags & FLAG_DOMINATED) != 0;
    bin->redrawn += results->jobs[comparing->reference].redrawn;
    census_add_flags(&comparing->flags, flags);

    const struct compare_observer *observer = &comparing->observer;
    return !observer->star_done || observer->star_done(observer->context, results->star, deviations,
                                                       reference->flags & FLAG_DOMINATED, error);
}

static void summarise_bin(struct comparing *comparing, struct run_bin *bin)
{
    size_t method_count = comparing->run->methods.count;
    for (size_t m = 0; m < method_count; m++) {
        for (int q = 0; q < QUANTITY_COUNT; q++) {
            size_t count = 0;
            for (int64_t i = 0; i < bin->used; i++) {
                double value = comparing->deviations[i * method_count + m].of[q];
                if (!isnan(value))
                    comparing->values[count++] = value;
            }
            bin->summary[m][q] = summary_of(comparing->values, count);
        }
    }
}

static bool compare_bin(struct comparing *comparing, const struct picked_bin *picked,
                        struct error *error)
{
    for (size_t i = 0; i < picked->count; i++) {
        struct source_row row;
        struct star star;
        if (!study_fetch(comparing->study, comparing->by_id, picked->stars[i].id, &row, error) ||
            (study_prepare(comparing->study, &row.source, &star) == DEFECT_NONE &&
             !batch_add(comparing->batch, &star, NULL, error)))
            return false;
    }
    if (!batch_flush(comparing->batch, error))
        return false;

    struct run *run = comparing->run;
    summarise_bin(comparing, &run->bin[run->finished_bins++]);
    if (comparing->observer.bin_done)
        comparing->observer.bin_done(comparing->observer.context, run);
    return true;
}

static bool compare_picked(struct comparing *comparing, const struct pick *pick,
                           struct error *error)
{
    struct run *run = comparing->run;
    struct batch_plan plan = {
        .task = "comparing", .methods = run->methods, .take = take_star, .context = comparing};
    comparing->reference = method_list_add(&plan.methods, run->reference);
    size_t fullest = 1;
    for (int i = 0; i < run->bins.count; i++) {
        run->bin[i].available = pick->bin[i].available;
        plan.star_count += (int64_t)pick->bin[i].count;
        fullest = pick->bin[i].count > fullest ? pick->bin[i].count : fullest;
    }

    struct study *study = comparing->study;
    comparing->deviations = calloc(fullest * plan.methods.count, sizeof *comparing->deviations);
    comparing->values = calloc(fullest, sizeof *comparing->values);
    bool ok = ((comparing->deviations && comparing->values) || memory_failure(error)) &&
              (comparing->by_id = cursor_open_by_id(study->workspace, &study->sample, error)) &&
              (comparing->batch = batch_open(study, &plan, error));
    for (int i = 0; ok && i < run->bins.count; i++)
        ok = compare_bin(comparing, &pick->bin[i], error);

    batch_free(comparing->batch);
    cursor_close(comparing->by_id);
    free(comparing->deviations);
    free(comparing->values);
    return ok;
}

bool compare_methods(struct study *study, struct run *run, const struct compare_observer *observer,
                     struct error *error)
{
    double start = wall_seconds();
    struct comparing comparing = {.study = study, .run = run};
    if (observer)
        comparing.observer = *observer;
    run->bin = calloc((size_t)run->bins.count, sizeof *run->bin);
    if (!run->bin)
        return memory_failure(error);

    struct pick pick = {0};
    bool ok = pick_stars(study, &run->bins, run->per_bin, &pick, error) &&
              pick_check_any(study, &run->bins, &pick, error);
    run->releases = pick.census.releases;
    ok = ok && compare_picked(&comparing, &pick, error);
    census_describe_defects(&pick.census, study->notes);
    census_describe_flags(&comparing.flags, FLAGS_TO_NOTE & ~FLAG_DOMINATED, study->notes);
    pick_free(&pick);
    run->seconds = wall_seconds() - start;
    return ok;
}
