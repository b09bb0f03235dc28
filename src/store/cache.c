#include "store/cache.h"

#include "store/database.h"

#include <string.h>

enum {
    PRIOR_NUMBERS = 3,
    INPUT_NUMBERS_MOST = 2 * INPUT_COUNT + CORRELATION_COUNT + PRIOR_NUMBERS,
    MOMENT_NUMBERS = OUTPUT_COUNT + STATE_COUNT + PAIR_COUNT + 2,
    ESTIMATE_NUMBERS_MOST = 2 + (1 + QUANTILE_COUNT) * AXES_MOST + MAPPED_PAIRS_MOST,
};

/* Computing must cost more than storing and looking up. In Cartesian draws. */
#define LEAST_ESTIMATE_COST 3e5

/* Each has its table. Moments serve every frame and every Cartesian axis. */
enum kind { KIND_MOMENTS, KIND_ESTIMATE, KIND_COUNT, KIND_NONE };

static enum kind kind_of(const struct job *job)
{
    const struct recipe *recipe = job->recipe;
    if (job->draws)
        return KIND_NONE;
    if (!recipe_is_cartesian(recipe))
        return recipe_cost(recipe, job->star) >= LEAST_ESTIMATE_COST ? KIND_ESTIMATE : KIND_NONE;
    return recipe->method.samples >= (recipe->sampler.kernel->lanes ? 100000 : 1000) ? KIND_MOMENTS
                                                                                     : KIND_NONE;
}

/* Returns their size in bytes. */
static int list_inputs(const struct star *star, double inputs[INPUT_NUMBERS_MOST])
{
    double *next = inputs;
    for (int i = 0; i < INPUT_COUNT; i++) {
        *next++ = star->value[i];
        *next++ = star->error[i];
        for (int j = i + 1; j < ASTROMETRIC_COUNT; j++)
            *next++ = star->correlation[i][j];
    }
    if (star_has_prior(star)) {
        *next++ = star->prior.log_length;
        *next++ = star->prior.alpha;
        *next++ = star->prior.beta;
    }
    return (int)((size_t)(next - inputs) * sizeof *inputs);
}

static void bind_moments_key(sqlite3_stmt *statement, const struct job *job)
{
    const struct sampler *sampler = &job->recipe->sampler;
    double inputs[INPUT_NUMBERS_MOST];
    sqlite3_bind_int64(statement, 1, job->star->id);
    sqlite3_bind_int64(statement, 2, job->recipe->method.samples);
    sqlite3_bind_int64(statement, 3, (int64_t)sampler->seed);
    /* Under the kernel that draws this star, whichever was asked for. */
    sqlite3_bind_text(statement, 4,
                      kernel_is_vector(sampler->kernel, job->star) ? sampler->kernel->name
                                                                   : "plain",
                      -1, SQLITE_STATIC);
    sqlite3_bind_int(statement, 5, MONTE_CARLO_VERSION);
    sqlite3_bind_blob(statement, 6, inputs, list_inputs(job->star, inputs), SQLITE_TRANSIENT);
}

/* Where each stored number lives, in the stored order. */
static void list_numbers(struct moments *moments, double *number[MOMENT_NUMBERS])
{
    for (int i = 0; i < OUTPUT_COUNT; i++)
        *number++ = &moments->mean[i];
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j <= i; j++)
            *number++ = &moments->covariance[i][j];
    *number++ = &moments->r_variance;
    *number = &moments->vt_variance;
}

static void read_moments(sqlite3_stmt *row, struct job *job)
{
    const char *stored = sqlite3_column_blob(row, 0);
    if (sqlite3_column_bytes(row, 0) != sizeof(double[MOMENT_NUMBERS]))
        return;
    double *number[MOMENT_NUMBERS];
    list_numbers(&job->moments, number);
    for (int i = 0; i < MOMENT_NUMBERS; i++)
        memcpy(number[i], stored + i * sizeof(double), sizeof(double));
    for (int i = 0; i < STATE_COUNT; i++)
        for (int j = 0; j < i; j++)
            job->moments.covariance[j][i] = job->moments.covariance[i][j];
    job->moments.flags = (unsigned)sqlite3_column_int(row, 1);
    estimate_from_moments(&job->moments, job->star, job->recipe, job->estimate);
    job->estimate->redrawn = sqlite3_column_int64(row, 2);
    job->done = job->from_cache = true;
}

