/* Three waves of rows are under way at once: while one is read and one is written, every thread
 * that is free computes the one between them. */
#include "study/catalog/catalog.h"

#include "base/number.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MOST_WAVE_ROWS = 8192,
    MOST_PIECE_ROWS = 32,
    WAVE_SAMPLES_A_THREAD = 1 << 25, /* a tenth of a second or so */
};

struct entry {
    struct source source;
    enum fate fate;
    enum defect defect;
    unsigned flags;
};

/* A few rows that one thread computes. */
struct piece {
    struct text encoded;
    size_t row_count;
};

struct wave {
    size_t count;
    struct entry *entries;
    struct piece *pieces;
    struct catalog_row *rows; /* only for a table in the workspace, which takes cells */
};

struct pipeline {
    const struct study *study;
    const struct catalog_job *job;
    struct source_stream *stream;
    struct catalog_account *account;
    size_t wave_rows, piece_rows;
    int64_t rows_read, rows_of_others;
    bool input_ended;
    atomic_bool stopping; /* on a cancel or a failure */
    struct wave waves[3];
};

static size_t piece_count(const struct pipeline *pipeline, size_t rows)
{
    return (rows + pipeline->piece_rows - 1) / pipeline->piece_rows;
}

static bool read_wave(struct pipeline *pipeline, struct wave *wave, struct error *error)
{
    wave->count = 0;
    while (!pipeline->input_ended && wave->count < pipeline->wave_rows) {
        enum read_status status =
            source_stream_next(pipeline->stream, &wave->entries[wave->count].source, error);
        if (status == READ_FAILED)
            return false;
        if (status == READ_END)
            pipeline->input_ended = true;
        else if (shard_has(pipeline->job->shard, pipeline->rows_read++))
            wave->count++;
        else
            pipeline->rows_of_others++;
    }
    return source_stream_report(pipeline->stream, "making the catalog", error);
}

static enum fate fate_of(const struct catalog_recipe *recipe, const struct star *star)
{
    if (!star_has_velocity(star))
        return FATE_NO_VELOCITY;
    if (!(star_fraction(star) > 0 && star_fraction(star) < recipe->max_fraction))
        return FATE_BEYOND_CUT;
    return recipe->drop_duplicated && star->flags & FLAG_DUPLICATED ? FATE_DUPLICATED
                                                                    : FATE_WRITTEN;
}

/* Only the thread that started the work may ask the user's callback; the others follow it. */
static bool keep_going(void *context, const char *task, double done, double total)
{
    (void)task, (void)done, (void)total;
    struct pipeline *pipeline = context;
    if (omp_get_ancestor_thread_num(1) == 0 &&
        !progress_report(pipeline->study->progress, NULL, 0, 0, &(struct error){0}))
        pipeline->stopping = true;
    return !pipeline->stopping;
}

static void compute_piece(struct pipeline *pipeline, struct wave *wave, size_t index)
{
    const struct catalog_job *job = pipeline->job;
    struct sampler sampler = study_sampler(pipeline->study);
    struct piece piece = {.encoded = wave->pieces[index].encoded};
    text_truncate(&piece.encoded, 0);
    size_t first = index * pipeline->piece_rows;
    for (size_t i = first;
         i < first + pipeline->piece_rows && i < wave->count && !pipeline->stopping; i++) {
        struct entry *entry = &wave->entries[i];
        struct star star;
        struct error cancel;
        entry->defect = study_prepare(pipeline->study, &entry->source, &star);
        entry->fate = entry->defect ? FATE_UNUSABLE : fate_of(&job->layout->recipe, &star);
        if (entry->fate != FATE_WRITTEN)
            continue;
        struct catalog_row own, *row = wave->rows ? &wave->rows[i] : &own;
        if (!catalog_row_make(job->layout, &star, &sampler,
                              &(struct progress){keep_going, pipeline}, row, &cancel))
            break;
        entry->flags = row->flags;
        if (job->file)
            table_writer_encode(job->file, row->cells, &piece.encoded);
        piece.row_count++;
    }
    wave->pieces[index] = piece;
}

static bool write_wave(const struct pipeline *pipeline, const struct wave *wave,
                       struct error *error)
{
    const struct catalog_job *job = pipeline->job;
    struct catalog_account *account = pipeline->account;
    for (size_t i = 0; i < wave->count; i++) {
        const struct entry *entry = &wave->entries[i];
        account->rows[entry->fate]++;
        census_add_source(&account->census, &entry->source, entry->defect);
        if (entry->fate != FATE_WRITTEN)
            continue;
        census_add_flags(&account->census, entry->flags);
        if (job->table && !catalog_writer_add(job->table, wave->rows[i].cells, error))
            return false;
    }
    for (size_t i = 0; job->file && i < piece_count(pipeline, wave->count); i++)
        if (!table_writer_write(job->file, &wave->pieces[i].encoded, wave->pieces[i].row_count,
                                error))
            return false;
    return true;
}

