#include "study/compare/compare.h"

#include "base/clock.h"
#include "study/batch.h"
#include "study/compare/answer.h"
#include "study/compare/pick.h"
#include "study/compare/run_judge.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <stdio.h>
#include <stdlib.h>

enum { KEPT_STARS = 128 };

/* A star's reference, worked out before its methods because the what-if must not touch it. */
struct kept_reference {
    struct star star, changed;
    struct moments moments;
    struct estimate estimate;
};

struct comparing {
    struct study *study;
    struct study unchanged; /* the study without its what-if, if the run keeps the reference */
    struct run *run;
    struct compare_observer observer;
    double limits[RUN_QUANTITIES_MOST]; /* infinite for a quantity that is not judged */
    int quantities;                     /* that are kept */
    size_t reference;                   /* its place among the methods of `batch` */
    struct cursor *by_id;
    struct batch *batch, *reference_batch;
    struct kept_reference *kept;
    size_t next_kept;
    /* Of the present bin. */
    double *deviations; /* by star, method and quantity */
    double *values;     /* the stars' fractions, then room for sorting */
    double noise_sum[RUN_QUANTITIES_MOST];
    int64_t noise_count[RUN_QUANTITIES_MOST];
    struct census compared;
    int64_t spoilt; /* stars that the what-if made unusable */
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

static struct answer answer_of(const struct star_results *results, size_t method)
{
    return (struct answer){&results->moments[method], &results->estimates[method]};
}

static void add_noise(struct comparing *comparing, struct answer reference)
{
    double of[RUN_QUANTITIES_MOST] = {0};
    answer_noise(comparing->run, &comparing->study->frame, reference, of);
    for (int q = 0; q < comparing->quantities; q++) {
        if (isfinite(of[q])) {
            comparing->noise_sum[q] += of[q];
            comparing->noise_count[q]++;
        }
    }
}

static bool meets_limits(const struct comparing *comparing, const double *of)
{
    for (int q = 0; q < comparing->quantities; q++)
        if (of[q] > comparing->limits[q])
            return false;
    return true;
}

static bool add_star(struct comparing *comparing, const struct star *star, struct answer reference,
                     const struct star_results *results, struct error *error)
{
    const struct run *run = comparing->run;
    struct run_bin *bin = &run->bin[run->finished_bins];
    size_t place = comparing->observer.skips_summaries ? 0 : (size_t)bin->used;
    unsigned flags = answer_flags(run, reference);
    struct compared_star compared = {star, flags & FLAG_DOMINATED, {0}};
    bool answered = answer_is_complete(run, star, reference);
    for (size_t m = 0; m < run->methods.count; m++) {
        double *of =
            comparing->deviations + (place * run->methods.count + m) * comparing->quantities;
        compared.of[m] = of;
        struct answer answer = answer_of(results, m);
        answer_deviations(run, &comparing->study->frame, reference, answer, of);
        flags |= answer_flags(run, answer);
        bool refused = answered && !answer_is_complete(run, star, answer);
        bin->tally[m].refused += refused;
        if (answered && !compared.dominated)
            ++*(!refused && meets_limits(comparing, of) ? &bin->tally[m].passing
                                                        : &bin->tally[m].failing);
    }
    if (!run->reference.analytic)
        add_noise(comparing, reference);
    comparing->values[place] = star_fraction(star);
    bin->used++;
    bin->redrawn += reference.estimate->redrawn;
    bin->dominated += compared.dominated;
    bin->unanswered += !answered;
    census_add_flags(&comparing->compared, flags);
    applied_add(&comparing->compared.applied, star);

    const struct compare_observer *observer = &comparing->observer;
    return !observer->star_done || observer->star_done(observer->context, &compared, error);
}

static bool take_results(void *context, const struct star_results *results, struct error *error)
{
    struct comparing *comparing = context;
    if (!comparing->kept)
        return add_star(comparing, results->star, answer_of(results, comparing->reference), results,
                        error);
    const struct kept_reference *kept = &comparing->kept[comparing->next_kept++];
    return add_star(comparing, &kept->star, (struct answer){&kept->moments, &kept->estimate},
                    results, error);
}

static bool take_kept_reference(void *context, const struct star_results *results,
                                struct error *error)
{
    (void)error;
    struct comparing *comparing = context;
    struct kept_reference *kept = &comparing->kept[comparing->next_kept++];
    kept->moments = results->moments[0];
    kept->estimate = results->estimates[0];
    return true;
}

/* The formula for an error's noise assumes a Gaussian. An axis with long tails, as orbits have, can
 * be far noisier. A smaller Monte Carlo run shows by how much, as noise goes with 1/√draws. */
static double noise_of_long_tails(const struct run *run, const struct run_bin *bin, int quantity)
{
    const double beyond_chance = 2;
    double seen = 0, most_draws = 0, draws_of_reference = (double)run->reference.samples;
    for (size_t m = 0; m < run->methods.count; m++) {
        double draws = (double)run->methods.items[m].samples;
        if (draws > most_draws && draws < draws_of_reference) {
            most_draws = draws;
            seen = bin->summary[m][quantity].mean * sqrt(draws / (draws + draws_of_reference));
        }
    }
    return seen > beyond_chance * bin->noise[quantity] ? seen : bin->noise[quantity];
}

static void summarise_bin(struct comparing *comparing, struct run_bin *bin)
{
    const struct run *run = comparing->run;
    size_t stride = run->methods.count * comparing->quantities;
    if (bin->used)
        bin->median_fraction = gsl_stats_median(comparing->values, 1, (size_t)bin->used);
    for (int q = 0; q < comparing->quantities; q++) {
        bin->noise[q] = run->reference.analytic
                            ? 0
                            : comparing->noise_sum[q] / (double)comparing->noise_count[q];
        comparing->noise_sum[q] = 0;
        comparing->noise_count[q] = 0;
        for (size_t m = 0; m < run->methods.count; m++) {
            const double *value = comparing->deviations + m * comparing->quantities + q;
            size_t count = 0;
            for (int64_t i = 0; i < bin->used; i++)
                if (!isnan(value[i * stride]))
                    comparing->values[count++] = value[i * stride];
            bin->summary[m][q] = summary_of(comparing->values, count);
        }
        if (run->axes.count && run_quantity_is_error(run, q) && !run->keeps_reference)
            bin->noise[q] = noise_of_long_tails(run, bin, q);
    }
}

static bool compare_stars(struct comparing *comparing, const struct picked_star *picked,
                          size_t count, struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        struct source_row row;
        struct star star;
        if (!study_fetch(comparing->study, comparing->by_id, picked[i].id, &row, error) ||
            (study_prepare(comparing->study, &row.source, &star) == DEFECT_NONE &&
             !batch_add(comparing->batch, &star, NULL, error)))
            return false;
    }
    return batch_flush(comparing->batch, error);
}