static void bind_moments(sqlite3_stmt *insert, const struct job *job)
{
    struct moments moments = job->moments;
    double stored[MOMENT_NUMBERS], *number[MOMENT_NUMBERS];
    list_numbers(&moments, number);
    for (int i = 0; i < MOMENT_NUMBERS; i++)
        stored[i] = *number[i];
    sqlite3_bind_blob(insert, 7, stored, sizeof stored, SQLITE_TRANSIENT);
    sqlite3_bind_int(insert, 8, (int)moments.flags);
    sqlite3_bind_int64(insert, 9, job->estimate->redrawn);
}

/* Words for the recipe, then the numbers of the star and of the Galaxy. */
static void bind_estimate_key(sqlite3_stmt *statement, const struct job *job)
{
    const struct recipe *recipe = job->recipe;
    const struct galaxy *galaxy = &recipe->galaxy;
    struct text key = {0};
    text_printf(&key, "%s %d %lld %u %s %s %llu %d%d %s %s ", GAIAPROP_VERSION, MONTE_CARLO_VERSION,
                (long long)job->star->id, job->star->flags, method_name(recipe->method).text,
                recipe->sampler.kernel->name, (unsigned long long)recipe->sampler.seed,
                recipe->quantiles, recipe->correlations,
                frame_names[recipe->bases[BASIS_CHOSEN].kind], galaxy->potential->name);
    axis_list_spell(&recipe->axes, &key);
    double inputs[INPUT_NUMBERS_MOST];
    text_append_bytes(&key, (const char *)inputs, (size_t)list_inputs(job->star, inputs));
    text_append_bytes(&key, (const char *)&galaxy->sun, sizeof galaxy->sun);
    text_append_bytes(&key, (const char *)galaxy->lsr_kms, sizeof galaxy->lsr_kms);
    text_append_bytes(&key, (const char *)&galaxy->orbit_time_myr, sizeof galaxy->orbit_time_myr);
    /* A NULL key finds nothing, and cannot be stored. */
    sqlite3_bind_blob(statement, 1, key.failed ? NULL : key.bytes, (int)key.length,
                      SQLITE_TRANSIENT);
    text_free(&key);
}

/* Where each stored number lives, after the flags and the count of redrawn draws. Returns how many.
 */
static size_t list_estimate(struct estimate *estimate, double *number[ESTIMATE_NUMBERS_MOST])
{
    size_t count = 0;
    for (size_t i = 0; i < estimate->count; i++) {
        number[count++] = &estimate->mean[i];
        for (int level = 0; level < QUANTILE_COUNT; level++)
            number[count++] = &estimate->quantile[i][level];
        for (size_t j = 0; j <= i; j++)
            number[count++] = &estimate->covariance[pair_index(i, j)];
    }
    return count;
}

static void read_estimate(sqlite3_stmt *row, struct job *job)
{
    struct estimate *estimate = job->estimate;
    double stored[ESTIMATE_NUMBERS_MOST], *number[ESTIMATE_NUMBERS_MOST];
    estimate->count = job->recipe->axes.count;
    size_t count = list_estimate(estimate, number), size = (2 + count) * sizeof *stored;
    const void *blob = sqlite3_column_blob(row, 0);
    if ((size_t)sqlite3_column_bytes(row, 0) != size)
        return;
    memcpy(stored, blob, size);
    estimate->flags = (unsigned)stored[0];
    estimate->redrawn = (int64_t)stored[1];
    for (size_t i = 0; i < count; i++)
        *number[i] = stored[2 + i];
    job->done = job->from_cache = true;
}

static void bind_estimate(sqlite3_stmt *insert, const struct job *job)
{
    double stored[ESTIMATE_NUMBERS_MOST] = {job->estimate->flags, (double)job->estimate->redrawn};
    double *number[ESTIMATE_NUMBERS_MOST];
    size_t count = list_estimate(job->estimate, number);
    for (size_t i = 0; i < count; i++)
        stored[2 + i] = *number[i];
    sqlite3_bind_blob(insert, 2, stored, (int)((2 + count) * sizeof *stored), SQLITE_TRANSIENT);
}

