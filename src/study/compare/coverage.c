#include "study/compare/coverage.h"

#include "astro/units.h"
#include "base/random.h"
#include "study/batch.h"
#include "study/compare/judge.h"
#include "study/compare/pick.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { DEFAULT_TRIALS = 100, DEFAULT_ORBIT_TRIALS = 10 };

/* The medians need every offset of a bin at once. This many take half a gigabyte. */
#define OFFSETS_MOST 64e6

/* The flags of a trial that are worth a note. The rest repeat the star's own, or the counts. */
#define TRIAL_FLAGS                                                                \
    (FLAG_MOSTLY_PRIOR | FLAG_UNRESOLVED_ORBIT | FLAG_UNBOUND | FLAG_NOT_REACHED | \
     FLAG_PARTIAL_ORBIT)

struct covering {
    struct coverage *coverage;
    struct study truths; /* without the prior */
    struct study trials; /* without the workspace, so that nothing is cached */
    struct recipe recipe;
    struct cursor *by_id;
    struct batch *batch;
    struct census used;
    /* Of the present bin. Until it ends, its cells hold sums in place of means and shares. */
    struct coverage_bin *bin;
    size_t room; /* offsets per cell */
    double *offsets, *fractions;
    /* Of the present star. */
    double truth[AXES_MOST];
    unsigned flags;
};

int64_t coverage_default_trials(const struct axis_list *axes)
{
    return axis_list_needs(axes).integrates ? DEFAULT_ORBIT_TRIALS : DEFAULT_TRIALS;
}

static double *offsets_of(const struct covering *covering, size_t method, size_t axis)
{
    return covering->offsets + (method * covering->coverage->axes.count + axis) * covering->room;
}

static bool take_trial(void *context, const struct star_results *results, struct error *error)
{
    (void)error;
    struct covering *covering = context;
    const struct coverage *coverage = covering->coverage;
    for (size_t m = 0; m < coverage->methods.count; m++) {
        const struct estimate *estimate = &results->estimates[m];
        covering->flags |= estimate->flags & TRIAL_FLAGS;
        for (size_t k = 0; k < coverage->axes.count; k++) {
            const struct axis *axis = coverage->axes.items[k];
            double gap = axis_offset(axis, estimate->mean[k], covering->truth[k]);
            double offset = axis->positive ? gap / covering->truth[k] : gap;
            double sigma = estimate_sigma(estimate, k);
            if (!isfinite(offset) || isnan(sigma))
                continue;
            struct coverage_cell *cell = &covering->bin->cell[m][k];
            offsets_of(covering, m, k)[cell->count++] = offset;
            cell->unanswered--;
            cell->within_1 += fabs(gap) <= sigma;
            cell->within_2 += fabs(gap) <= 2 * sigma;
        }
    }
    return true;
}

/* `source` with the star's corrected values and errors, plus noise from its covariance. What the
 * source lacks stays missing. */
static struct source measure_again(const struct source *source, const struct star *star,
                                   gsl_rng *generator)
{
    double deviates[INPUT_COUNT];
    for (int i = 0; i < INPUT_COUNT; i++)
        deviates[i] = gsl_ran_gaussian_ziggurat(generator, 1);

    /* Right at a pole, a step to the east would turn the proper motion's axes at random. */
    const double degrees_per_mas = RADIANS_PER_MAS / RADIANS_PER_DEGREE;
    bool at_pole = star->twist == 0 && fabs(star->value[INPUT_DEC]) > 45;
    double unit[INPUT_COUNT] = {0, 0, 1, 1, 1, 1};
    if (!at_pole) {
        unit[INPUT_RA] = degrees_per_mas / cos(star->value[INPUT_DEC] * RADIANS_PER_DEGREE);
        unit[INPUT_DEC] = degrees_per_mas;
    }

    struct source trial = *source;
    for (int i = 0; i < INPUT_COUNT; i++) {
        double noise = 0;
        for (int j = 0; j < INPUT_COUNT; j++)
            noise += star->factor[i][j] * deviates[j];
        if (!isnan(source->value[i]))
            trial.value[i] = star->value[i] + noise * star->error[i] * unit[i];
        if (!isnan(source->error[i]))
            trial.error[i] = star->error[i];
    }
    /* Its own id gives each trial its own Monte Carlo draws. */
    uint64_t high = gsl_rng_get(generator) >> 1;
    trial.id = (int64_t)(high << 32 | gsl_rng_get(generator));
    return trial;
}

/* Every trial counts as unanswered until a method answers it. */
static void expect_trials(struct covering *covering, const struct star *star)
{
    const struct coverage *coverage = covering->coverage;
    for (size_t m = 0; m < coverage->methods.count; m++)
        for (size_t k = 0; k < coverage->axes.count; k++)
            if (axis_applies(coverage->axes.items[k], star))
                covering->bin->cell[m][k].unanswered += coverage->trials;
}