/* The reference of each unchanged star, and then the methods on each changed one. */
static bool compare_with_kept(struct comparing *comparing, const struct picked_star *picked,
                              size_t count, struct error *error)
{
    struct kept_reference *kept = comparing->kept;
    comparing->next_kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct source_row row;
        if (!study_fetch(comparing->study, comparing->by_id, picked[i].id, &row, error))
            return false;
        if (study_prepare(&comparing->unchanged, &row.source, &kept->star) ||
            study_prepare(comparing->study, &row.source, &kept->changed))
            comparing->spoilt++;
        else if (!batch_add(comparing->reference_batch, &kept++->star, NULL, error))
            return false;
    }
    bool ok = batch_flush(comparing->reference_batch, error);
    comparing->next_kept = 0;
    for (const struct kept_reference *next = comparing->kept; ok && next < kept; next++)
        ok = batch_add(comparing->batch, &next->changed, NULL, error);
    return ok && batch_flush(comparing->batch, error);
}

static bool compare_bin(struct comparing *comparing, const struct picked_bin *picked,
                        struct error *error)
{
    size_t step = comparing->kept ? KEPT_STARS : picked->count;
    for (size_t first = 0; first < picked->count; first += step) {
        size_t count = picked->count - first < step ? picked->count - first : step;
        if (!(comparing->kept ? compare_with_kept : compare_stars)(comparing, picked->stars + first,
                                                                   count, error))
            return false;
    }
    struct run *run = comparing->run;
    if (!comparing->observer.skips_summaries)
        summarise_bin(comparing, &run->bin[run->finished_bins]);
    run->finished_bins++;
    snprintf(run->applied, sizeof run->applied, "%s",
             applied_describe(&comparing->compared.applied, comparing->study->corrections).text);
    if (comparing->observer.bin_done)
        comparing->observer.bin_done(comparing->observer.context, run);
    return true;
}

static bool open_batches(struct comparing *comparing, int64_t star_count, struct error *error)
{
    const struct run *run = comparing->run;
    struct batch_plan plan = {.task = "comparing",
                              .methods = run->methods,
                              .axes = run->axes,
                              .star_count = star_count,
                              .take = take_results,
                              .context = comparing};
    if (!run->keeps_reference)
        comparing->reference = method_list_add(&plan.methods, run->reference);
    comparing->batch = batch_open(comparing->study, &plan, error);
    if (!comparing->batch || !run->keeps_reference)
        return comparing->batch;

    plan.methods = (struct method_list){1, {run->reference}};
    plan.take = take_kept_reference;
    comparing->kept = calloc(KEPT_STARS, sizeof *comparing->kept);
    return (comparing->kept || memory_failure(error)) &&
           (comparing->reference_batch = batch_open(&comparing->unchanged, &plan, error));
}

