/* The library's three computations. Each walks the sources on several threads. */
#include "base/parallel.h"
#include "estimate/estimate.h"
#include "propagate/factor.h"
#include "public/input.h"

#include <string.h>

/* The work that a thread takes at a time, in Cartesian draws: about a millisecond. */
#define PIECE_COST 3e5

struct work {
    const gaiaprop_options *options; /* or NULL */
    struct choices choices;
    struct input_table table;
    struct recipe recipe;
    size_t rows, piece_rows;
    /* Fills a row of the outputs, and adds to its flags. `star` is NULL if it cannot be used. */
    bool (*fill)(const struct work *work, size_t row, const struct star *star, struct error *error);
    double *mean, *covariance, *factor, *correlations, *draws;
    gaiaprop_value *values;
    uint64_t *flags;
    struct progress progress;
    atomic_bool failed;
    struct error error; /* written by whoever sets `failed` first */
};

static bool may_go_on(void *context, const char *task, double done, double total)
{
    (void)task, (void)done, (void)total;
    const struct work *work = context;
    return !atomic_load(&work->failed) &&
           !(work->options && atomic_load(&work->options->cancelled));
}

static void run_piece(void *context, size_t piece, int worker)
{
    (void)worker;
    struct work *work = context;
    struct error error;
    bool ok = progress_report(&work->progress, "", 0, 0, &error);
    size_t row = piece * work->piece_rows,
           end = row + work->piece_rows < work->rows ? row + work->piece_rows : work->rows;
    struct source sources[INPUT_BLOCK_ROWS];
    for (size_t n = 0; n < INPUT_BLOCK_ROWS && row + n < end; n++)
        sources[n] = work->table.blank;
    while (ok && row < end) {
        size_t count = end - row < INPUT_BLOCK_ROWS ? end - row : INPUT_BLOCK_ROWS;
        input_read(&work->table, row, count, sources);
        for (size_t n = 0; ok && n < count; n++, row++) {
            struct star star;
            work->flags[row] = input_star(&work->table, row, &sources[n], &star);
            ok = work->fill(work, row, work->flags[row] ? NULL : &star, &error);
        }
    }
    if (!ok && !atomic_exchange(&work->failed, true))
        work->error = error;
}

static void start(struct work *work, const gaiaprop_options *options)
{
    struct choices *choices = &work->choices;
    work->options = options;
    *choices = choices_of(options);
    struct frame frame = frame_make(choices->frame, &choices->galaxy.sun);
    work->recipe =
        recipe_make(choices->method, &choices->axes, &frame, &choices->galaxy, &choices->sampler);
    work->progress = (struct progress){may_go_on, work};
}

static gaiaprop_status run(struct work *work, const gaiaprop_sources *sources, const void *output,
                           gaiaprop_error *error)
{
    if (!input_open(sources, &work->choices, &work->table, &work->error))
        return report_failure(&work->error, error);
    if (sources->count && (!output || !work->flags)) {
        error_set(&work->error, ERROR_USAGE,
                  "the arrays for the results and the flags must not be NULL");
        return report_failure(&work->error, error);
    }
    const struct star typical = {.value[INPUT_PARALLAX] = 1};
    work->rows = sources->count;
    work->piece_rows = (size_t)ceil(PIECE_COST / recipe_cost(&work->recipe, &typical));
    parallel_for((work->rows + work->piece_rows - 1) / work->piece_rows, work->choices.threads,
                 run_piece, work);
    return atomic_load(&work->failed) ? report_failure(&work->error, error) : GAIAPROP_OK;
}

static void fill_nan(double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
}

static void copy_row(double *to, const double *from)
{
    memcpy(to, from, sizeof(double[STATE_COUNT]));
}

