#include "study/catalog/pipeline.h"

#include "base/parallel.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum {
    UNCOMPUTED_PER_THREAD = 2, /* reading waits while this many pieces are still to be computed */
    UNWRITTEN_PER_THREAD = 4,  /* likewise, of an input that can be written */
    /* Pieces that wait for their input's turn. One of the archive's bulk files has about 65. */
    HELD_PER_THREAD = 80,
    MOST_HELD = 2048,
    NAP_NANOSECONDS = 50000000, /* between two reports of progress from an idle caller */
};

struct piece {
    struct piece *next;
    enum { UNCOMPUTED, COMPUTING, COMPUTED } state;
    bool is_last;
    max_align_t contents[];
};

struct input {
    struct reading reading;
    struct piece *first, *last; /* read, and not yet written */
    size_t piece_count, uncomputed_count;
    bool is_being_read, is_being_written, is_deferred, is_read, is_written;
};

struct pipeline {
    const struct pipeline_plan *plan;
    const struct progress *user_progress;
    struct progress progress; /* for the plan's functions */
    pthread_t caller;
    atomic_bool stopping;

    /* The lock guards all that follows. */
    pthread_mutex_t lock;
    pthread_cond_t has_work, caller_has_work;
    struct input *inputs;
    size_t first_unwritten, first_unread, first_unopened;
    size_t end; /* of the inputs that are still wanted */
    size_t open_count, piece_count, read_count;
    struct piece *spare;
    bool has_failed;
    struct error error;
};

static void wake_all(struct pipeline *pipeline)
{
    pthread_cond_broadcast(&pipeline->has_work);
    pthread_cond_signal(&pipeline->caller_has_work);
}

static void fail(struct pipeline *pipeline, size_t input, const struct error *error)
{
    bool is_interrupt = error->kind == ERROR_INTERRUPTED;
    if (!pipeline->stopping && (input < pipeline->end || is_interrupt)) {
        pipeline->has_failed = true;
        pipeline->error = *error;
        pipeline->end = pipeline->plan->has_separate_outputs && !is_interrupt ? input : 0;
        pipeline->stopping = pipeline->first_unwritten >= pipeline->end;
    }
    wake_all(pipeline);
}

/* Only the calling thread may ask the user's callback; the others follow it. */
static bool keep_going(void *context, const char *task, double done, double total)
{
    (void)task, (void)done, (void)total;
    struct pipeline *pipeline = context;
    if (!pthread_equal(pthread_self(), pipeline->caller) || pipeline->stopping)
        return !pipeline->stopping;

    pthread_mutex_lock(&pipeline->lock);
    double shares = (double)pipeline->read_count, rows = 0;
    for (size_t i = pipeline->first_unread; i < pipeline->first_unopened; i++) {
        shares += pipeline->inputs[i].is_read ? 0 : pipeline->inputs[i].reading.share;
        rows += (double)pipeline->inputs[i].reading.rows;
    }
    pthread_mutex_unlock(&pipeline->lock);

    struct error error;
    if (!progress_report(pipeline->user_progress, pipeline->plan->task,
                         isnan(shares) ? rows : shares,
                         isnan(shares) ? 0 : (double)pipeline->plan->input_count, &error)) {
        pthread_mutex_lock(&pipeline->lock);
        fail(pipeline, 0, &error);
        pthread_mutex_unlock(&pipeline->lock);
    }
    return !pipeline->stopping;
}

static size_t opened_end(const struct pipeline *pipeline)
{
    return pipeline->first_unopened < pipeline->end ? pipeline->first_unopened : pipeline->end;
}

static bool has_its_turn(const struct pipeline *pipeline, size_t input)
{
    return pipeline->plan->has_separate_outputs || input == pipeline->first_unwritten;
}

static void keep_spare(struct pipeline *pipeline, struct piece *piece)
{
    piece->next = pipeline->spare;
    pipeline->spare = piece;
    pipeline->piece_count--;
}

/* Each step is called with the lock held, gives it up while it works, and returns whether there
 * was anything to do. Whoever finds work wakes one more thread, since there may be more. */

static void leave_lock(struct pipeline *pipeline)
{
    pthread_cond_signal(&pipeline->has_work);
    pthread_cond_signal(&pipeline->caller_has_work);
    pthread_mutex_unlock(&pipeline->lock);
}