static bool run_round(struct pipeline *pipeline, struct wave *next, struct wave *present,
                      const struct wave *past, struct error *error)
{
    struct error write_error;
    bool was_read = true, was_written = true;
    size_t pieces = piece_count(pipeline, present->count);
#pragma omp parallel num_threads(pipeline->study->workers.threads)
    {
        /* The workspace and the progress callback belong to the thread that started the work. */
#pragma omp master
        {
            if (pipeline->job->table)
                was_written = write_wave(pipeline, past, &write_error);
            was_read = read_wave(pipeline, next, error);
            if (!was_read)
                pipeline->stopping = true;
        }
#pragma omp single nowait
        if (pipeline->job->file)
            was_written = write_wave(pipeline, past, &write_error);
#pragma omp for schedule(dynamic) nowait
        for (size_t i = 0; i < pieces; i++)
            compute_piece(pipeline, present, i);
    }
    if (was_read && !was_written)
        *error = write_error;
    else if (was_read && pipeline->stopping)
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    return was_written && !pipeline->stopping;
}

static bool allocate_waves(struct pipeline *pipeline)
{
    const struct catalog_recipe *recipe = &pipeline->job->layout->recipe;
    const struct workers *workers = &pipeline->study->workers;
    double cost = (600.0 + (double)(recipe->mean.samples + recipe->covariance.samples)) *
                  (workers->kernel->lanes ? 1 : PLAIN_SLOWNESS);
    double rows_a_thread = fmin(ceil(WAVE_SAMPLES_A_THREAD / cost), MOST_WAVE_ROWS / 8.0);
    pipeline->wave_rows = (size_t)fmin(rows_a_thread * workers->threads, MOST_WAVE_ROWS);
    pipeline->piece_rows =
        (size_t)fmin(ceil((double)pipeline->wave_rows / workers->threads / 32), MOST_PIECE_ROWS);

    bool ok = true;
    for (struct wave *wave = pipeline->waves; wave < pipeline->waves + 3; wave++) {
        wave->entries = calloc(pipeline->wave_rows, sizeof *wave->entries);
        wave->pieces = calloc(piece_count(pipeline, pipeline->wave_rows), sizeof *wave->pieces);
        wave->rows = pipeline->job->table ? calloc(pipeline->wave_rows, sizeof *wave->rows) : NULL;
        ok &= wave->entries && wave->pieces && (wave->rows || !pipeline->job->table);
    }
    return ok;
}

static void free_waves(struct pipeline *pipeline)
{
    for (struct wave *wave = pipeline->waves; wave < pipeline->waves + 3; wave++) {
        for (size_t i = 0; wave->pieces && i < piece_count(pipeline, pipeline->wave_rows); i++)
            text_free(&wave->pieces[i].encoded);
        free(wave->entries);
        free(wave->pieces);
        free(wave->rows);
    }
}

bool catalog_build(const struct study *study, const struct stream_input *input,
                   const struct catalog_job *job, struct catalog_account *account,
                   struct error *error)
{
    struct pipeline pipeline = {.study = study, .job = job, .account = account};
    bool ok = (allocate_waves(&pipeline) || memory_failure(error)) &&
              (pipeline.stream = source_stream_open(study, input, error));
    for (size_t round = 0; ok; round++) {
        struct wave *next = &pipeline.waves[(round + 2) % 3];
        struct wave *present = &pipeline.waves[(round + 1) % 3], *past = &pipeline.waves[round % 3];
        if (pipeline.input_ended && !present->count && !past->count)
            break;
        ok = run_round(&pipeline, next, present, past, error);
    }
    if (ok) {
        account->rows[FATE_UNREADABLE] += source_stream_rejected(pipeline.stream);
        account->rows[FATE_OTHER_SHARD] += pipeline.rows_of_others;
    }
    source_stream_close(pipeline.stream);
    free_waves(&pipeline);
    return ok;
}

void catalog_account_describe(const struct catalog_account *account, struct text *out)
{
    static const char *const reasons[FATE_COUNT] = {
        [FATE_UNREADABLE] = "could not be read",
        [FATE_OTHER_SHARD] = "in another shard",
        [FATE_NO_VELOCITY] = "no radial velocity or proper motion, or no error on it",
        [FATE_BEYOND_CUT] = "parallax fraction outside the cut",
        [FATE_DUPLICATED] = "a duplicated source",
    };
    int64_t read = 0;
    for (int fate = 0; fate < FATE_COUNT; fate++)
        read += account->rows[fate];
    text_printf(out, "%s read, %s written\n", number_counted(read, "row").text,
                number_grouped(account->rows[FATE_WRITTEN]).text);
    census_describe_defects(&account->census, out);
    for (int fate = 0; fate < FATE_COUNT; fate++)
        if (reasons[fate])
            note_left_out(out, account->rows[fate], reasons[fate]);
    census_describe_flags(&account->census, FLAGS_TO_NOTE | FLAG_SIMULATED, out);
}