static bool compare_picked(struct comparing *comparing, const struct pick *pick,
                           struct error *error)
{
    struct run *run = comparing->run;
    size_t fullest = 1;
    int64_t star_count = 0;
    for (int i = 0; i < run->bins.count; i++) {
        run->bin[i].available = pick->bin[i].available;
        star_count += (int64_t)pick->bin[i].count;
        if (pick->bin[i].count > fullest && !comparing->observer.skips_summaries)
            fullest = pick->bin[i].count;
    }

    struct study *study = comparing->study;
    comparing->deviations =
        calloc(fullest * run->methods.count * comparing->quantities, sizeof *comparing->deviations);
    comparing->values = calloc(fullest, sizeof *comparing->values);
    bool ok = ((comparing->deviations && comparing->values) || memory_failure(error)) &&
              (comparing->by_id = cursor_open_by_id(study->workspace, &study->sample, error)) &&
              open_batches(comparing, star_count, error);
    for (int i = 0; ok && i < run->bins.count; i++)
        ok = compare_bin(comparing, &pick->bin[i], error);

    batch_free(comparing->batch);
    batch_free(comparing->reference_batch);
    cursor_close(comparing->by_id);
    free(comparing->kept);
    free(comparing->deviations);
    free(comparing->values);
    return ok;
}

static void copy_settings(const struct study *study, struct run *run)
{
    snprintf(run->sample, sizeof run->sample, "%s", study->sample.name);
    snprintf(run->frame, sizeof run->frame, "%s", frame_names[study->frame.kind]);
    snprintf(run->corrections, sizeof run->corrections, "%s",
             corrections_spell(study->corrections));
    snprintf(run->kernel, sizeof run->kernel, "%s", study->workers.kernel->name);
    if (study->where)
        text_append(&run->where, study->where);
    if (prior_is_set(&study->prior))
        snprintf(run->prior, sizeof run->prior, "%s", prior_name(&study->prior));
    run->galaxy = study->galaxy;
    run->seed = study->seed;
}

/* Leaves out what the run's own findings say, and what does not touch its axes. */
static unsigned flags_to_note(const struct run *run)
{
    unsigned said = FLAG_DOMINATED | FLAG_IGNORES_PRIOR | FLAG_NOT_COVERED;
    if (*run->prior)
        said |= FLAG_LARGE_FRACTION; /* raised only by the methods that ignore the prior */
    return flags_that_touch(&run->axes) & ~said;
}

static void set_limits(struct comparing *comparing)
{
    const struct run *run = comparing->run;
    struct accuracy limits = run_limits(run);
    for (int q = 0; q < comparing->quantities; q++)
        comparing->limits[q] = INFINITY;
    for (int q = 0; q < run_quantity_count(run); q++)
        comparing->limits[run_judged_quantity(run, q)] =
            run_quantity_is_error(run, q) ? limits.error : limits.mean;
}

static bool check_reference(const struct run *run, struct error *error)
{
    for (size_t k = 0; k < run->axes.count; k++)
        if (!method_covers(run->reference, run->axes.items[k]))
            return usage_failure(error,
                                 "the reference, %s, has no formula for %s; choose Monte Carlo, "
                                 "as in --reference mc5",
                                 method_name(run->reference).text, run->axes.items[k]->name);
    return true;
}

bool compare_methods(struct study *study, struct run *run, const struct compare_observer *observer,
                     struct error *error)
{
    double start = wall_seconds();
    copy_settings(study, run);
    struct comparing comparing = {.study = study,
                                  .unchanged = *study,
                                  .run = run,
                                  .quantities = run_kept_quantity_count(run)};
    comparing.unchanged.has_what_if = false;
    set_limits(&comparing);
    if (observer)
        comparing.observer = *observer;

    struct pick pick = {.axes = &run->axes};
    const struct study *binned = run->keeps_reference ? &comparing.unchanged : study;
    bool ok = check_reference(run, error) && run_allocate_bins(run, error) &&
              pick_stars(binned, &run->bins, run->per_bin, &pick, error) &&
              pick_check_any(binned, &run->bins, &pick, error);
    run->releases = pick.census.releases;
    run->outside = pick.outside;
    run->not_positive = pick.not_positive;
    ok = ok && compare_picked(&comparing, &pick, error);
    pick_describe_unusable(&pick, &run->notes);
    note_left_out(&run->notes, comparing.spoilt, "--with makes them unusable");
    census_describe_flags(&comparing.compared, flags_to_note(run), &run->notes);
    text_append(study->notes, text_string(&run->notes));
    pick_free(&pick);
    run->seconds = wall_seconds() - start;
    return ok;
}