static bool fill_state(const struct work *work, size_t row, const struct star *star,
                       struct error *error)
{
    enum { CELLS = STATE_COUNT * STATE_COUNT };
    const struct frame *frame = &work->recipe.bases[BASIS_CHOSEN];
    struct moments local;
    if (!star || (method_is_auto(work->choices.method) && (star->flags & FLAG_LARGE_FRACTION)))
        local = moments_none(0);
    else if (!estimate_moments(star, &work->recipe, &work->progress, &local, NULL, error))
        return false;
    struct moments moments = star ? moments_in_frame(&local, star, frame) : local;
    work->flags[row] |= moments.flags;
    copy_row(work->mean + row * STATE_COUNT, moments.mean);
    for (size_t i = 0; work->covariance && i < STATE_COUNT; i++)
        copy_row(work->covariance + row * CELLS + i * STATE_COUNT, moments.covariance[i]);
    if (work->factor && star)
        covariance_factor(&local, star, frame,
                          (double(*)[STATE_COUNT])(work->factor + row * CELLS));
    else if (work->factor)
        fill_nan(work->factor + row * CELLS, CELLS);
    return true;
}

gaiaprop_status gaiaprop_propagate(const gaiaprop_options *options, const gaiaprop_sources *sources,
                                   double *mean, double *covariance, double *factor,
                                   uint64_t *flags, gaiaprop_error *error)
{
    struct work work = {.fill = fill_state};
    start(&work, options);
    work.mean = mean;
    work.covariance = covariance;
    work.factor = factor;
    work.flags = flags;
    work.recipe.axes = axis_list_of_outputs(STATE_COUNT);
    if (method_is_auto(work.recipe.method))
        work.recipe.method = METHOD_CLOSED;
    return run(&work, sources, mean, error);
}

static bool fill_values(const struct work *work, size_t row, const struct star *star,
                        struct error *error)
{
    size_t axes = work->recipe.axes.count;
    struct estimate estimate;
    if (!star)
        estimate_clear(&estimate, axes, 0);
    else if (!estimate_star(star, &work->recipe, &work->progress, &estimate, error))
        return false;
    work->flags[row] |= estimate.flags;
    for (size_t i = 0; i < axes; i++) {
        const double *quantile = estimate.quantile[i];
        work->values[row * axes + i] =
            (gaiaprop_value){estimate.mean[i], estimate_sigma(&estimate, i), quantile[QUANTILE_P16],
                             quantile[QUANTILE_MEDIAN], quantile[QUANTILE_P84]};
        for (size_t j = 0; work->correlations && j < axes; j++)
            work->correlations[(row * axes + i) * axes + j] =
                i == j && !isnan(estimate.mean[i]) ? 1 : estimate_correlation(&estimate, i, j);
    }
    return true;
}

gaiaprop_status gaiaprop_derive(const gaiaprop_options *options, const gaiaprop_sources *sources,
                                gaiaprop_value *values, double *correlations, uint64_t *flags,
                                gaiaprop_error *error)
{
    struct work work = {.fill = fill_values};
    start(&work, options);
    work.values = values;
    work.correlations = correlations;
    work.flags = flags;
    work.recipe.quantiles = true;
    work.recipe.correlations = correlations != NULL;
    return run(&work, sources, values, error);
}

static bool fill_draws(const struct work *work, size_t row, const struct star *star,
                       struct error *error)
{
    size_t count = work->recipe.axes.count * (size_t)work->recipe.method.samples;
    double *draws = work->draws + row * count;
    if (!star) {
        fill_nan(draws, count);
        return true;
    }
    struct estimate estimate;
    if (!estimate_with_draws(star, &work->recipe, &work->progress, &estimate, draws, error))
        return false;
    work->flags[row] |= estimate.flags & ~(unsigned)FLAG_DOMINATED; /* which is about moments */
    return true;
}

gaiaprop_status gaiaprop_draws(const gaiaprop_options *options, const gaiaprop_sources *sources,
                               size_t count, double *draws, uint64_t *flags, gaiaprop_error *error)
{
    struct work work = {.fill = fill_draws};
    if (count < 1 || count > DRAWS_MOST) {
        error_set(&work.error, ERROR_USAGE, "the count of draws must be from 1 to %d", DRAWS_MOST);
        return report_failure(&work.error, error);
    }
    start(&work, options);
    work.draws = draws;
    work.flags = flags;
    work.recipe.method = method_monte_carlo((int64_t)count);
    return run(&work, sources, draws, error);
}
