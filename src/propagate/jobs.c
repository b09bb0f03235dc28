/* Work goes out in waves of a few hundredths of a second. Between waves, sums are added in their
 * fixed order and progress is reported. */
#include "propagate/jobs.h"

#include "base/parallel.h"

#include <stdlib.h>

enum {
    WAVE_SAMPLES_A_THREAD = 1 << 23,
    WAVE_PIECES_A_THREAD = 1024,
};

/* A job's chunk, or the whole of an analytic job. */
struct piece {
    struct job *job;
    int64_t chunk;
    struct sums sums;
};

struct queue {
    struct job *job, *end;
    int64_t chunk; /* the next of `job` */
};

static bool is_last(const struct piece *piece)
{
    return piece->chunk + 1 >= chunk_count(piece->job->method.samples);
}

static double piece_cost(const struct piece *piece)
{
    struct method method = piece->job->method;
    return is_last(piece) ? method_cost(method) - (double)(piece->chunk * CHUNK_SAMPLES)
                          : CHUNK_SAMPLES;
}

static size_t fill_wave(struct queue *queue, const struct workers *workers, struct piece *pieces,
                        size_t capacity)
{
    double room = (double)WAVE_SAMPLES_A_THREAD * workers->threads;
    size_t count = 0;
    while (queue->job < queue->end && count < capacity && room > 0) {
        if (queue->job->done) {
            queue->job++;
            continue;
        }
        struct piece *piece = &pieces[count++];
        piece->job = queue->job;
        piece->chunk = queue->chunk++;
        bool fast = kernel_is_vector(workers->kernel, piece->job->star);
        room -= piece_cost(piece) * (fast ? 1 : PLAIN_SLOWNESS);
        if (is_last(piece)) {
            queue->job++;
            queue->chunk = 0;
        }
    }
    return count;
}

struct wave {
    struct piece *pieces;
    const struct kernel *kernel;
};

static void run_piece(void *context, size_t item, int worker)
{
    (void)worker;
    const struct wave *wave = context;
    struct piece *piece = &wave->pieces[item];
    struct job *job = piece->job;
    struct sampler sampler = {wave->kernel, job->seed};
    if (job->method.analytic)
        method_propagate(job->method, job->star, &sampler, &job->moments);
    else
        monte_carlo_chunk(job->star, job->method.samples, piece->chunk, &sampler, &piece->sums);
}

/* `total` carries a job's sums from one wave to the next. */
static void gather_piece(const struct piece *piece, struct sums *total)
{
    struct job *job = piece->job;
    job->done = is_last(piece);
    if (job->method.analytic)
        return;
    if (piece->chunk == 0)
        *total = piece->sums;
    else
        sums_merge(total, &piece->sums);
    if (job->done) {
        monte_carlo_finish(total, job->star, &job->moments);
        job->redrawn = total->redrawn;
    }
}

bool jobs_run(struct job *jobs, size_t count, const struct workers *workers,
              const struct progress *progress, struct error *error)
{
    double cost = 0, done = 0;
    for (size_t i = 0; i < count; i++)
        cost += jobs[i].done ? 0 : method_cost(jobs[i].method);
    size_t capacity = (size_t)WAVE_PIECES_A_THREAD * (size_t)workers->threads;
    struct piece *pieces = malloc(capacity * sizeof *pieces);
    if (!pieces)
        return memory_failure(error);

    struct queue queue = {jobs, jobs + count, 0};
    struct sums total = {0};
    bool going = true;
    for (size_t filled; going && (filled = fill_wave(&queue, workers, pieces, capacity));) {
        /* Waking threads would cost more than a little work does. */
        parallel_for(filled, cost > 1e6 ? workers->threads : 1, run_piece,
                     &(struct wave){pieces, workers->kernel});
        for (size_t i = 0; i < filled; i++) {
            gather_piece(&pieces[i], &total);
            done += piece_cost(&pieces[i]);
        }
        going = progress_report(progress, "propagating", done, cost, error);
    }
    free(pieces);
    return going;
}

bool propagate_watched(struct method method, const struct star *star, const struct sampler *sampler,
                       const struct progress *progress, struct moments *moments,
                       struct error *error)
{
    if (chunk_count(method.samples) <= 16) {
        method_propagate(method, star, sampler, moments);
        return true;
    }
    struct job job = {.star = star, .method = method, .seed = sampler->seed};
    bool finished = jobs_run(&job, 1, &(struct workers){sampler->kernel, 1}, progress, error);
    *moments = job.moments;
    return finished;
}