static void write_piece(struct pipeline *pipeline, size_t index)
{
    const struct pipeline_plan *plan = pipeline->plan;
    struct input *input = &pipeline->inputs[index];
    struct piece *piece = input->first;
    struct error error;
    input->is_being_written = true;
    leave_lock(pipeline);
    bool ok = plan->write(plan->context, index, piece->contents, piece->is_last, &error);
    pthread_mutex_lock(&pipeline->lock);
    input->is_being_written = false;
    input->is_written = piece->is_last && ok;
    input->first = piece->next;
    input->piece_count--;
    keep_spare(pipeline, piece);
    if (!ok)
        fail(pipeline, index, &error);
    while (pipeline->first_unwritten < pipeline->end &&
           pipeline->inputs[pipeline->first_unwritten].is_written)
        pipeline->first_unwritten++;
    if (pipeline->first_unwritten >= pipeline->end) {
        pipeline->stopping = true;
        wake_all(pipeline);
    }
}

static bool write_step(struct pipeline *pipeline)
{
    for (size_t i = pipeline->first_unwritten;
         i < opened_end(pipeline) && has_its_turn(pipeline, i); i++) {
        const struct input *input = &pipeline->inputs[i];
        if (!input->is_being_written && input->first && input->first->state == COMPUTED) {
            write_piece(pipeline, i);
            return true;
        }
    }
    return false;
}

static void add_piece(struct pipeline *pipeline, struct input *input, struct piece *piece,
                      bool is_last)
{
    piece->next = NULL;
    piece->state = UNCOMPUTED;
    piece->is_last = input->is_read = is_last;
    *(input->first ? &input->last->next : &input->first) = piece;
    input->last = piece;
    input->piece_count++;
    input->uncomputed_count++;
    pipeline->open_count -= is_last;
    pipeline->read_count += is_last;
    while (pipeline->first_unread < pipeline->first_unopened &&
           pipeline->inputs[pipeline->first_unread].is_read)
        pipeline->first_unread++;
}

static void read_piece(struct pipeline *pipeline, size_t index)
{
    const struct pipeline_plan *plan = pipeline->plan;
    struct input *input = &pipeline->inputs[index];
    struct piece *piece =
        pipeline->spare ? pipeline->spare : calloc(1, sizeof *piece + plan->piece_size);
    struct error error;
    if (!piece) {
        (void)memory_failure(&error);
        fail(pipeline, 0, &error);
        return;
    }
    pipeline->spare = piece->next;
    pipeline->piece_count++;
    input->is_being_read = true;
    struct reading reading = input->reading;
    reading.input = index;
    reading.is_foremost = index == pipeline->first_unread;
    leave_lock(pipeline);
    enum piece_status status =
        plan->read(plan->context, &reading, piece->contents, &pipeline->progress, &error);
    pthread_mutex_lock(&pipeline->lock);
    input->reading = reading;
    input->is_being_read = false;
    input->is_deferred = status == PIECE_DEFERRED;
    if (status == PIECE_READ || status == PIECE_IS_LAST)
        add_piece(pipeline, input, piece, status == PIECE_IS_LAST);
    else
        keep_spare(pipeline, piece);
    if (status == PIECE_FAILED)
        fail(pipeline, index, &error);
}

static bool has_room(const struct pipeline *pipeline, size_t input)
{
    size_t threads = (size_t)pipeline->plan->threads;
    if (has_its_turn(pipeline, input))
        return pipeline->inputs[input].piece_count < UNWRITTEN_PER_THREAD * threads;
    return pipeline->piece_count < HELD_PER_THREAD * threads && pipeline->piece_count < MOST_HELD;
}

