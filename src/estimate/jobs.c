/* Work goes out in waves of a few hundredths of a second. Between waves, sums are added in their
 * fixed order and progress is reported. */
#include "estimate/jobs.h"

#include "base/parallel.h"
#include "estimate/sampling.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    WAVE_COST_PER_THREAD = 1 << 23,
    WAVE_PIECES_PER_THREAD = 1024,
    WAVE_CHUNKS_PER_THREAD = 128,
    /* So that slow pieces of unequal length still keep every thread busy. */
    LEAST_PIECES_PER_THREAD = 8,
};

/* Starting threads would cost more than this much work does. */
#define PARALLEL_COST 1e5

/* A whole job, or one chunk of a job that has several. */
struct piece {
    struct job *job;
    double cost;
    bool ok;
    struct chunk_work *chunk; /* NULL for a whole job */
};

struct chunk_work {
    struct sampling run;
    int64_t index;
    struct sampled sampled;
};

struct runner {
    struct job *next, *end;
    struct sampling run; /* of `next`, once it has a chunk under way */
    int64_t next_chunk;
    struct sampled total; /* of the job whose chunks are being gathered */

    struct piece *pieces;
    struct chunk_work *chunks;
    size_t piece_count, piece_room, chunk_room;

    const struct progress *progress;
    double cost, cost_done;
    atomic_int_fast64_t cost_in_wave; /* of its finished pieces */
    atomic_bool stopping;
    struct error *error; /* written by whoever sets `stopping` first */
};

static bool is_split(const struct job *job)
{
    return job->recipe->method.samples > CHUNK_SAMPLES;
}

static bool is_last(const struct chunk_work *chunk)
{
    return chunk->index + 1 == chunk_count(chunk->run.draws);
}

static void stop(struct runner *runner, const struct error *cause)
{
    if (!atomic_exchange(&runner->stopping, true))
        *runner->error = *cause;
}

/* Returns the wave's cost. */
static double fill_wave(struct runner *runner, int threads)
{
    double cost = 0;
    size_t chunks = 0;
    runner->piece_count = 0;
    while (runner->next < runner->end && runner->piece_count < runner->piece_room &&
           (cost < (double)WAVE_COST_PER_THREAD * threads ||
            runner->piece_count < (size_t)LEAST_PIECES_PER_THREAD * (size_t)threads)) {
        struct job *job = runner->next;
        if (job->done) {
            runner->next++;
            continue;
        }
        struct piece piece = {.job = job, .cost = recipe_cost(job->recipe, job->star)};
        if (is_split(job)) {
            struct error error;
            if (chunks == runner->chunk_room)
                break;
            if (!runner->next_chunk &&
                !sampling_start(&runner->run, job->star, job->recipe, job->draws, &error)) {
                stop(runner, &error);
                break;
            }
            piece.chunk = &runner->chunks[chunks++];
            piece.chunk->run = runner->run;
            piece.chunk->index = runner->next_chunk++;
            piece.cost /= (double)chunk_count(runner->run.draws);
        }
        if (!piece.chunk || is_last(piece.chunk)) {
            runner->next++;
            runner->next_chunk = 0;
        }
        runner->pieces[runner->piece_count++] = piece;
        cost += piece.cost;
    }
    return cost;
}

struct watch {
    struct runner *runner;
    const struct piece *piece;
    bool reports; /* only the calling thread may */
};

static bool report(struct runner *runner, double more)
{
    struct error error;
    double done = runner->cost_done + (double)atomic_load(&runner->cost_in_wave) + more;
    if (!progress_report(runner->progress, "propagating", fmin(done, runner->cost), runner->cost,
                         &error))
        stop(runner, &error);
    return !atomic_load(&runner->stopping);
}

static bool watch_piece(void *context, const char *task, double done, double total)
{
    (void)task;
    const struct watch *watch = context;
    if (!watch->reports)
        return !atomic_load(&watch->runner->stopping);
    return report(watch->runner, watch->piece->chunk ? 0 : watch->piece->cost * done / total);
}