static bool cover_star(struct covering *covering, int64_t id, struct error *error)
{
    struct source_row row;
    struct star star, trial;
    if (!study_fetch(&covering->truths, covering->by_id, id, &row, error))
        return false;
    if (study_prepare(&covering->truths, &row.source, &star))
        return true;
    covering->flags = star.flags | estimate_nominal(&star, &covering->recipe, covering->truth);
    covering->fractions[covering->bin->used++] = star_fraction(&star);
    expect_trials(covering, &star);

    struct random_stream stream;
    struct random_key key = {.seed = covering->trials.seed, .source_id = id};
    gsl_rng *generator = random_open(&stream, &key, RANDOM_TRIALS);
    for (int64_t n = 0; n < covering->coverage->trials; n++) {
        struct source measured = measure_again(&row.source, &star, generator);
        if (!star_prepare_under(&measured, 0, &covering->trials.prior, &trial) &&
            !batch_add(covering->batch, &trial, NULL, error))
            return false;
    }
    if (!batch_flush(covering->batch, error))
        return false;
    census_add_flags(&covering->used, covering->flags);
    applied_add(&covering->used.applied, &star);
    return true;
}

static void finish_cell(struct coverage_cell *cell, double *offsets)
{
    size_t count = (size_t)cell->count;
    cell->mean_offset = count ? gsl_stats_mean(offsets, 1, count) : NAN;
    cell->median_offset = count ? gsl_stats_median(offsets, 1, count) : NAN;
    cell->within_1 = count ? cell->within_1 / (double)count : NAN;
    cell->within_2 = count ? cell->within_2 / (double)count : NAN;
}

static bool cover_bin(struct covering *covering, const struct picked_bin *picked,
                      struct error *error)
{
    struct coverage_bin *bin = covering->bin;
    bin->available = picked->available;
    for (size_t i = 0; i < picked->count; i++)
        if (!cover_star(covering, picked->stars[i].id, error))
            return false;
    bin->median_fraction =
        bin->used ? gsl_stats_median(covering->fractions, 1, (size_t)bin->used) : NAN;
    for (size_t m = 0; m < covering->coverage->methods.count; m++)
        for (size_t k = 0; k < covering->coverage->axes.count; k++)
            finish_cell(&bin->cell[m][k], offsets_of(covering, m, k));
    return true;
}

static bool allocate(struct covering *covering, size_t fullest, struct error *error)
{
    struct coverage *coverage = covering->coverage;
    size_t cells = coverage->methods.count * coverage->axes.count;
    double offsets = (double)fullest * (double)coverage->trials * (double)cells;
    if (offsets > OFFSETS_MOST)
        return usage_failure(error,
                             "a bin would hold %.0f million results, and the limit is %.0f "
                             "million; lower --trials or --per-bin, or use fewer methods or axes",
                             ceil(offsets / 1e6), OFFSETS_MOST / 1e6);
    covering->room = fullest * (size_t)coverage->trials;
    covering->offsets = calloc(covering->room * cells + 1, sizeof *covering->offsets);
    covering->fractions = calloc(fullest, sizeof *covering->fractions);
    coverage->bin = calloc((size_t)coverage->bins.count, sizeof *coverage->bin);
    return (covering->offsets && covering->fractions && coverage->bin) || memory_failure(error);
}

static bool cover_picked(struct covering *covering, const struct pick *pick, struct error *error)
{
    struct coverage *coverage = covering->coverage;
    struct batch_plan plan = {.task = "measuring again",
                              .methods = coverage->methods,
                              .axes = coverage->axes,
                              .take = take_trial,
                              .context = covering};
    size_t fullest = 1;
    for (int i = 0; i < coverage->bins.count; i++) {
        plan.star_count += (int64_t)pick->bin[i].count * coverage->trials;
        fullest = pick->bin[i].count > fullest ? pick->bin[i].count : fullest;
    }
    const struct study *truths = &covering->truths;
    bool ok = allocate(covering, fullest, error) &&
              (covering->by_id = cursor_open_by_id(truths->workspace, &truths->sample, error)) &&
              (covering->batch = batch_open(&covering->trials, &plan, error));
    for (int i = 0; ok && i < coverage->bins.count; i++) {
        covering->bin = &coverage->bin[i];
        ok = cover_bin(covering, &pick->bin[i], error);
    }
    batch_free(covering->batch);
    cursor_close(covering->by_id);
    free(covering->offsets);
    free(covering->fractions);
    return ok;
}

bool coverage_measure(struct study *study, struct coverage *coverage, struct error *error)
{
    struct covering covering = {.coverage = coverage,
                                .truths = *study,
                                .trials = *study,
                                .recipe = study_recipe(study, METHOD_CLOSED, &coverage->axes)};
    covering.truths.prior = (struct prior){0};
    covering.trials.workspace = NULL;

    struct pick pick = {.axes = &coverage->axes};
    bool ok = pick_stars(&covering.truths, &coverage->bins, coverage->per_bin, &pick, error) &&
              pick_check_any(study, &coverage->bins, &pick, error) &&
              cover_picked(&covering, &pick, error);
    coverage->census = pick.census;
    coverage->census.applied = covering.used.applied;
    coverage->outside = pick.outside;
    coverage->not_positive = pick.not_positive;
    pick_describe_unusable(&pick, study->notes);
    census_describe_flags(&covering.used, flags_that_touch(&coverage->axes) & ~FLAG_LARGE_FRACTION,
                          study->notes);
    pick_free(&pick);
    return ok;
}

void coverage_free(struct coverage *coverage)
{
    free(coverage->bin);
    coverage->bin = NULL;
}