/* Takes the first input that no thread is reading, and else opens the next. */
static bool read_step(struct pipeline *pipeline)
{
    size_t threads = (size_t)pipeline->plan->threads, uncomputed = 0;
    for (size_t i = pipeline->first_unwritten; i < opened_end(pipeline); i++)
        uncomputed += pipeline->inputs[i].uncomputed_count;
    if (uncomputed > UNCOMPUTED_PER_THREAD * (threads - 1))
        return false;
    for (size_t i = pipeline->first_unread; i < opened_end(pipeline); i++) {
        const struct input *input = &pipeline->inputs[i];
        if (input->is_deferred && i != pipeline->first_unread)
            return false;
        if (!input->is_read && !input->is_being_read && has_room(pipeline, i)) {
            read_piece(pipeline, i);
            return true;
        }
    }
    size_t next = pipeline->first_unopened;
    if (next >= pipeline->end || pipeline->open_count == threads || !has_room(pipeline, next))
        return false;
    pipeline->first_unopened++;
    pipeline->open_count++;
    read_piece(pipeline, next);
    return true;
}

static bool compute_step(struct pipeline *pipeline)
{
    const struct pipeline_plan *plan = pipeline->plan;
    for (size_t i = pipeline->first_unwritten; i < opened_end(pipeline); i++)
        for (struct piece *piece = pipeline->inputs[i].first; piece; piece = piece->next) {
            if (piece->state != UNCOMPUTED)
                continue;
            struct error error;
            piece->state = COMPUTING;
            pipeline->inputs[i].uncomputed_count--;
            leave_lock(pipeline);
            bool ok = plan->compute(plan->context, piece->contents, &pipeline->progress, &error);
            pthread_mutex_lock(&pipeline->lock);
            piece->state = COMPUTED;
            pthread_cond_signal(&pipeline->caller_has_work);
            if (!ok)
                fail(pipeline, i, &error);
            return true;
        }
    return false;
}

static void nap(struct pipeline *pipeline)
{
    enum { SECOND = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + NAP_NANOSECONDS) / SECOND;
    until.tv_nsec = (until.tv_nsec + NAP_NANOSECONDS) % SECOND;
    pthread_cond_timedwait(&pipeline->caller_has_work, &pipeline->lock, &until);
}

static void work(void *context, size_t item, int worker)
{
    (void)item;
    struct pipeline *pipeline = context;
    const struct pipeline_plan *plan = pipeline->plan;
    bool is_caller = worker == 0;
    pthread_mutex_lock(&pipeline->lock);
    while (!pipeline->stopping) {
        bool has_worked = ((is_caller || plan->has_separate_outputs) && write_step(pipeline)) ||
                          ((is_caller || !plan->only_caller_reads) && read_step(pipeline)) ||
                          compute_step(pipeline);
        if (!has_worked && is_caller)
            nap(pipeline);
        else if (!has_worked)
            pthread_cond_wait(&pipeline->has_work, &pipeline->lock);
        if (is_caller) {
            pthread_mutex_unlock(&pipeline->lock);
            keep_going(pipeline, NULL, 0, 0);
            pthread_mutex_lock(&pipeline->lock);
        }
    }
    pthread_mutex_unlock(&pipeline->lock);
}

static void free_pieces(const struct pipeline_plan *plan, struct piece *piece)
{
    for (struct piece *next; piece; piece = next) {
        next = piece->next;
        plan->free_piece(piece->contents);
        free(piece);
    }
}

bool pipeline_run(const struct pipeline_plan *plan, const struct progress *progress,
                  struct error *error)
{
    if (plan->input_count == 0)
        return true;
    struct pipeline pipeline = {.plan = plan,
                                .user_progress = progress,
                                .progress = {keep_going, &pipeline},
                                .caller = pthread_self(),
                                .lock = PTHREAD_MUTEX_INITIALIZER,
                                .has_work = PTHREAD_COND_INITIALIZER,
                                .caller_has_work = PTHREAD_COND_INITIALIZER,
                                .inputs = calloc(plan->input_count, sizeof *pipeline.inputs),
                                .end = plan->input_count};
    if (!pipeline.inputs)
        return memory_failure(error);
    parallel_for((size_t)plan->threads, plan->threads, work, &pipeline);

    for (size_t i = 0; i < plan->input_count; i++)
        free_pieces(plan, pipeline.inputs[i].first);
    free_pieces(plan, pipeline.spare);
    free(pipeline.inputs);
    pthread_cond_destroy(&pipeline.has_work);
    pthread_cond_destroy(&pipeline.caller_has_work);
    pthread_mutex_destroy(&pipeline.lock);
    if (pipeline.has_failed)
        *error = pipeline.error;
    return !pipeline.has_failed;
}