static const struct table {
    const char *select, *insert;
    void (*bind_key)(sqlite3_stmt *statement, const struct job *job);
    void (*bind_result)(sqlite3_stmt *insert, const struct job *job);
    void (*read_result)(sqlite3_stmt *row, struct job *job);
} tables[KIND_COUNT] = {
    [KIND_MOMENTS] = {"SELECT moments, flags, redrawn FROM monte_carlo WHERE"
                      " (source_id, samples, seed, kernel, version, inputs) = (?, ?, ?, ?, ?, ?)",
                      "REPLACE INTO monte_carlo VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      bind_moments_key, bind_moments, read_moments},
    [KIND_ESTIMATE] = {"SELECT estimate FROM estimates WHERE key = ?",
                       "REPLACE INTO estimates VALUES (?, ?)", bind_estimate_key, bind_estimate,
                       read_estimate},
};

static bool fetch_kind(struct workspace *workspace, enum kind kind, struct job *jobs, size_t count,
                       struct error *error)
{
    sqlite3_stmt *select = NULL;
    int status = SQLITE_DONE;
    for (size_t i = 0; i < count && (status == SQLITE_DONE || status == SQLITE_ROW); i++) {
        if (jobs[i].done || kind_of(&jobs[i]) != kind)
            continue;
        if (!select && !(select = database_prepare(workspace, error, "%s", tables[kind].select)))
            return false;
        sqlite3_reset(select);
        tables[kind].bind_key(select, &jobs[i]);
        if ((status = sqlite3_step(select)) == SQLITE_ROW)
            tables[kind].read_result(select, &jobs[i]);
    }
    return !select || database_finish(workspace, select, status, error);
}

bool cache_fetch(struct workspace *workspace, struct job *jobs, size_t count, struct error *error)
{
    return fetch_kind(workspace, KIND_MOMENTS, jobs, count, error) &&
           fetch_kind(workspace, KIND_ESTIMATE, jobs, count, error);
}

static enum kind kind_to_keep(const struct job *job)
{
    return job->done && !job->from_cache ? kind_of(job) : KIND_NONE;
}

static bool insert_results(struct workspace *workspace, const struct job *jobs, size_t count,
                           struct error *error)
{
    bool ok = true;
    for (enum kind kind = 0; ok && kind < KIND_COUNT; kind++) {
        sqlite3_stmt *insert = database_prepare(workspace, error, "%s", tables[kind].insert);
        ok = insert;
        for (const struct job *job = jobs; ok && job < jobs + count; job++) {
            if (kind_to_keep(job) != kind)
                continue;
            tables[kind].bind_key(insert, job);
            tables[kind].bind_result(insert, job);
            ok = database_run(workspace, insert, error);
        }
        sqlite3_finalize(insert);
    }
    return ok;
}

bool cache_store(struct workspace *workspace, const struct job *jobs, size_t count,
                 struct error *error)
{
    while (count && kind_to_keep(&jobs[count - 1]) == KIND_NONE)
        count--;
    if (!count)
        return true;
    /* Work that was just cancelled is to be kept too. */
    const struct progress *progress = workspace->progress;
    workspace->progress = NULL;
    workspace->patience_s = 0.5;
    bool ok = database_begin(workspace, error) &&
              database_end(workspace, insert_results(workspace, jobs, count, error), error);
    workspace->patience_s = USUAL_PATIENCE_S;
    workspace->progress = progress;
    return ok;
}

bool cache_count(struct workspace *workspace, int64_t *results, struct error *error)
{
    sqlite3_stmt *select = database_prepare(
        workspace, error, "SELECT (SELECT count(*) FROM monte_carlo) + count(*) FROM estimates");
    return database_integer(workspace, select, results, error);
}

bool cache_clear(struct workspace *workspace, struct error *error)
{
    return database_begin(workspace, error) &&
           database_end(
               workspace,
               database_execute(workspace, error, "DELETE FROM monte_carlo; DELETE FROM estimates"),
               error);
}