static bool run_whole(struct job *job, const struct progress *progress, struct error *error)
{
    if (job->draws)
        return estimate_with_draws(job->star, job->recipe, progress, job->estimate, job->draws,
                                   error);
    if (!recipe_is_cartesian(job->recipe))
        return estimate_star(job->star, job->recipe, progress, job->estimate, error);
    int64_t redrawn;
    if (!estimate_moments(job->star, job->recipe, progress, &job->moments, &redrawn, error))
        return false;
    estimate_from_moments(&job->moments, job->star, job->recipe, job->estimate);
    job->estimate->redrawn = redrawn;
    return true;
}

static void run_piece(void *context, size_t item, int worker)
{
    struct runner *runner = context;
    struct piece *piece = &runner->pieces[item];
    struct chunk_work *chunk = piece->chunk;
    if (atomic_load(&runner->stopping))
        return;
    struct error error;
    struct progress progress = {watch_piece, &(struct watch){runner, piece, worker == 0}};
    piece->ok = chunk ? sampling_draw(&chunk->run, chunk->index, &progress, &chunk->sampled, &error)
                      : run_whole(piece->job, &progress, &error);
    if (!piece->ok)
        stop(runner, &error);
    if (piece->cost < PARALLEL_COST)
        return;
    atomic_fetch_add(&runner->cost_in_wave, (int_fast64_t)piece->cost);
    if (worker == 0 && piece->cost * LEAST_PIECES_PER_THREAD > WAVE_COST_PER_THREAD)
        report(runner, 0);
}

/* `sound` says that no earlier chunk of the wave failed. */
static bool gather_chunk(struct runner *runner, const struct piece *piece, bool sound)
{
    struct chunk_work *chunk = piece->chunk;
    struct job *job = piece->job;
    sound &= piece->ok;
    if (sound && chunk->index == 0)
        runner->total = chunk->sampled;
    else if (sound)
        sampling_merge(&chunk->run, &runner->total, &chunk->sampled);
    if (!is_last(chunk))
        return sound;
    struct error error;
    job->done =
        sound && sampling_finish(&chunk->run, &runner->total, &job->moments, job->estimate, &error);
    if (sound && !job->done)
        stop(runner, &error);
    sampling_free(&chunk->run);
    return sound;
}

static void run_waves(struct runner *runner, int threads)
{
    while (!atomic_load(&runner->stopping) && runner->next < runner->end) {
        double cost = fill_wave(runner, threads);
        parallel_for(runner->piece_count, cost > PARALLEL_COST ? threads : 1, run_piece, runner);
        bool sound = true;
        for (struct piece *piece = runner->pieces; piece < runner->pieces + runner->piece_count;
             piece++) {
            if (piece->chunk)
                sound = gather_chunk(runner, piece, sound);
            else
                piece->job->done = piece->ok;
        }
        runner->cost_done += cost;
        atomic_store(&runner->cost_in_wave, 0);
        if (!atomic_load(&runner->stopping))
            report(runner, 0);
    }
    if (runner->next_chunk)
        sampling_free(&runner->run);
}

bool jobs_run(struct job *jobs, size_t count, int threads, const struct progress *progress,
              struct error *error)
{
    struct runner runner = {
        .next = jobs, .end = jobs + count, .progress = progress, .error = error};
    for (const struct job *job = jobs; job < runner.end; job++) {
        if (job->done)
            continue;
        runner.cost += recipe_cost(job->recipe, job->star);
        if (is_split(job))
            runner.chunk_room = (size_t)WAVE_CHUNKS_PER_THREAD * (size_t)threads;
    }
    if (runner.cost == 0)
        return true;
    runner.piece_room = (size_t)WAVE_PIECES_PER_THREAD * (size_t)threads;
    runner.pieces = malloc(runner.piece_room * sizeof *runner.pieces);
    runner.chunks = malloc((runner.chunk_room + 1) * sizeof *runner.chunks);
    bool ok = (runner.pieces && runner.chunks) || memory_failure(error);
    if (ok)
        run_waves(&runner, threads);
    free(runner.pieces);
    free(runner.chunks);
    return ok && !atomic_load(&runner.stopping);
}
