#include "store/cache.h"

#include "store/database.h"

#include <string.h>

enum {
    INPUT_NUMBERS = 2 * INPUT_COUNT + CORRELATION_COUNT,
    MOMENT_NUMBERS = OUTPUT_COUNT + STATE_COUNT + PAIR_COUNT + 2,
};

static bool is_worth_keeping(const struct job *job, const struct kernel *kernel)
{
    return job->method.samples >= (kernel->lanes ? 100000 : 1000);
}

/* Binds parameters 1 to 6. `inputs` must last until the statement has run. */
static void bind_key(sqlite3_stmt *statement, const struct job *job, const struct kernel *kernel,
                     double inputs[INPUT_NUMBERS])
{
    const struct star *star = job->star;
    double *next = inputs;
    for (int i = 0; i < INPUT_COUNT; i++) {
        *next++ = star->value[i];
        *next++ = star->error[i];
        for (int j = i + 1; j < ASTROMETRIC_COUNT; j++)
            *next++ = star->correlation[i][j];
    }
    sqlite3_bind_int64(statement, 1, star->id);
    sqlite3_bind_int64(statement, 2, job->method.samples);
    sqlite3_bind_int64(statement, 3, (int64_t)job->seed);
    /* Under the kernel that draws this star, whichever was asked for. */
    sqlite3_bind_text(statement, 4, kernel_is_vector(kernel, star) ? kernel->name : "plain", -1,
                      SQLITE_STATIC);
    sqlite3_bind_int(statement, 5, MONTE_CARLO_VERSION);
    sqlite3_bind_blob(statement, 6, inputs, sizeof(double[INPUT_NUMBERS]), SQLITE_STATIC);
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

static void read_result(sqlite3_stmt *row, struct job *job)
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
    job->redrawn = sqlite3_column_int64(row, 2);
    job->done = job->from_cache = true;
}

bool cache_fetch(struct workspace *workspace, const struct kernel *kernel, struct job *jobs,
                 size_t count, struct error *error)
{
    sqlite3_stmt *select = database_prepare(
        workspace, error,
        "SELECT moments, flags, redrawn FROM monte_carlo WHERE"
        " (source_id, samples, seed, kernel, version, inputs) = (?, ?, ?, ?, ?, ?)");
    if (!select)
        return false;
    int status = SQLITE_DONE;
    double inputs[INPUT_NUMBERS];
    for (size_t i = 0; i < count && (status == SQLITE_DONE || status == SQLITE_ROW); i++) {
        if (!is_worth_keeping(&jobs[i], kernel))
            continue;
        sqlite3_reset(select);
        bind_key(select, &jobs[i], kernel, inputs);
        if ((status = sqlite3_step(select)) == SQLITE_ROW)
            read_result(select, &jobs[i]);
    }
    return database_finish(workspace, select, status, error);
}

static bool is_to_keep(const struct job *job, const struct kernel *kernel)
{
    return job->done && !job->from_cache && is_worth_keeping(job, kernel);
}

static bool insert_results(struct workspace *workspace, const struct kernel *kernel,
                           const struct job *jobs, size_t count, struct error *error)
{
    sqlite3_stmt *insert = database_prepare(
        workspace, error, "REPLACE INTO monte_carlo VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bool ok = insert;
    for (const struct job *job = jobs; ok && job < jobs + count; job++) {
        if (!is_to_keep(job, kernel))
            continue;
        struct moments moments = job->moments;
        double inputs[INPUT_NUMBERS], stored[MOMENT_NUMBERS], *number[MOMENT_NUMBERS];
        list_numbers(&moments, number);
        for (int i = 0; i < MOMENT_NUMBERS; i++)
            stored[i] = *number[i];
        bind_key(insert, job, kernel, inputs);
        sqlite3_bind_blob(insert, 7, stored, sizeof stored, SQLITE_STATIC);
        sqlite3_bind_int(insert, 8, (int)moments.flags);
        sqlite3_bind_int64(insert, 9, job->redrawn);
        ok = database_run(workspace, insert, error);
    }
    sqlite3_finalize(insert);
    return ok;
}

bool cache_store(struct workspace *workspace, const struct kernel *kernel, const struct job *jobs,
                 size_t count, struct error *error)
{
    while (count && !is_to_keep(&jobs[count - 1], kernel))
        count--;
    if (!count)
        return true;
    /* Work that was just cancelled is to be kept too. */
    const struct progress *progress = workspace->progress;
    workspace->progress = NULL;
    workspace->patience_s = 0.5;
    bool ok = database_begin(workspace, error) &&
              database_end(workspace, insert_results(workspace, kernel, jobs, count, error), error);
    workspace->patience_s = USUAL_PATIENCE_S;
    workspace->progress = progress;
    return ok;
}

bool cache_count(struct workspace *workspace, int64_t *results, struct error *error)
{
    sqlite3_stmt *select = database_prepare(workspace, error, "SELECT count(*) FROM monte_carlo");
    return database_integer(workspace, select, results, error);
}

bool cache_clear(struct workspace *workspace, struct error *error)
{
    return database_begin(workspace, error) &&
           database_end(workspace, database_execute(workspace, error, "DELETE FROM monte_carlo"),
                        error);
}
